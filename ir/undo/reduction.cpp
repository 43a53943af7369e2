#include "conepass/ir/undo/reduction.hpp"

namespace conepass::detail {
namespace {

using Variable = Postsolve::Variable;

/// Sets one member of the variables at `origins`.
template <RowOrCol Id, class T>
void scatter(Postsolve &state, T Variable::*member, const std::vector<Index> &origins,
             const std::vector<T> &values) {
  for (std::size_t k = 0; k < values.size(); ++k)
    state[Id{origins[k]}].*member = values[k];
}

template <RowOrCol Id, class T>
std::vector<T> gather(Postsolve &state, T Variable::*member, Index count) {
  std::vector<T> values(count);
  for (Index i = 0; i < count; ++i)
    values[i] = state[Id{i}].*member;
  return values;
}

std::vector<double> scaled(std::vector<double> values, double factor) {
  for (double &value : values)
    value = factor * value + 0.0; // never -0
  return values;
}

template <class T>
bool covers(const std::vector<T> &part, Index count) {
  return std::ssize(part) == count;
}

void loadPrimal(Postsolve &state, const Reduction &reduction, const std::vector<double> &x) {
  scatter<Col>(state, &Variable::value, reduction.columnOrigins, x);
  scatter<Row>(state, &Variable::value, reduction.rowOrigins, reduction.reduced.multiply(x));
}

template <RowOrCol Id>
void settleFixed(Postsolve &state, const std::vector<double> &lower,
                 const std::vector<double> &upper) {
  for (Index i = 0; i < std::ssize(lower); ++i)
    if (Variable &variable = state[Id{i}]; !variable.isBasic() && lower[i] == upper[i])
      variable.restByDual();
}

void undoPoint(const Problem &original, const Reduction &reduction, const Solution &solution,
               Solution &result) {
  const Index rows = reduction.reduced.numRows();
  const Index columns = reduction.reduced.numColumns();
  const bool hasDuals = solution.status == Status::Optimal && !original.hasIntegers() &&
                        covers(solution.rows.dual, rows) && covers(solution.columns.dual, columns);
  const bool hasBasis = hasDuals && reduction.keepsBasis && covers(solution.rows.basis, rows) &&
                        covers(solution.columns.basis, columns);
  const double sense = sign(original.sense);

  Postsolve state(original.numRows(), original.numColumns(),
                  hasBasis ? Postsolve::Kind::Vertex : Postsolve::Kind::Point);
  loadPrimal(state, reduction, solution.columns.value);
  if (hasDuals) {
    scatter<Row>(state, &Variable::dual, reduction.rowOrigins, scaled(solution.rows.dual, sense));
    scatter<Col>(state, &Variable::dual, reduction.columnOrigins,
                 scaled(solution.columns.dual, sense));
  }
  if (hasBasis) {
    scatter<Row>(state, &Variable::status, reduction.rowOrigins, solution.rows.basis);
    scatter<Col>(state, &Variable::status, reduction.columnOrigins, solution.columns.basis);
  }
  reduction.log.undo(state);

  result.columns.value = scaled(gather<Col>(state, &Variable::value, original.numColumns()), 1);
  result.rows.value = original.multiply(result.columns.value);
  if (solution.status != Status::Unbounded)
    result.objective = original.objectiveAt(result.columns.value);
  if (hasDuals) {
    result.rows.dual = scaled(gather<Row>(state, &Variable::dual, original.numRows()), sense);
    result.columns.dual = scaled(gather<Col>(state, &Variable::dual, original.numColumns()), sense);
  }
  if (hasBasis) {
    settleFixed<Row>(state, original.rowLower, original.rowUpper);
    settleFixed<Col>(state, original.columnLower, original.columnUpper);
    result.rows.basis = gather<Row>(state, &Variable::status, original.numRows());
    result.columns.basis = gather<Col>(state, &Variable::status, original.numColumns());
  }
}

} // namespace

Solution postsolve(const Problem &original, const Reduction &reduction, const Solution &solution) {
  const Problem &reduced = reduction.reduced;
  const Status status = solution.status;
  const bool improves = status == Status::Unbounded || status == Status::InfeasibleOrUnbounded;
  const bool hasPoint =
      status == Status::Optimal || status == Status::Unbounded || status == Status::Limit;
  const auto rayState = [&] {
    return Postsolve(original.numRows(), original.numColumns(), Postsolve::Kind::Ray);
  };

  Solution result{.status = status};
  if (hasPoint && covers(solution.columns.value, reduced.numColumns()))
    undoPoint(original, reduction, solution, result);
  if (status == Status::Infeasible && covers(solution.rows.ray, reduced.numRows())) {
    Postsolve state = rayState();
    scatter<Row>(state, &Variable::dual, reduction.rowOrigins, solution.rows.ray);
    scatter<Col>(state, &Variable::dual, reduction.columnOrigins,
                 scaled(reduced.multiplyTransposed(solution.rows.ray), -1));
    result.rows.ray = undoFarkasRay(original, reduction.log, state);
  }
  if (improves && covers(solution.columns.ray, reduced.numColumns())) {
    Postsolve state = rayState();
    loadPrimal(state, reduction, solution.columns.ray);
    result.columns.ray = undoImprovingRay(original, reduction.log, state);
  }
  return result;
}

std::vector<double> undoFarkasRay(const Problem &original, const UndoLog &log, Postsolve &state) {
  log.undo(state);
  return scaled(gather<Row>(state, &Variable::dual, original.numRows()), 1);
}

std::vector<double> undoImprovingRay(const Problem &original, const UndoLog &log,
                                     Postsolve &state) {
  log.undo(state);
  return scaled(gather<Col>(state, &Variable::value, original.numColumns()), 1);
}

} // namespace conepass::detail
