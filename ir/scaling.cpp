#include "conepass/ir/scaling.hpp"

namespace conepass::detail {
namespace {

using Matrices = std::vector<std::vector<double>>;

void scaleBy(std::vector<double> &values, const std::vector<double> &scales, double factor = 1) {
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] *= factor * scales[k];
}

void scaleBy(Matrices &matrices, const Matrices &scales, double factor = 1) {
  for (std::size_t k = 0; k < std::min(matrices.size(), scales.size()); ++k)
    for (Index i = 0; i < std::ssize(scales[k]) && !matrices[k].empty(); ++i)
      for (Index j = 0; j <= i; ++j)
        matrices[k].at(packedIndex(i, j)) *= factor * scales[k][i] * scales[k][j];
}

void scaleBy(SparseMatrix &matrix, const std::vector<double> &left,
             const std::vector<double> &right, double factor = 1) {
  for (std::size_t j = 0; j + 1 < matrix.start.size(); ++j)
    for (Index k = matrix.start[j]; k < matrix.start[j + 1]; ++k)
      matrix.value[k] *= factor * left[matrix.index[k]] * right[j];
}

} // namespace

Scaling Scaling::ofObjective(const Problem &problem, double scale) {
  return {{std::vector(problem.numColumns(), 1.0)}, {std::vector(problem.numRows(), 1.0)}, scale};
}

bool Scaling::fits(const Problem &problem) const {
  const auto areValid = [](const std::vector<double> &scales) {
    return std::ranges::all_of(scales,
                               [](double scale) { return std::isnormal(scale) && scale > 0; });
  };
  const auto fitsAxis = [&](const Axis &axis, Index count, const std::vector<ConeBlock> &cones) {
    return std::ssize(axis.scales) == count && areValid(axis.scales) &&
           (axis.matrixScales.empty() ||
            std::ranges::equal(axis.matrixScales, cones, [&](auto &scales, const ConeBlock &cone) {
              return std::ssize(scales) == (cone.isMatrix() ? cone.order : 0) && areValid(scales);
            }));
  };
  return areValid({objective}) && fitsAxis(columns, problem.numColumns(), problem.columnCones) &&
         fitsAxis(rows, problem.numRows(), problem.rowCones);
}

Scaling Scaling::inverse() const {
  const auto invert = [](std::vector<double> &scales) {
    for (double &scale : scales)
      scale = 1 / scale;
  };
  Scaling result{columns, rows, 1 / objective};
  for (Axis *axis : {&result.columns, &result.rows}) {
    invert(axis->scales);
    std::ranges::for_each(axis->matrixScales, invert);
  }
  return result;
}

Problem Scaling::apply(Problem problem) const {
  const Scaling inverted = inverse();
  scaleBy(problem.matrix, inverted.rows.scales, columns.scales);
  scaleBy(problem.quadratic, columns.scales, columns.scales, inverted.objective);
  scaleBy(problem.cost, columns.scales, inverted.objective);
  scaleBy(problem.columnLower, inverted.columns.scales);
  scaleBy(problem.columnUpper, inverted.columns.scales);
  scaleBy(problem.rowLower, inverted.rows.scales);
  scaleBy(problem.rowUpper, inverted.rows.scales);
  problem.offset /= objective;
  return problem;
}

Solution Scaling::undo(Solution solution) const {
  const Scaling inverted = inverse();
  scaleBy(solution.columns.value, columns.scales);
  scaleBy(solution.columns.ray, columns.scales);
  scaleBy(solution.columns.matrices, columns.matrixScales);
  scaleBy(solution.columns.rayMatrices, columns.matrixScales);
  scaleBy(solution.rows.value, rows.scales);
  if (solution.objective)
    *solution.objective *= objective;

  scaleBy(solution.columns.dual, inverted.columns.scales, objective);
  scaleBy(solution.rows.dual, inverted.rows.scales, objective);
  scaleBy(solution.rows.matrices, inverted.rows.matrixScales, objective);
  scaleBy(solution.rows.ray, inverted.rows.scales);
  scaleBy(solution.rows.rayMatrices, inverted.rows.matrixScales);
  return solution;
}

} // namespace conepass::detail
