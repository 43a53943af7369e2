#include "conepass/runtime/driver/attempt.hpp"

#include "conepass/ir/support/error.hpp"
#include "conepass/runtime/driver/integers.hpp"
#include "conepass/runtime/reformulation/equilibration.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

constexpr double tightTolerance = 1e-10;
/// Interior and first-order methods founder on a bound this large, which seldom binds.
constexpr double farBound = 1e5;

/// A solver that founders on exp(25) gives no point, but the bounds may show where that is.
std::vector<double> pointOrNearestToZero(const Problem &problem, const Solution &found) {
  if (isOptimalPoint(found))
    return found.columns.value;
  std::vector<double> x;
  for (const Index j : problem.columns())
    x.push_back(problem.columnBounds(j).clamp(0));
  return x;
}

std::optional<Scaling> scalingFor(const Task &task, ScaledBy source, const Problem &problem,
                                  const Solution *start) {
  switch (source) {
  case ScaledBy::Nothing:
    return problem.hasIntegers() && task.options.mayScale ? raiseSmallCosts(problem) : std::nullopt;
  case ScaledBy::Data:
    return equilibrate(problem);
  case ScaledBy::Point:
    return equilibrate(problem, start);
  case ScaledBy::PreviousSolve:
    break;
  }
  return task.options.previous->scaling;
}

const Solver &simplexBeside(const Solver &solver) {
  return solver.method == Method::Simplex ? solver : solvers().front();
}

/// Sets all of the trial that comes before postsolve.
void solveReformulated(const Task &task, const History &history, const Plan &plan, Trial &trial) {
  const Attempt &attempt = plan.attempt;
  const Solver &solver =
      attempt.isCrossover ? simplexBeside(*attempt.route.solver) : *attempt.route.solver;
  trial.record.solver = solver.name;
  const Problem &target = attempt.route.problem(task);
  const Solution *earlier = plan.start && isOptimalPoint(history[*plan.start].found)
                                ? &history[*plan.start].found
                                : nullptr;

  ReformulationChain chain(target, task.options.onReformulation);
  if (attempt.shiftedTo) {
    const std::vector<double> x = pointOrNearestToZero(target, history[*attempt.shiftedTo].found);
    chain.add(reformulate::balanceCones(target, x));
    chain.add(reformulate::shift(chain.problem(), x));
  }
  if (task.problem.hasIntegers())
    chain.add(reformulate::splitRanges(chain.problem()));
  if (!solver.takesQuadratic)
    chain.add(reformulate::squaresToCone(chain.problem()));
  const Problem &stated = chain.problem();
  Solution start = earlier != nullptr ? chain.forward(*earlier) : Solution();
  trial.presentation = {
      scalingFor(task, attempt.scaledBy, stated, earlier != nullptr ? &start : nullptr),
      attempt.dropsFarBounds};
  if (trial.presentation.scaling)
    chain.add(reformulate::scale(stated, *trial.presentation.scaling));
  if (attempt.dropsFarBounds)
    chain.add(reformulate::dropFarBounds(chain.problem(), farBound));
  trial.record.reformulations = chain.names();

  const Stopwatch stopwatch;
  const PresolveOptions &limits = task.presolving;
  SolverSettings settings{
      .tolerance = trial.record.tolerance,
      .shouldStop = limits.shouldStop,
      .secondsLeft =
          std::min(limits.secondsLeft ? limits.secondsLeft() : infinity, plan.budget.seconds),
      .presolves = attempt.solverPresolves,
      .mostIterations = plan.budget.iterations,
      .notes = &trial.notes,
      .asStated = &stated};
  if (plan.budget.seconds < infinity)
    settings.shouldStop = [&] {
      return task.isStopped() || stopwatch.seconds() >= plan.budget.seconds;
    };
  if (earlier != nullptr && (attempt.isTight || attempt.isCrossover))
    settings.start = &(start = chain.forward(*earlier));
  const auto solveLp = [&](const Problem &lp) {
    return solve(lp, identityReduction(lp, false), {.shouldStop = settings.shouldStop},
                 {.solvers = {&solver}, .mayScale = task.options.mayScale}).solution;
  };
  trial.found = chain.back(target.hasIntegers()
                               ? solveWithIntegers(solver, chain.problem(), settings, solveLp)
                               : solveCertified(solver, chain.problem(), settings));
}

} // namespace

Trial makeAttempt(const Task &task, const History &history, const Plan &plan) {
  const Route &route = plan.attempt.route;
  Trial trial{.attempt = plan.attempt,
              .record = {.remedy = plan.remedy,
                         .isOnOriginal = route.isOnOriginal,
                         .tolerance = plan.attempt.isTight ? tightTolerance : usualTolerance}};
  AttemptRecord &record = trial.record;
  const Stopwatch stopwatch;
  solveReformulated(task, history, plan, trial);
  record.solveSeconds = stopwatch.seconds();

  std::optional<Reduction> untouched;
  if (route.isOnOriginal && task.isReduced())
    untouched = identityReduction(task.problem, task.presolving.basis);
  trial.answer = postsolveAndCheck(task.problem, untouched ? *untouched : task.reduction,
                                   trial.found, task.options.checking, simplexBeside(*route.solver),
                                   task.presolving.shouldStop);
  record.postsolveSeconds = stopwatch.seconds() - record.solveSeconds;
  record.iterations = trial.notes.iterations;
  record.status = trial.answer.solution.status;
  if (record.status == Status::Limit)
    record.detail = fmt::format("{} reached a limit", record.solver);
  else if (record.status != Status::Failed)
    record.detail = trial.answer.report.describeWorst();
  else
    record.detail = trial.notes.cause.empty() ? fmt::format("{} found no answer", record.solver)
                                              : trial.notes.cause;
  return trial;
}

} // namespace conepass::detail
