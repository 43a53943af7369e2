// From a solver's approximate ray to one that holds within rounding, as the check demands.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

/// Enough for the noise that a solver, or a file with few digits, leaves in a ray.
inline constexpr double slightRepair = 2e-3;

/// Turns the ray of `claim` into a proof, if it is not one yet, by dropping its noise and moving
/// the rest by at most the share `reach`. If that fails, it returns false and changes nothing.
bool repairRay(const Problem &problem, Solution &claim, double reach = infinity);

} // namespace conepass::detail
