// The back end for SCIP, which runs in a Python child process.
#pragma once

#include "conepass/runtime/backend/back_end.hpp"
#include "conepass/runtime/backend/structure.hpp"

namespace conepass::detail {

struct Scip {
  /// It takes 1e-9 for zero, and 1e20 for infinite.
  static constexpr BackEndInfo info{.name = "scip",
                                    .takesIntegers = true,
                                    .takesQuadratic = true,
                                    .takesCones = true,
                                    .range = {1e-9, 1e20, 1e20, 1e20},
                                    .takesNonlinearIntegers = true,
                                    .givesDuals = false};
  static double cost(const Structure &structure);
  static bool takesOption(const SolverOption &option);

  SolveResult solve(const Problem &problem, const SolveRequest &request);
};

} // namespace conepass::detail
