// Repairing a ray whose matrices are singular.
//
// The proof that an LMI is infeasible often lies on the boundary of its cones, so a step that mends
// its equations leaves them. Written as R R', each matrix stays semidefinite wherever R moves.
#pragma once

#include "conepass/ir/check/ray.hpp"

namespace conepass::detail {

/// Takes one Gauss-Newton step in the factors and the other entries of `ray`, towards a ray whose
/// `held` sums are zero. So are the eigenvalues below the share `noise` of the largest, and
/// diagonal sums that cancel as far. Returns false if the step would cost too much.
bool stepInFactors(const RayConditions &conditions, const Sums &sums, std::span<const Index> held,
                   double noise, SolutionPart &ray);

} // namespace conepass::detail
