#include "conepass/ir/conic/dual_problem.hpp"

#include "conepass/ir/cones/traits.hpp"
#include "conepass/ir/conic/standard_form.hpp"
#include "conepass/ir/problem_builder.hpp"

namespace conepass::detail {
namespace {

/// A point is in the dual cone if an image of it is in the cone. Calls `visit` with each member of
/// `image`, a copy of `cone`; with the member that it is a multiple of; and with that multiple.
void forEachSource(const ConeBlock &cone, ConeBlock &image, auto visit) {
  for (Index k = 0; k < std::ssize(cone.members); ++k) {
    const auto [source, multiple] = traitsOf(cone.kind).dualSource(cone.exponent, k);
    visit(image.members[k], cone.members[source].index, multiple / cone.weight(cone.members[k]));
  }
}

std::vector<std::vector<double>> scaled(std::vector<std::vector<double>> matrices, double factor) {
  for (std::vector<double> &matrix : matrices)
    for (double &value : matrix)
      value *= factor;
  return matrices;
}

} // namespace

DualProblem::DualProblem(const Problem &primal) : primal(primal), scales(primal.numColumns(), 1) {
  ProblemBuilder builder;
  Problem &problem = builder.problem();
  problem.sense = Sense::Maximize;
  problem.offset = sign(primal.sense) * primal.offset;

  const auto addColumn = [&](Origin origin, Interval bounds, double cost) {
    columnOrigins.push_back(origin);
    return builder.addColumn("", bounds.lower, bounds.upper, cost);
  };
  const auto addMultipliers = [&](Origin::Kind kind, Index index, Interval bounds, auto added) {
    if (bounds.isPoint())
      return added(addColumn({kind, index}, Interval::whole(), bounds.lower));
    for (const Side side : bothSides)
      if (bounds.isFinite(side))
        added(
            addColumn({kind, index, side}, between(0, -direction(side) * infinity), bounds[side]));
  };

  std::vector<std::vector<Index>> columnsOfRow(primal.numRows());
  for (const ConeBlock &cone : primal.rowCones)
    forEachSource(cone, problem.columnCones.emplace_back(cone),
                  [&](ConeMember &member, Index row, double multiple) {
                    member.index = addColumn({Origin::OfRow, row, {}, 1 / multiple},
                                             Interval::whole(), primal.rowLower[row] / multiple);
                    columnsOfRow[row] = {member.index};
                  });
  for (const Index i : primal.rows())
    if (columnsOfRow[i].empty())
      addMultipliers(Origin::OfRow, i, primal.rowBounds(i),
                     [&](Index column) { columnsOfRow[i].push_back(column); });

  std::vector<Index> squareOf(primal.numColumns(), -1);
  for (const Index j : primal.columns())
    if (primal.quadraticTerms(j).size() > 0)
      squareOf[j] = addColumn({Origin::OfSquare, j}, Interval::whole(), 0);

  // In a cone, the constraint is that c - A'y lies in its dual.
  for (const ConeBlock &cone : primal.columnCones)
    forEachSource(cone, problem.rowCones.emplace_back(cone),
                  [&](ConeMember &member, Index column, double multiple) {
                    member.index = column;
                    scales[column] = -multiple;
                  });
  const double sense = sign(primal.sense);
  for (const Index j : primal.columns()) {
    for (const auto [i, value] : primal.matrix[j])
      for (const Index column : columnsOfRow[i])
        builder.addTerm(column, scales[j] * value * columnOrigins[column].weight);
    for (const auto [k, value] : primal.quadraticTerms(j))
      builder.addTerm(squareOf[k], -sense * value);
    addMultipliers(Origin::OfColumn, j, primal.columnBounds(j),
                   [&](Index column) { builder.addTerm(column, 1); });
    const double side = scales[j] * sense * primal.cost[j];
    builder.addRow("", side, side);
  }
  dual = std::move(builder).finish();

  if (!primal.isQuadratic())
    return;
  SparseMatrix &q = dual.quadratic;
  for (const Origin &origin : columnOrigins) {
    if (origin.kind == Origin::OfSquare)
      for (const auto [k, value] : primal.quadratic[origin.index]) {
        q.index.push_back(squareOf[k]);
        q.value.push_back(-sense * value);
      }
    q.start.push_back(static_cast<Index>(q.index.size()));
  }
}

Solution DualProblem::recover(const Solution &solution) const {
  const double sense = sign(primal.sense);
  Solution result{.status = solution.status};
  switch (solution.status) {
  case Status::Limit:
    if (solution.columns.value.empty() || solution.rows.dual.empty())
      break;
    [[fallthrough]];
  case Status::Optimal:
    result.columns = {.value = pointOf(solution.rows.dual, 1),
                      .matrices = scaled(solution.rows.matrices, -1)};
    result.rows = {.dual = multipliersOf(solution.columns.value, sense),
                   .matrices = scaled(solution.columns.matrices, sense)};
    completeSolution(primal, result);
    recoverBasis(solution, result);
    break;
  case Status::Infeasible:
    result.status = Status::InfeasibleOrUnbounded;
    result.columns = {.ray = pointOf(solution.rows.ray, -1),
                      .rayMatrices = solution.rows.rayMatrices};
    break;
  case Status::Unbounded:
  case Status::InfeasibleOrUnbounded:
    result.status = Status::Infeasible;
    result.rows = {.ray = multipliersOf(solution.columns.ray, 1),
                   .rayMatrices = solution.columns.rayMatrices};
    break;
  case Status::Failed:
    break;
  }
  return result;
}

std::vector<double> DualProblem::multipliersOf(const std::vector<double> &values,
                                               double factor) const {
  if (std::ssize(values) != dual.numColumns())
    return {};
  std::vector<double> y(primal.numRows());
  for (std::size_t k = 0; k < values.size(); ++k)
    if (const Origin &origin = columnOrigins[k]; origin.kind == Origin::OfRow)
      y[origin.index] += factor * origin.weight * values[k];
  return y;
}

/// A row or column is nonbasic at the side whose multiplier is basic. A basic row of the dual has
/// the dual zero, so its column is nonbasic at zero.
void DualProblem::recoverBasis(const Solution &solution, Solution &result) const {
  if (primal.hasCones() || primal.isQuadratic() || result.status != Status::Optimal ||
      std::ssize(solution.columns.basis) != dual.numColumns() ||
      std::ssize(solution.rows.basis) != dual.numRows())
    return;
  std::vector columns(primal.numColumns(), BasisStatus::Basic);
  std::vector rows(primal.numRows(), BasisStatus::Basic);
  for (const Index k : dual.columns())
    if (const Origin &origin = columnOrigins[k]; solution.columns.basis[k] == BasisStatus::Basic)
      (origin.kind == Origin::OfRow ? rows : columns)[origin.index] =
          origin.side.value_or(pressedSide(solution.columns.value[k])) == Side::Lower
              ? BasisStatus::Lower
              : BasisStatus::Upper;
  for (const Index j : primal.columns())
    if (const Interval bounds = primal.columnBounds(j);
        solution.rows.basis[j] == BasisStatus::Basic) {
      if (bounds.anchor() != 0)
        return;
      columns[j] = bounds.isWhole()    ? BasisStatus::Zero
                   : bounds.lower == 0 ? BasisStatus::Lower
                                       : BasisStatus::Upper;
    }
  result.columns.basis = std::move(columns);
  result.rows.basis = std::move(rows);
}

std::vector<double> DualProblem::pointOf(const std::vector<double> &duals, double factor) const {
  std::vector<double> x = duals;
  for (std::size_t j = 0; j < x.size(); ++j)
    x[j] *= factor * scales[j];
  return x;
}

} // namespace conepass::detail
