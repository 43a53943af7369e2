#include "conepass/ir/problem_builder.hpp"

#include <utility>

namespace conepass::detail {

Index ProblemBuilder::addColumn(std::string_view name, double lower, double upper, double cost,
                                bool integer) {
  result.columnNames.append(name);
  result.columnLower.push_back(lower);
  result.columnUpper.push_back(upper);
  result.cost.push_back(cost);
  result.integer.push_back(integer ? 1 : 0);
  lastTerm.push_back(-1);
  return result.numColumns() - 1;
}

void ProblemBuilder::addTerm(Index column, double coefficient) {
  if (lastTerm[column] >= rows.start.back()) {
    rows.value[lastTerm[column]] += coefficient;
    return;
  }
  lastTerm[column] = static_cast<Index>(rows.index.size());
  rows.index.push_back(column);
  rows.value.push_back(coefficient);
}

Index ProblemBuilder::addRow(std::string_view name, double lower, double upper) {
  Index end = rows.start.back();
  for (Index k = end; k < std::ssize(rows.index); ++k) {
    lastTerm[rows.index[k]] = -1;
    if (rows.value[k] == 0)
      continue;
    rows.index[end] = rows.index[k];
    rows.value[end++] = rows.value[k];
  }
  rows.index.resize(end);
  rows.value.resize(end);
  rows.start.push_back(end);

  result.rowNames.append(name);
  result.rowLower.push_back(lower);
  result.rowUpper.push_back(upper);
  return result.numRows() - 1;
}

Problem ProblemBuilder::finish() && {
  result.matrix = transpose(rows, result.numColumns());
  return std::move(result);
}

} // namespace conepass::detail
