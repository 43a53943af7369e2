// Solving the problems that passes pose.
#pragma once

#include "conepass/runtime/solvers/solver.hpp"

namespace conepass::detail {

/// Presolves and solves with the back ends that every build has, so that no result depends on the
/// build. Takes from `work` what it uses. An optimum over cones may be good to a few digits only.
Solution solveAuxiliary(const Problem &problem, std::int64_t &work,
                        const std::function<bool()> &shouldStop);

} // namespace conepass::detail
