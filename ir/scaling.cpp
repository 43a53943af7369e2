#include "conepass/ir/scaling.hpp"

namespace conepass::detail {
namespace {

using Matrices = std::vector<std::vector<double>>;

void scaleBy(std::vector<double> &values, const std::vector<double> &units, double factor = 1) {
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] *= factor * units[k];
}

void scaleBy(Matrices &matrices, const Matrices &units, double factor = 1) {
  for (std::size_t k = 0; k < std::min(matrices.size(), units.size()); ++k)
    for (Index i = 0; i < std::ssize(units[k]) && !matrices[k].empty(); ++i)
      for (Index j = 0; j <= i; ++j)
        matrices[k].at(packedIndex(i, j)) *= factor * units[k][i] * units[k][j];
}

void scaleBy(SparseMatrix &matrix, const std::vector<double> &left,
              const std::vector<double> &right, double factor = 1) {
  for (std::size_t j = 0; j + 1 < matrix.start.size(); ++j)
    for (Index k = matrix.start[j]; k < matrix.start[j + 1]; ++k)
      matrix.value[k] *= factor * left[matrix.index[k]] * right[j];
}

} // namespace

Scaling Scaling::ofObjective(const Problem &problem, double unit) {
  return {{std::vector(problem.numColumns(), 1.0)}, {std::vector(problem.numRows(), 1.0)}, unit};
}

bool Scaling::fits(const Problem &problem) const {
  const auto areUnits = [](const std::vector<double> &units) {
    return std::ranges::all_of(units, [](double unit) { return std::isnormal(unit) && unit > 0; });
  };
  const auto fitsAxis = [&](const Axis &axis, Index count, const std::vector<ConeBlock> &cones) {
    return std::ssize(axis.units) == count && areUnits(axis.units) &&
           (axis.matrixUnits.empty() ||
            std::ranges::equal(axis.matrixUnits, cones, [&](auto &units, const ConeBlock &cone) {
              return std::ssize(units) == (cone.isMatrix() ? cone.order : 0) && areUnits(units);
            }));
  };
  return areUnits({objective}) && fitsAxis(columns, problem.numColumns(), problem.columnCones) &&
         fitsAxis(rows, problem.numRows(), problem.rowCones);
}

Scaling Scaling::inverse() const {
  const auto invert = [](std::vector<double> &units) {
    for (double &unit : units)
      unit = 1 / unit;
  };
  Scaling result{columns, rows, 1 / objective};
  for (Axis *axis : {&result.columns, &result.rows}) {
    invert(axis->units);
    std::ranges::for_each(axis->matrixUnits, invert);
  }
  return result;
}

Problem Scaling::apply(Problem problem) const {
  const Scaling inverted = inverse();
  scaleBy(problem.matrix, inverted.rows.units, columns.units);
  scaleBy(problem.quadratic, columns.units, columns.units, inverted.objective);
  scaleBy(problem.cost, columns.units, inverted.objective);
  scaleBy(problem.columnLower, inverted.columns.units);
  scaleBy(problem.columnUpper, inverted.columns.units);
  scaleBy(problem.rowLower, inverted.rows.units);
  scaleBy(problem.rowUpper, inverted.rows.units);
  problem.offset /= objective;
  return problem;
}

Solution Scaling::undo(Solution solution) const {
  const Scaling inverted = inverse();
  scaleBy(solution.columns.value, columns.units);
  scaleBy(solution.columns.ray, columns.units);
  scaleBy(solution.columns.matrices, columns.matrixUnits);
  scaleBy(solution.columns.rayMatrices, columns.matrixUnits);
  scaleBy(solution.rows.value, rows.units);
  if (solution.objective)
    *solution.objective *= objective;

  scaleBy(solution.columns.dual, inverted.columns.units, objective);
  scaleBy(solution.rows.dual, inverted.rows.units, objective);
  scaleBy(solution.rows.matrices, inverted.rows.matrixUnits, objective);
  scaleBy(solution.rows.ray, inverted.rows.units);
  scaleBy(solution.rows.rayMatrices, inverted.rows.matrixUnits);
  return solution;
}

} // namespace conepass::detail
