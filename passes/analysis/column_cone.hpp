// The cone that the columns of a problem generate, and the LPs that ask about it.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"

namespace conepass::detail {

struct ColumnCone {
  explicit ColumnCone(const WorkingProblem &problem);

  /// Whether the cone holds no line. Empty if the solver cannot tell.
  [[nodiscard]] std::optional<bool> isPointed(Rewriter &rewriter) const;

  /// Answers as Rewriter::probeBounds does, from one LP.
  [[nodiscard]] Solution maximalSupport(Rewriter &rewriter) const;

  /// Whether z = -A'y is nonzero on a column that is not fixed.
  [[nodiscard]] bool pressesOnBound(const std::vector<double> &y) const;

  /// The linear rows as Ax = b, with a slack column for each inequality. It has no costs, cones or
  /// integers, so what holds for all its points holds for the problem's.
  Problem equations;
  /// The id of each of its rows.
  std::vector<Row> rows;
};

} // namespace conepass::detail
