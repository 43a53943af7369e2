// How long each back end is likely to take, in nanoseconds. tests/bench/fit_costs.py fits the
// weights, and docs/choosing.md says how well they do.
#pragma once

#include "conepass/runtime/backend/structure.hpp"

namespace conepass::detail {

inline constexpr double nanosecond = 1e-9;

double simplexCost(const Structure &structure);
/// HiGHS's interior-point method, which solves its systems iteratively, with its crossover.
double iterativeInteriorCost(const Structure &structure);
/// With a sparse factorisation, for an LP or a QP.
double quadraticInteriorCost(const Structure &structure);
/// The same if the factor had no fill.
double leastInteriorCost(const Structure &structure);
/// With a sparse factorisation, which has a dense block with a row for each entry of a matrix.
double sparseInteriorCost(const Structure &structure);
/// With a dense system, which has a row for each equation of the problem or of its dual.
double denseInteriorCost(const Structure &structure);
/// A guess, since no structure tells how many steps it will need.
double firstOrderCost(const Structure &structure);

} // namespace conepass::detail
