#include "conepass/runtime/presolver.hpp"

#include "conepass/ir/conic/quadratic_objective.hpp"
#include "conepass/ir/formats/common/file.hpp"
#include "conepass/runtime/arrays.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/io/model_file.hpp"
#include "conepass/runtime/io/stats_file.hpp"
#include "conepass/runtime/presolver_state.hpp"

namespace conepass {
namespace {

Problem validated(Problem problem) {
  detail::complete(problem);
  detail::requireConvexObjective(problem);
  detail::dropConcaveSquares(problem);
  return problem;
}

std::vector<Index> originsWithin(std::vector<Index> ids, Index count, Index numShown) {
  ids.resize(numShown, -1);
  std::ranges::replace_if(ids, [&](Index id) { return id >= count; }, -1);
  return ids;
}

std::vector<Index> positionsOf(std::span<const Index> ids, Index count) {
  std::vector<Index> positions(count, -1);
  for (Index k = 0; k < std::ssize(ids) && ids[k] < count; ++k)
    positions[ids[k]] = k;
  return positions;
}

/// A block that lists all its entries needs no matrix beside them.
void completeMatrices(std::vector<std::vector<double>> &matrices,
                      const std::vector<double> &entries, std::span<const ConeBlock> cones,
                      bool areMultipliers) {
  if (!matrices.empty() || entries.empty())
    return;
  for (const ConeBlock &cone : cones) {
    std::vector<double> &matrix =
        matrices.emplace_back(cone.isMatrix() ? packedSize(cone.order) : 0);
    if (cone.isMatrix() && cone.members.size() < matrix.size())
      throw Error(
          "a semidefinite block leaves entries unlisted, so the solution must have its matrix");
    for (const ConeMember &member : std::span(cone.members).first(matrix.size()))
      matrix[packedIndex(member.i, member.j)] =
          entries[member.index] / (areMultipliers ? cone.weight(member) : 1);
  }
}

} // namespace

Presolver::Presolver(Problem problem, const PresolveSettings &settings)
    : Presolver(std::move(problem), settings, Builtin::catalog()) {}

Presolver::Presolver(Problem problem, const PresolveSettings &settings,
                     const detail::Catalog &catalog)
    : Presolver(detail::PresolverState::prepare(validated(std::move(problem)), settings, catalog)) {
  state->presolve();
}

Presolver::Presolver(std::unique_ptr<detail::PresolverState> state) : state(std::move(state)) {}

Presolver::Presolver(Presolver &&other) noexcept = default;
Presolver &Presolver::operator=(Presolver &&other) noexcept = default;
Presolver::~Presolver() = default;

const Problem &Presolver::original() const { return state->original; }
const Problem &Presolver::reduced() const {
  return state->coneForm ? state->coneForm->problem() : state->presolved.reduction.reduced;
}
const std::optional<Solution> &Presolver::verdict() const {
  return state->presolved.reduction.verdict;
}
std::string Presolver::statistics() const {
  return detail::printStats(original(), state->presolved, nullptr, 0, &reduced());
}

std::vector<Index> Presolver::rowOrigins() const {
  return originsWithin(state->presolved.reduction.rowOrigins, original().numRows(),
                       reduced().numRows());
}
std::vector<Index> Presolver::columnOrigins() const {
  return originsWithin(state->presolved.reduction.columnOrigins, original().numColumns(),
                       reduced().numColumns());
}
std::vector<Index> Presolver::rowPositions() const {
  return positionsOf(state->presolved.reduction.rowOrigins, original().numRows());
}
std::vector<Index> Presolver::columnPositions() const {
  return positionsOf(state->presolved.reduction.columnOrigins, original().numColumns());
}

bool Presolver::update(NewValues values) { return state->update(std::move(values)); }

Solution Presolver::postsolve(Solution answer) const {
  return postsolveChecked(std::move(answer)).solution;
}

CheckedSolution Presolver::postsolveChecked(Solution answer) const {
  const Problem &small = reduced();
  detail::requireFits(small, answer);
  SolutionPart &columns = answer.columns;
  SolutionPart &rows = answer.rows;
  if (answer.status == Status::Optimal && std::ssize(columns.value) != small.numColumns())
    throw Error("the solution is called optimal, but has no values");
  if (columns.dual.empty() && std::ssize(rows.dual) == small.numRows() &&
      (small.numRows() > 0 || !small.hasCones()))
    columns.dual = small.reducedCosts(rows.dual, columns.value);
  completeMatrices(columns.matrices, columns.value, small.columnCones, false);
  completeMatrices(columns.rayMatrices, columns.ray, small.columnCones, false);
  completeMatrices(rows.matrices, rows.dual, small.rowCones, true);
  completeMatrices(rows.rayMatrices, rows.ray, small.rowCones, true);
  if (state->coneForm)
    answer = detail::ConeForm::recover(state->presolved.reduction.reduced, std::move(answer));
  auto [solution, report] =
      detail::restore(original(), state->presolved.reduction, std::move(answer));
  return {std::move(solution), std::move(report)};
}

Solution Presolver::warmStart(const Solution &start) const {
  const Solution crushed = state->crush(start);
  return state->coneForm ? state->coneForm->lift(crushed) : crushed;
}

CheckedSolution Presolver::solveChecked(const SolveSettings &settings) const {
  detail::Answer answer = state->solve(settings);
  return {std::move(answer.solution), std::move(answer.report), std::move(answer.cause)};
}

Solution Presolver::solve(std::string_view solver) const {
  return solveChecked({.solver = std::string(solver)}).solution;
}

Problem readProblem(const std::filesystem::path &path, const WarningHandler &warn, bool quadratic) {
  return detail::readModel(path, {.language = {.warn = warn}, .keepsQ = quadratic}).problem;
}

void writeProblem(const std::filesystem::path &path, const Problem &problem,
                  const WarningHandler &warn) {
  Problem whole = problem;
  detail::complete(whole);
  detail::requireConvexObjective(whole);
  detail::writeFile(path, detail::modelPrinterFor(path)(whole, warn));
}

} // namespace conepass
