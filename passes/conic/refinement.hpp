// Turning an interior-point method's certificate, good to a few digits, into an exact one.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

#include <array>

namespace conepass::detail {

struct FactoredPoint {
  std::vector<double> values;
  /// For each cone, vectors whose squares v v' add up to its matrix.
  std::vector<std::vector<std::vector<double>>> factors;
};

/// `problem` has free columns and fully listed semidefinite blocks, and equations with the side
/// zero; its other rows are ignored. The result is near `solution`, with the ranks that it
/// suggests, and meets the equations to rounding error if that can be done. The caller checks.
/// The second point is the same after a nudge: only what the two share is known to be exact.
std::array<FactoredPoint, 2> refine(const Problem &problem, const Solution &solution);

} // namespace conepass::detail
