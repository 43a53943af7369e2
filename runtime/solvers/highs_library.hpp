// HiGHS as a library that is linked in.
#pragma once

#include "conepass/runtime/solvers/highs.hpp"

#include <memory>

namespace conepass::detail {

class LinkedHighs : public Highs {
public:
  static bool takesOption(const SolverOption &option);

protected:
  HighsOutcome call(const HighsJob &job) override;

private:
  std::shared_ptr<void> instance;
};

} // namespace conepass::detail
