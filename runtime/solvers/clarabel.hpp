// The back end for Clarabel: its options and its statuses. A derived class supplies the call.
#pragma once

#include "conepass/runtime/backend/structure.hpp"
#include "conepass/runtime/solvers/conic_form.hpp"

namespace conepass::detail {

class Clarabel {
public:
  static constexpr BackEndInfo info{.name = "clarabel",
                                    .method = Method::Interior,
                                    .takesQuadratic = true,
                                    .takesCones = true,
                                    .takesAllCones = true,
                                    .range = conicRange};
  static double cost(const Structure &structure);

  virtual ~Clarabel() = default;
  SolveResult solve(const Problem &problem, const SolveRequest &request);

protected:
  virtual ConicOutcome call(const ConicJob &job) = 0;

private:
  std::optional<ConicData> last;
};

/// Clarabel comes only as a Python package, so from C++ it runs as a child process.
class ClarabelProcess final : public Clarabel {
public:
  static bool takesOption(const SolverOption &option);

private:
  ConicOutcome call(const ConicJob &job) override;
};

} // namespace conepass::detail
