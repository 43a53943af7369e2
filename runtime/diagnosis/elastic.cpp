#include "conepass/runtime/diagnosis/elastic.hpp"

#include "conepass/ir/tolerances.hpp"
#include "conepass/runtime/diagnosis.hpp"
#include "conepass/runtime/diagnosis/follow_up.hpp"

#include <fmt/core.h>

namespace conepass {
namespace detail {
namespace {

/// Adds a column for each side of `rows` that takes up its violation.
Problem withElasticColumns(Problem problem, std::span<const Index> rows) {
  for (const Index i : rows)
    for (const Side side : bothSides) {
      if (!problem.rowBounds(i).isFinite(side))
        continue;
      problem.cost.push_back(0);
      problem.columnLower.push_back(0);
      problem.columnUpper.push_back(infinity);
      problem.integer.push_back(0);
      problem.columnNames.append(
          fmt::format("{}.{}", problem.rowNames[i], side == Side::Lower ? "under" : "over"));
      problem.matrix.index.push_back(i);
      problem.matrix.value.push_back(-direction(side));
      problem.matrix.start.push_back(problem.numNonzeros());
    }
  if (SparseMatrix &q = problem.quadratic; problem.isQuadratic())
    q.start.resize(problem.numColumns() + 1, q.start.back());
  return problem;
}

/// A last row holds the sum of those columns to `most`.
Problem withViolationUpTo(const Problem &problem, std::span<const Index> rows, double most) {
  Problem limited = withElasticColumns(problem, rows);
  const SparseMatrix elastic = std::exchange(limited.matrix, problem.matrix);
  for (Index j = problem.numColumns(); j < limited.numColumns(); ++j) {
    limited.matrix.index.insert(limited.matrix.index.end(),
                                {elastic.index[elastic.start[j]], problem.numRows()});
    limited.matrix.value.insert(limited.matrix.value.end(), {elastic.value[elastic.start[j]], 1});
    limited.matrix.start.push_back(limited.numNonzeros());
  }
  limited.rowLower.push_back(-infinity);
  limited.rowUpper.push_back(most);
  limited.rowNames.append("total.violation");
  return limited;
}

void cutTo(const Problem &problem, Solution &solution) {
  for (const auto &[part, size] : {std::pair(&solution.columns, problem.cost.size()),
                                   std::pair(&solution.rows, problem.rowLower.size())}) {
    for (std::vector<double> *values : {&part->value, &part->dual, &part->ray})
      values->resize(std::min(values->size(), size));
    part->basis.clear();
  }
  if (solution.columns.value.empty())
    return;
  solution.rows.value = problem.multiply(solution.columns.value);
  if (solution.objective)
    solution.objective = problem.objectiveAt(solution.columns.value);
}

std::vector<double> violationsAt(const Problem &problem, std::span<const Index> rows,
                                 const Solution &solution, double noise) {
  std::vector<double> violations(solution.rows.value.size());
  for (const Index i : violations.empty() ? rows.first(0) : rows)
    if (const double miss =
            solution.rows.value[i] - problem.rowBounds(i).clamp(solution.rows.value[i]);
        std::abs(miss) > noise)
      violations[i] = miss;
  return violations;
}

} // namespace

Problem leastViolationProblem(const Problem &problem, std::span<const Index> rows) {
  Problem elastic = withElasticColumns(withoutObjective(problem), rows);
  std::fill(elastic.cost.begin() + problem.numColumns(), elastic.cost.end(), 1);
  return elastic;
}

std::vector<double> relaxIfInfeasible(const Inquiry &inquiry, std::vector<Index> rows,
                                      Answer &plain) {
  const Problem &problem = inquiry.state.original;
  std::ranges::sort(rows);
  rows.erase(std::ranges::unique(rows).begin(), rows.end());
  const std::vector<bool> isInCone = findConeRows(problem);
  std::erase_if(rows, [&](Index i) { return isInCone[i]; });
  if (plain.solution.status != Status::Infeasible)
    return std::vector<double>(plain.solution.rows.value.size());

  SolveSettings settings = inquiry.usersSettings();
  settings.start.reset();
  Answer least = inquiry.solve(leastViolationProblem(problem, rows), settings);
  const double total = least.solution.objective.value_or(0);
  // An interior-point method needs some room.
  const double room = (problem.hasCones() || problem.isQuadratic() ? 1e-6 : 1e-13) * total;
  if (least.solution.status == Status::Optimal) {
    settings = inquiry.usersSettings();
    settings.start = problem.hasIntegers()
                         ? std::optional(Solution{.columns = {least.solution.columns.value}})
                         : std::nullopt;
    plain = inquiry.solve(withViolationUpTo(problem, rows, total + room), settings);
    if (plain.solution.columns.value.empty() || plain.solution.status == Status::Failed)
      least.solution.status = Status::Limit;
  }
  if (least.solution.status != Status::Optimal) {
    // Its duals and its bound are about the violation, and not about the objective.
    plain = std::move(least);
    plain.solution.columns.dual = plain.solution.rows.dual = {};
    plain.report.optimum = Interval::whole();
    plain.report.unverified =
        plain.solution.status == Status::Limit ? "optimality" : plain.report.unverified;
  }
  cutTo(problem, plain.solution);
  return violationsAt(problem, rows, plain.solution, 10 * room + tolerance::negligible * total);
}

} // namespace detail

ElasticSolution solveElastic(const Presolver &presolver,
                             const std::optional<std::vector<Index>> &rows,
                             const SolveSettings &settings) {
  const Problem &problem = presolver.original();
  const detail::FollowUp elastic{
      .elasticRows = rows.value_or(std::vector(problem.rows().begin(), problem.rows().end()))};
  elastic.verify(problem);
  detail::Answer answer = detail::PresolverState::of(presolver).solve(settings);
  std::vector<double> violations = elastic.apply(presolver, settings, answer, {}).violations;
  return {{std::move(answer.solution), std::move(answer.report), std::move(answer.cause)},
          std::move(violations)};
}

} // namespace conepass
