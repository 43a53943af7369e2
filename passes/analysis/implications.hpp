// What single rows imply about a column, and single columns about a row. Nothing here is cached,
// so no answer can go stale.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"

namespace conepass::detail {

/// Whether `col` has no bound on `side`, or one that some row implies.
inline bool isImplied(const WorkingProblem &problem, Col col, Side side) {
  if (!problem.bounds(col).isFinite(side))
    return true;
  return problem.locks(col, side) > 0 &&
         std::ranges::any_of(problem.entries(col), [&](Entry<Row> entry) {
           return problem.implies(entry.id, {col, entry.value}, side);
         });
}

/// The same for an integer column, for which it is enough that a row forbids the next step.
inline bool isImpliedOnceRounded(const WorkingProblem &problem, Col col, Side side) {
  const Interval bounds = problem.bounds(col);
  constexpr double mostOfAStep = 0.99;
  return !bounds.isFinite(side) || std::ranges::any_of(problem.entries(col), [&](Entry<Row> entry) {
    return problem.bounds(entry.id).isFinite(side * entry.value) &&
           bounds.excess(side, problem.impliedBounds(entry.id, {col, entry.value})[side]) <=
               mostOfAStep;
  });
}

/// The least value, going towards `side`, from which the column alone meets every row that holds it
/// back from the other side. Infinite if there is none.
inline double saturatingValue(const WorkingProblem &problem, Col col, Side side) {
  double furthest = -infinity;
  for (const auto [row, value] : problem.entries(col))
    if (const Side held = opposite(side) * value; problem.blocks(row, held)) {
      const double needed =
          (problem.bounds(row)[held] - problem.activityWithout(row, {col, value})[held]) / value;
      if (!std::isfinite(needed))
        return direction(side) * infinity;
      furthest = std::max(furthest, direction(side) * needed);
    }
  return direction(side) * furthest;
}

inline bool isImpliedFree(const WorkingProblem &problem, Col col) {
  return isImplied(problem, col, Side::Upper) && isImplied(problem, col, Side::Lower);
}

/// The derivative of the objective by `col`, with `col` at its finite bound on `side` and the other
/// columns wherever in their bounds they most resist that. By convexity, the derivative resists no
/// more than this on the way there.
inline double gradientAtBound(const WorkingProblem &problem, Col col, Side side) {
  double gradient = problem.cost(col);
  for (const auto [other, value] : problem.quadraticTerms(col))
    gradient += value * problem.bounds(other)[other == col ? side : side * value];
  return gradient;
}

/// Whether moving `col` towards `side` does not raise the objective. A square rises in the end, so
/// a quadratic column needs a bound there.
inline bool isFavoured(const WorkingProblem &problem, Col col, Side side) {
  return (!problem.isQuadratic(col) || problem.bounds(col).isFinite(side)) &&
         direction(side) * gradientAtBound(problem, col, side) <= 0;
}

/// Moves a column that has no locks towards `side`, and is favoured there, as far as it goes.
inline void pushColumn(Rewriter &rewriter, Col col, Side side) {
  const double gain = -direction(side) * rewriter.cost(col);
  const Entry step{col, direction(side)};
  if (rewriter.bounds(col).isFinite(side))
    rewriter.fixColumn(col, rewriter.bounds(col)[side]);
  else if (gain > tolerance::verdict)
    rewriter.proveUnbounded({&step, 1});
  else if (gain <= tolerance::cancellation)
    rewriter.driveToInfinity(col, side);
}

/// Pushes the column if either way is favoured and has no locks. Returns whether it is gone.
inline bool pushIfUnlocked(Rewriter &rewriter, Col col) {
  for (const Side side : bothSides) {
    if (rewriter.locks(col, side) > 0)
      continue;
    if (rewriter.isQuadratic(col) && !rewriter.spend(std::ssize(rewriter.quadraticTerms(col))))
      return false;
    if (isFavoured(rewriter, col, side)) {
      pushColumn(rewriter, col, side);
      return rewriter.isRemoved(col);
    }
  }
  return false;
}

} // namespace conepass::detail
