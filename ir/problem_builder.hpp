// Building a Problem row by row.
#pragma once

#include "conepass/ir/problem.hpp"

namespace conepass::detail {

class ProblemBuilder {
public:
  /// The problem so far, for its name, sense, costs, bounds and cones. Its matrix is still empty.
  Problem &problem() { return result; }

  Index addColumn(std::string_view name, double lower, double upper, double cost = 0,
                  bool integer = false);

  /// Adds a term to the row that the next addRow completes. Terms on one column add up.
  void addTerm(Index column, double coefficient);
  Index addRow(std::string_view name, double lower, double upper);

  [[nodiscard]] Problem finish() &&;

private:
  Problem result;
  SparseMatrix rows;
  /// Where each column last appeared in `rows`.
  std::vector<Index> lastTerm;
};

} // namespace conepass::detail
