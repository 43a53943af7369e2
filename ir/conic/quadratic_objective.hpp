// The matrix Q of an objective: building it, testing its convexity, and writing it as squares.
#pragma once

#include "conepass/ir/conic/quadratic_factor.hpp"
#include "conepass/ir/problem.hpp"

namespace conepass::detail {

inline constexpr std::string_view nonConvexObjective =
    "the quadratic terms of the objective are non-convex, which is not supported";

/// The Q for which x'Qx / 2 is the sum of the terms. It is empty if they cancel.
SparseMatrix quadraticMatrix(std::vector<QuadraticTerm> terms, Index numColumns);

/// Whether Q has the curvature that the sense needs, but for rounding in its entries. The cost is
/// in proportion to their number.
bool hasConvexObjective(const Problem &problem);
void requireConvexObjective(const Problem &problem);

/// Removes the diagonal entries that rounding gave the wrong sign, which solvers and passes would
/// take at their word.
void dropConcaveSquares(Problem &problem);

/// Linear forms, one to a column of the result, whose squares add up to |x'Qx| / 2. Throws an Error
/// if the objective is not convex.
SparseMatrix objectiveSquares(const Problem &problem);

} // namespace conepass::detail
