#include "conepass/runtime/solvers/highs.hpp"

#include "conepass/runtime/solvers/child_process.hpp"
#include "conepass/runtime/solvers/clarabel.hpp"

#include <array>

namespace conepass::detail {
namespace {

/// By HiGHS's number. Its last is a nonbasic variable that rests on no bound.
constexpr std::array highsStatuses{BasisStatus::Lower, BasisStatus::Basic, BasisStatus::Upper,
                                   BasisStatus::Zero, BasisStatus::Zero};
constexpr std::array<std::string_view, 4> iterationLimits{
    "simplex_iteration_limit", "ipm_iteration_limit", "pdlp_iteration_limit", "qp_iteration_limit"};

OptionList highsOptions(const Problem &problem, const SolveRequest &request, Method method) {
  const Index size = problem.numRows() + problem.numColumns();
  OptionList options(request);
  options.suggest("output_flag", request.verbose || options.users("log_file") != nullptr);
  options.suggest("log_to_console", request.verbose || options.users("output_flag") != nullptr);
  options.suggest("small_matrix_value", Highs::info.range.leastEntry);
  options.suggest("presolve", problem.hasIntegers() ? "on" : "off");
  if (!request.presolves)
    options.set("presolve", "off");
  options.setTolerance("primal_feasibility_tolerance", request.tolerance);
  options.setTolerance("dual_feasibility_tolerance", request.tolerance);
  if (request.threads > 0)
    options.suggest("threads", request.threads);
  if (method == Method::Interior)
    options.suggest(problem.hasIntegers() ? "mip_lp_solver" : "solver", "ipm");
  // That method can stall for ever, and seldom needs a hundred iterations.
  if (!problem.hasIntegers())
    options.suggest("ipm_iteration_limit", 1000);

  if (problem.hasIntegers()) {
    options.setTolerance("mip_feasibility_tolerance", integerTolerance(request));
    options.suggest("mip_rel_gap", request.gap);
    options.suggest("mip_abs_gap", absoluteGap(request));
    options.spend("mip_max_nodes", request.spent.nodes);
    if (request.isRootOnly)
      options.set("mip_max_nodes", 1);
    // These search trees of their own, for a point that only a gap could make the last.
    for (const char *heuristic : {"rins", "rens", "root_reduced_cost"})
      if (request.isRootOnly && request.gap == 0)
        options.set(fmt::format("mip_heuristic_run_{}", heuristic), false);
    // With it, some versions would drop the integrality.
    options.remove("solver");
  } else if (problem.isQuadratic()) {
    // The usual 1e-7 pulls a fit with large coefficients far from its optimum.
    options.suggest("qp_regularization_value", 1e-13);
    // Its active-set method can cycle.
    options.suggest("qp_iteration_limit", 1000 + 10 * size);
  } else if (request.isTight()) {
    // Its simplex method can go on for ever if the tolerance is below the noise in its numbers.
    options.suggest("simplex_iteration_limit", 10'000 + 20 * size);
  }

  for (const std::string_view limit : iterationLimits)
    options.spend(limit, problem.hasIntegers() ? 0 : request.spent.iterations);
  options.setTimeLimit("time_limit");
  options.scaleWithObjective("objective_bound");
  options.scaleWithObjective("objective_target");
  return options;
}

/// HiGHS divides each row of an integer model by its largest continuous entry. If that leaves an
/// entry out of its range, which its presolve would have lowered, it crashes.
bool overflowsWithoutPresolve(const Problem &problem) {
  std::vector<double> continuous(problem.numRows());
  std::vector<double> integer(problem.numRows());
  for (const Index j : problem.columns())
    for (const auto [i, a] : problem.matrix[j]) {
      double &largest = (problem.integer[j] != 0 ? integer : continuous)[i];
      largest = std::max(largest, std::abs(a));
    }
  return std::ranges::any_of(problem.rows(), [&](Index i) {
    return continuous[i] > 0 && 2 * integer[i] >= Highs::info.range.entry * continuous[i];
  });
}

/// Its search can go round such a column's values for long.
bool hasWideInteger(const Problem &problem) {
  constexpr double wide = 1e6;
  return std::ranges::any_of(problem.columns(), [&](Index j) {
    return problem.integer[j] != 0 && problem.columnUpper[j] - problem.columnLower[j] > wide;
  });
}

/// Beyond the user's cutoff, which is one for the minimisation, HiGHS has proved nothing.
void allowForCutoff(SolveResult &result, double cutoff, double sense) {
  Solution &solution = result.solution;
  if (solution.status == Status::Infeasible)
    solution = {Status::Limit};
  else if (solution.status == Status::Optimal && sense * solution.objective.value_or(0) > cutoff)
    solution.status = Status::Limit;
  if (result.bound)
    result.bound = sense * std::min(sense * *result.bound, cutoff);
}

Status statusOfHighs(HighsOutcome::Code code) {
  switch (code) {
  case HighsOutcome::Optimal:
    return Status::Optimal;
  case HighsOutcome::Infeasible:
    return Status::Infeasible;
  case HighsOutcome::UnboundedOrInfeasible:
  case HighsOutcome::Unbounded:
    return Status::InfeasibleOrUnbounded;
  case HighsOutcome::ObjectiveBound:
  case HighsOutcome::ObjectiveTarget:
  case HighsOutcome::TimeLimit:
  case HighsOutcome::IterationLimit:
  case HighsOutcome::SolutionLimit:
  case HighsOutcome::Interrupt:
    return Status::Limit;
  default:
    return Status::Failed;
  }
}

std::optional<double> ifFinite(double value) {
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

} // namespace

/// Its method for QPs is unreliable where Q is singular.
double Highs::cost(const Structure &structure) {
  return structure.problem.isQuadratic() ? 10 * Clarabel::cost(structure) : simplexCost(structure);
}

HighsBasis Highs::basisOf(const Solution &solution) {
  const auto numbered = [](const std::vector<BasisStatus> &basis) {
    std::vector<Index> numbers(basis.size());
    std::ranges::transform(basis, numbers.begin(), [](BasisStatus status) {
      return static_cast<Index>(std::ranges::find(highsStatuses, status) - highsStatuses.begin());
    });
    return numbers;
  };
  return {numbered(solution.columns.basis), numbered(solution.rows.basis)};
}

Solution Highs::solutionOf(const Problem &problem, HighsOutcome outcome) {
  Solution solution{statusOfHighs(outcome.status)};
  auto &[status, objective, columns, rows] = solution;
  if (status == Status::Infeasible || status == Status::InfeasibleOrUnbounded) {
    (status == Status::Infeasible ? rows : columns).ray = std::move(outcome.ray);
    return solution;
  }
  if (status == Status::Failed || outcome.values.empty())
    return {status == Status::Limit ? status : Status::Failed};

  columns = {std::move(outcome.values), std::move(outcome.columnDuals)};
  rows = {problem.multiply(columns.value), std::move(outcome.rowDuals)};
  objective = problem.objectiveAt(columns.value);
  if (status == Status::Optimal && !problem.isQuadratic()) {
    for (const Index number : outcome.basis.columns)
      columns.basis.push_back(highsStatuses.at(number));
    for (const Index number : outcome.basis.rows)
      rows.basis.push_back(highsStatuses.at(number));
  }
  return solution;
}

void Highs::remember(const HighsJob &job, const HighsOutcome &outcome) {
  if (outcome.status == HighsOutcome::NotSet || outcome.status == HighsOutcome::Interrupt)
    return;
  isAstray =
      outcome.status != HighsOutcome::Optimal && statusOfHighs(outcome.status) != Status::Limit;
  if (outcome.status == HighsOutcome::Optimal)
    optimalBasis = outcome.basis;
  numRows = job.problem.numRows();
  sense = job.problem.sense;
  if (!job.keepsMatrix)
    matrix = job.problem.matrix;
}

SolveResult Highs::solve(const Problem &problem, const SolveRequest &request) {
  if (!request.presolves && overflowsWithoutPresolve(problem))
    return {.cause = "highs needs its own presolve for so large a big M"};
  const bool hasBasis =
      isLp(problem) && request.start != nullptr && !request.start->columns.basis.empty();
  const Method chosen = hasBasis ? Method::Simplex : method();
  const bool isSimplex = isLp(problem) && chosen == Method::Simplex;
  const OptionList options = highsOptions(problem, request, chosen);
  if (options.isSpent())
    return {{Status::Limit}};

  HighsJob job{.problem = problem,
               .options = options.list(),
               .keepsMatrix = isSimplex && numRows == problem.numRows() && sense == problem.sense &&
                              matrix == problem.matrix,
               .start = isSimplex || problem.hasIntegers() ? request.start : nullptr,
               .basis = hasBasis ? basisOf(*request.start) : HighsBasis(),
               .isHardToStop = (!isSimplex || options.users("solver") != nullptr) &&
                               (entriesOf(problem) > briefSize || hasWideInteger(problem)),
               .shouldStop = request.shouldStop,
               .onProgress = [&](double objective, double bound) {
                 if (request.onProgress && problem.hasIntegers())
                   request.onProgress({ifFinite(objective), ifFinite(bound)});
               }};
  // On its way to a ray, the simplex method reaches bases that it cannot recover from.
  if (!job.keepsMatrix)
    optimalBasis = {};
  else if (isAstray && job.start == nullptr)
    job.basis = optimalBasis;
  numRows = -1;
  HighsOutcome outcome = call(job);
  if (isSimplex && !job.isHardToStop)
    remember(job, outcome);

  SolveResult result{.bound = problem.hasIntegers() ? ifFinite(outcome.bound) : std::nullopt,
                     .effort = outcome.effort,
                     .cause = outcome.cause};
  if (!result.cause.empty())
    result.shortfall = Shortfall::Unavailable;
  if (outcome.status == HighsOutcome::IterationLimit &&
      std::ranges::none_of(iterationLimits, [&](auto name) { return options.users(name); }))
    result.shortfall = Shortfall::OwnLimit;
  result.solution = solutionOf(problem, std::move(outcome));
  if (const SolverOption *cutoff = options.users("objective_bound");
      cutoff != nullptr && problem.hasIntegers() && cutoff->number() < infinity)
    allowForCutoff(result, cutoff->number().value_or(0) / request.objectiveScale,
                   sign(problem.sense));
  return result;
}

} // namespace conepass::detail
