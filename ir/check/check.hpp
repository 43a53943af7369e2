// Checking an answer against a problem, trusting nothing about where it came from. The check
// neither repairs nor solves.
#pragma once

#include "conepass/ir/check_report.hpp"
#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

inline constexpr double linearCheckTolerance = 1e-6;
/// Interior-point methods on cones stall sooner than the simplex method does.
inline constexpr double conicCheckTolerance = 1e-5;

inline double checkToleranceFor(const Problem &problem) {
  return problem.hasCones() || problem.isQuadratic() ? conicCheckTolerance : linearCheckTolerance;
}

/// The errors of the certificate that the status calls for: primal and dual feasibility and a zero
/// gap, a Farkas ray, or an improving ray with a feasible point; and those of the basis, if there
/// is one. A ray or a row of integers that misses by more than rounding has an infinite error.
///
/// Some right answers have no certificate: an integer optimum, and over integers or cones an
/// infeasibility or an optimum without duals. The report says what is unverified.
/// `addedConstant` is what the user's objective has beyond that of `problem`.
CheckReport measure(const Problem &problem, const Solution &solution, double addedConstant = 0);

/// Those errors, with the tolerance that they are compared to. Zero stands for the usual one.
CheckReport check(const Problem &problem, const Solution &solution, double tolerance = 0,
                  double addedConstant = 0);

inline bool hasDuals(const Problem &problem, const Solution &solution) {
  return std::ssize(solution.rows.dual) == problem.numRows() &&
         std::ssize(solution.columns.dual) == problem.numColumns();
}

/// Such a problem is infeasible, and no ray is needed to see it.
bool hasCrossedBounds(const Problem &problem);

/// Whether the basic columns and slacks form a square, nonsingular matrix.
bool isBasis(const Problem &problem, const Solution &solution);

/// The part of `verify` that is about costs, bounds and sides.
void verifyValues(const Problem &problem);

} // namespace conepass::detail
