#include "conepass/ir/undo/reduction.hpp"

#include "conepass/ir/support/views.hpp"

#include <range/v3/range/conversion.hpp>
#include <range/v3/view/zip.hpp>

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

using Matrices = std::vector<std::vector<double>>;

void scatterMatrices(Postsolve &state, std::span<const Cone> ids,
                     const std::vector<ConeBlock> &cones, const Matrices &matrices, double factor) {
  for (std::size_t k = 0; k < std::min(cones.size(), matrices.size()); ++k)
    if (cones[k].isMatrix())
      state.matrix(ids[k], cones[k].order) = scaled(matrices[k], factor);
}

/// The cliques stand for a matrix only if they settle every member of its cone.
bool standsFor(const PartialMatrix &partial, const ConeBlock &cone) {
  if (partial.order != cone.order)
    return false;
  const std::vector<Index> components = partial.components();
  return std::ranges::all_of(cone.members, [&](ConeMember member) {
    return components[member.i] != components[member.j] ||
           partial.find(member.i, member.j) != nullptr;
  });
}

void gatherMatrices(Postsolve &state, std::size_t firstId, const std::vector<ConeBlock> &cones,
                    double factor, MatrixForm form, Matrices &full,
                    std::vector<PartialMatrix> &partial) {
  full.resize(cones.size());
  for (std::size_t k = 0; k < cones.size(); ++k) {
    if (!cones[k].isMatrix())
      continue;
    const auto cone = static_cast<Cone>(firstId + k);
    if (form == MatrixForm::Full || !standsFor(state.partialMatrix(cone), cones[k])) {
      full[k] = scaled(std::move(state.matrix(cone, cones[k].order)), factor);
      continue;
    }
    partial.resize(cones.size());
    partial[k] = std::move(state.partialMatrix(cone));
    for (MatrixEntry &entry : partial[k].entries)
      entry.value = factor * entry.value + 0.0;
  }
}

void loadDual(Postsolve &state, const Reduction &reduction, const std::vector<double> &y,
              const Matrices &matrices, double factor) {
  const Problem &reduced = reduction.reduced;
  scatter<Row>(state, &Variable::dual, reduction.rowOrigins, scaled(y, factor));
  scatterMatrices(state, std::span(reduction.coneOrigins).subspan(reduced.columnCones.size()),
                  reduced.rowCones, matrices, factor);
}

void loadPrimal(Postsolve &state, const Reduction &reduction, const std::vector<double> &x,
                const Matrices &matrices) {
  scatterMatrices(state, reduction.coneOrigins, reduction.reduced.columnCones, matrices, 1);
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

Postsolve emptyState(const Problem &original, const Reduction &reduction, Postsolve::Kind kind) {
  Index largestOrder = 0;
  for (const Problem *problem : {&original, &reduction.reduced})
    for (const std::vector<ConeBlock> *cones : {&problem->columnCones, &problem->rowCones})
      for (const ConeBlock &cone : *cones)
        largestOrder = std::max(largestOrder, cone.isMatrix() ? cone.order : 0);
  return {reduction.ids, kind, largestOrder};
}

void undoPoint(const Problem &original, const Reduction &reduction, const Solution &solution,
               MatrixForm form, Solution &result) {
  const Index rows = reduction.reduced.numRows();
  const Index columns = reduction.reduced.numColumns();
  const bool hasDuals = solution.status == Status::Optimal && !original.hasIntegers() &&
                        covers(solution.rows.dual, rows) && covers(solution.columns.dual, columns);
  const bool hasBasis = hasDuals && reduction.keepsBasis && covers(solution.rows.basis, rows) &&
                        covers(solution.columns.basis, columns);
  const double sense = sign(original.sense);

  Postsolve state =
      emptyState(original, reduction, hasBasis ? Postsolve::Kind::Vertex : Postsolve::Kind::Point);
  loadPrimal(state, reduction, solution.columns.value, solution.columns.matrices);
  if (hasDuals) {
    loadDual(state, reduction, solution.rows.dual, solution.rows.matrices, sense);
    scatter<Col>(state, &Variable::dual, reduction.columnOrigins,
                 scaled(solution.columns.dual, sense));
  }
  if (hasBasis) {
    scatter<Row>(state, &Variable::status, reduction.rowOrigins, solution.rows.basis);
    scatter<Col>(state, &Variable::status, reduction.columnOrigins, solution.columns.basis);
  }
  if (!hasDuals)
    state.loseDual();
  reduction.log.undo(state);

  gatherMatrices(state, 0, original.columnCones, 1, form, result.columns.matrices,
                 result.columns.partialMatrices);
  result.columns.value = scaled(gather<Col>(state, &Variable::value, original.numColumns()), 1);
  result.rows.value = original.multiply(result.columns.value);
  if (solution.status != Status::Unbounded)
    result.objective = original.objectiveAt(result.columns.value);
  if (!state.hasLostDual()) {
    gatherMatrices(state, original.columnCones.size(), original.rowCones, sense, form,
                   result.rows.matrices, result.rows.partialMatrices);
    result.rows.dual = scaled(gather<Row>(state, &Variable::dual, original.numRows()), sense);
    result.columns.dual = scaled(gather<Col>(state, &Variable::dual, original.numColumns()), sense);
  }
  if (state.hasBasis()) {
    settleFixed<Row>(state, original.rowLower, original.rowUpper);
    settleFixed<Col>(state, original.columnLower, original.columnUpper);
    result.rows.basis = gather<Row>(state, &Variable::status, original.numRows());
    result.columns.basis = gather<Col>(state, &Variable::status, original.numColumns());
  }
}

} // namespace

Reduction identityReduction(const Problem &problem, bool keepsBasis) {
  const auto numCones = static_cast<Index>(problem.columnCones.size() + problem.rowCones.size());
  return {.reduced = problem,
          .rowOrigins = ranges::to_vector(problem.rows()),
          .columnOrigins = ranges::to_vector(problem.columns()),
          .coneOrigins = ranges::to_vector(IdRange<Cone>(numCones)),
          .ids = {problem.numRows(), problem.numColumns(), numCones},
          .keepsBasis = keepsBasis && !problem.hasCones()};
}

Solution postsolve(const Problem &original, const Reduction &reduction, const Solution &solution,
                   MatrixForm form) {
  const Problem &reduced = reduction.reduced;
  const Status status = solution.status;
  const bool improves = status == Status::Unbounded || status == Status::InfeasibleOrUnbounded;
  const bool hasPoint =
      status == Status::Optimal || status == Status::Unbounded || status == Status::Limit;
  const auto rayState = [&] { return emptyState(original, reduction, Postsolve::Kind::Ray); };

  Solution result{.status = status};
  if (hasPoint && covers(solution.columns.value, reduced.numColumns()))
    undoPoint(original, reduction, solution, form, result);
  if (status == Status::Infeasible && covers(solution.rows.ray, reduced.numRows())) {
    Postsolve state = rayState();
    loadDual(state, reduction, solution.rows.ray, solution.rows.rayMatrices, 1);
    scatter<Col>(state, &Variable::dual, reduction.columnOrigins,
                 scaled(reduced.multiplyTransposed(solution.rows.ray), -1));
    result.rows = undoFarkasRay(original, reduction.log, state, form);
  }
  if (improves && covers(solution.columns.ray, reduced.numColumns())) {
    Postsolve state = rayState();
    loadPrimal(state, reduction, solution.columns.ray, solution.columns.rayMatrices);
    SolutionPart ray = undoImprovingRay(original, reduction.log, state, form);
    result.columns.ray = std::move(ray.ray);
    result.columns.rayMatrices = std::move(ray.rayMatrices);
    result.columns.partialRayMatrices = std::move(ray.partialRayMatrices);
  }
  return result;
}

Solution crush(const Problem &original, const Reduction &reduction, const Solution &start) {
  const Problem &reduced = reduction.reduced;
  const double sense = sign(original.sense);
  Postsolve state = emptyState(original, reduction, Postsolve::Kind::Point);
  for (const auto [j, x] : ranges::views::zip(original.columns(), start.columns.value))
    state[Col{j}].value = x;
  for (const auto [i, y] : ranges::views::zip(original.rows(), start.rows.dual))
    state[Row{i}].dual = sense * y;
  // A cone that moves onto rows takes the multipliers of its columns along.
  if (!original.columnCones.empty() && covers(start.rows.dual, original.numRows())) {
    const std::vector<double> z = original.reducedCosts(start.rows.dual);
    for (const Index j : original.columns())
      state[Col{j}].dual = sense * z[j];
  }
  for (const auto &[kind, payload] : reduction.log.records())
    kind->crush(payload, state);

  Solution result{.status = Status::Limit};
  for (const Index j : reduced.columns())
    result.columns.value.push_back(
        reduced.columnBounds(j).clamp(state[Col{reduction.columnOrigins[j]}].value));
  result.rows.value = reduced.multiply(result.columns.value);
  result.objective = reduced.objectiveAt(result.columns.value);
  if (start.rows.dual.empty())
    return result;
  for (const Index i : reduction.rowOrigins)
    result.rows.dual.push_back(sense * state[Row{i}].dual + 0.0);
  result.columns.dual = reduced.reducedCosts(result.rows.dual, result.columns.value);
  return result;
}

SolutionPart undoFarkasRay(const Problem &original, const UndoLog &log, Postsolve &state,
                           MatrixForm form) {
  log.undo(state);
  if (state.hasLostDual())
    return {};
  SolutionPart part{.ray = scaled(gather<Row>(state, &Variable::dual, original.numRows()), 1)};
  gatherMatrices(state, original.columnCones.size(), original.rowCones, 1, form, part.rayMatrices,
                 part.partialRayMatrices);
  return part;
}

SolutionPart undoImprovingRay(const Problem &original, const UndoLog &log, Postsolve &state,
                              MatrixForm form) {
  state.loseDual();
  log.undo(state);
  SolutionPart part{.ray = scaled(gather<Col>(state, &Variable::value, original.numColumns()), 1)};
  gatherMatrices(state, 0, original.columnCones, 1, form, part.rayMatrices,
                 part.partialRayMatrices);
  return part;
}

} // namespace conepass::detail
