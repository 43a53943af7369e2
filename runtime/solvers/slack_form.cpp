#include "conepass/runtime/solvers/slack_form.hpp"

#include "conepass/ir/support/interval.hpp"

namespace conepass::detail {

SlackForm::SlackForm(const Problem &problem, const Solution &optimum)
    : equations{.cost = problem.cost,
                .columnLower = problem.columnLower,
                .columnUpper = problem.columnUpper,
                .rowLower = problem.rowLower,
                .rowUpper = problem.rowUpper,
                .matrix = problem.matrix},
      x(optimum.columns.value), y(optimum.rows.dual), z(optimum.columns.dual),
      numOriginalColumns(problem.numColumns()) {
  for (std::vector<double> *values : {&equations.cost, &y, &z})
    for (double &value : *values)
      value *= sign(problem.sense);
  for (Index i = 0; i < problem.numRows(); ++i) {
    if (problem.rowLower[i] == problem.rowUpper[i])
      continue;
    equations.cost.push_back(0);
    equations.columnLower.push_back(problem.rowLower[i]);
    equations.columnUpper.push_back(problem.rowUpper[i]);
    equations.rowLower[i] = equations.rowUpper[i] = 0;
    equations.matrix.index.push_back(i);
    equations.matrix.value.push_back(-1);
    equations.matrix.start.push_back(equations.numNonzeros());
    x.push_back(optimum.rows.value[i]);
    z.push_back(y[i]);
  }
  equations.integer.resize(x.size());

  // Of a multiplier and the distance from its bound, the smaller is a rounding error.
  constexpr double noise = 1e-11;
  for (Index j = 0; j < equations.numColumns(); ++j) {
    const Interval bounds{equations.columnLower[j], equations.columnUpper[j]};
    x[j] = bounds.clamp(x[j]);
    if (std::abs(z[j]) > std::max(noise, -bounds.excess(pressedSide(z[j]), x[j])))
      x[j] = bounds[pressedSide(z[j])];
    else
      z[j] = 0;
    for (const Side side : bothSides)
      if (bounds.excess(side, x[j]) > -noise)
        x[j] = bounds[side];
  }
}

Solution SlackForm::basisOfOriginal(Solution vertex) const {
  for (Index j = numOriginalColumns; j < equations.numColumns(); ++j)
    if (BasisStatus &row = vertex.rows.basis[equations.matrix.index[equations.matrix.start[j]]];
        row != BasisStatus::Basic)
      row = vertex.columns.basis[j];
  vertex.columns.basis.resize(numOriginalColumns);
  return {.columns = {.basis = std::move(vertex.columns.basis)},
          .rows = {.basis = std::move(vertex.rows.basis)}};
}

} // namespace conepass::detail
