// From a presolved problem to a checked answer to the original.
#pragma once

#include "conepass/ir/check/check.hpp"
#include "conepass/runtime/pipeline/pass_manager.hpp"
#include "conepass/runtime/solvers/solver.hpp"

namespace conepass::detail {

struct Answer {
  Solution solution;
  CheckReport report;
  /// If the answer was polished: what was wrong with it before.
  std::optional<std::string> polishedBecause;
  double solveSeconds = 0;
  double postsolveSeconds = 0;
};

/// Solves the reduced problem, postsolves, settles whether an improving ray means unbounded, and
/// checks the result on `problem`. If the check fails and `polish` allows it, solves `problem`
/// itself from that result. `options` are those that gave `reduction`.
Answer solve(const Problem &problem, const Reduction &reduction, const PresolveOptions &options,
             const Solver &solver, bool polish);

/// Postsolves and checks an answer to the reduced problem that came from elsewhere. Solution files
/// seldom hold rays, so a missing one is computed.
Answer restore(const Problem &problem, const Reduction &reduction, Solution reduced);

} // namespace conepass::detail
