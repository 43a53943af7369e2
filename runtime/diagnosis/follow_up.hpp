// What a solve can be asked to add to its answer.
#pragma once

#include "conepass/ir/formats/solution/sensitivity.hpp"
#include "conepass/runtime/presolver_state.hpp"

namespace conepass::detail {

struct FollowUp {
  bool ranging = false;
  bool prices = false;
  /// The rows that may give.
  std::optional<std::vector<Index>> elasticRows;

  /// Throws an Error if it does not suit the problem.
  void verify(const Problem &problem) const;

  /// Turns `answer`, that of a plain solve with `settings`, into the one that is asked for. If
  /// prices or ranges cannot be had, the answer stays, and `warn` hears why.
  Sensitivity apply(const Presolver &presolver, const SolveSettings &settings, Answer &answer,
                    const WarningHandler &warn) const;
};

} // namespace conepass::detail
