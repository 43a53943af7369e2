// Cheap repairs of the optimum of an interior-point or first-order method.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

/// A part of a problem whose sides are all zero has its optimum at the origin, if it has one. A
/// solver ends near it, and in such a part no data can say what is near. Returns whether there is
/// one.
bool moveToOrigin(const Problem &problem, Solution &optimum);

/// In "minimise t with t >= f(i) for all i", thousands of multipliers must add up to 1, and a
/// solver leaves its largest error in that sum. Any positive multiple of them has the right signs
/// and cones, so this takes the one that fits the gradient best. Returns whether that removed most
/// of the error.
bool rescaleDuals(const Problem &problem, Solution &solution);

/// Sets the multiplier of each column outside the cones to what the rows' multipliers leave of its
/// gradient. Returns whether there are duals.
bool restateReducedCosts(const Problem &problem, Solution &optimum);

/// The least change of the rows' multipliers that cancels the reduced costs of the free columns
/// without a square. Nothing if there are none, or too many for a dense factorisation to be cheap.
std::optional<std::vector<double>> stepToFitFreeColumns(const Problem &problem,
                                                        const Solution &optimum);

/// A multiplier on a bound of 1e9 that the point is nowhere near is noise, and would spoil the
/// bound that a user works out from the duals. This sets those to zero, or gives nothing if there
/// are none.
std::optional<Solution> withoutIdleMultipliers(const Problem &problem, const Solution &optimum);

} // namespace conepass::detail
