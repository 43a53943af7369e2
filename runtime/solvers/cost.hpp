// What a solve is likely to cost, by each kind of method. The counts of floating-point operations
// are rough, and good only for putting back ends in order.
#pragma once

#include "conepass/ir/problem.hpp"

namespace conepass::detail {

/// Its rows, columns and nonzeros, with those of Q.
std::int64_t entriesOf(const Problem &problem);

double simplexCost(const Problem &problem);
/// With a sparse system, which has a dense block with a row for each entry of a matrix.
double sparseInteriorCost(const Problem &problem);
/// With a dense system, which has a row for each equation of the problem or of its dual.
double denseInteriorCost(const Problem &problem);
double firstOrderCost(const Problem &problem);

bool hasMatrixCone(const Problem &problem);

} // namespace conepass::detail
