// Problems from Eigen's matrices, and back.
#pragma once

#include "conepass/runtime/presolver.hpp"

#include <Eigen/SparseCore>

namespace conepass {

/// Minimise cost'x with rowLower <= matrix x <= rowUpper and columnLower <= x <= columnUpper. For a
/// dense matrix, pass `matrix.sparseView()`.
inline Problem makeProblem(const Eigen::VectorXd &cost, Eigen::SparseMatrix<double> matrix,
                           const Eigen::VectorXd &rowLower, const Eigen::VectorXd &rowUpper,
                           const Eigen::VectorXd &columnLower, const Eigen::VectorXd &columnUpper) {
  if (matrix.rows() != rowLower.size() || matrix.cols() != cost.size())
    throw Error("the matrix needs a row for each side, and a column for each cost");
  const auto listOf = [](const Eigen::VectorXd &vector) {
    return std::vector(vector.data(), vector.data() + vector.size());
  };
  matrix.makeCompressed();
  return {.cost = listOf(cost),
          .columnLower = listOf(columnLower),
          .columnUpper = listOf(columnUpper),
          .rowLower = listOf(rowLower),
          .rowUpper = listOf(rowUpper),
          .matrix = {{matrix.outerIndexPtr(), matrix.outerIndexPtr() + matrix.cols() + 1},
                     {matrix.innerIndexPtr(), matrix.innerIndexPtr() + matrix.nonZeros()},
                     {matrix.valuePtr(), matrix.valuePtr() + matrix.nonZeros()}}};
}

/// These two are views.
inline Eigen::Map<const Eigen::SparseMatrix<double>> matrixOf(const Problem &problem) {
  const SparseMatrix &matrix = problem.matrix;
  return {problem.numRows(),   problem.numColumns(), problem.numNonzeros(),
          matrix.start.data(), matrix.index.data(),  matrix.value.data()};
}
inline Eigen::Map<const Eigen::VectorXd> vectorOf(const std::vector<double> &numbers) {
  return {numbers.data(), std::ssize(numbers)};
}

} // namespace conepass
