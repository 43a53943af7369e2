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

inline bool isImpliedFree(const WorkingProblem &problem, Col col) {
  return isImplied(problem, col, Side::Upper) && isImplied(problem, col, Side::Lower);
}

/// Whether moving `col` towards `side` does not raise the objective.
inline bool isFavoured(const WorkingProblem &problem, Col col, Side side) {
  return direction(side) * problem.cost(col) <= 0;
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
  for (const Side side : bothSides)
    if (rewriter.locks(col, side) == 0 && isFavoured(rewriter, col, side)) {
      pushColumn(rewriter, col, side);
      return rewriter.isRemoved(col);
    }
  return false;
}

} // namespace conepass::detail
