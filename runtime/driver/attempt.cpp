#include "conepass/runtime/driver/attempt.hpp"

#include "conepass/ir/support/error.hpp"
#include "conepass/runtime/driver/apart.hpp"
#include "conepass/runtime/driver/integers.hpp"
#include "conepass/runtime/reformulation/equilibration.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/solvers/cost.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

constexpr double tightTolerance = 1e-10;
/// Interior and first-order methods founder on a bound this large, which seldom binds.
constexpr double farBound = 1e5;
/// In seconds.
constexpr double lastMoment = 0.3;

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
    return problem.hasIntegers() ? raiseSmallCosts(problem) : std::nullopt;
  case ScaledBy::Data:
    return equilibrate(problem);
  case ScaledBy::Point:
    return equilibrate(problem, start);
  case ScaledBy::PreviousSolve:
    break;
  }
  return task.options.warm->presentation->scaling;
}

/// A first-order method on trial aims just below what the check asks for, since each digit costs it
/// many steps.
double toleranceOf(const Attempt &attempt) {
  if (attempt.isBet && attempt.route.solver->method == Method::FirstOrder)
    return attempt.isTight ? SolveRequest::usualTolerance : conicCheckTolerance;
  return attempt.isTight ? tightTolerance : SolveRequest::usualTolerance;
}

const Solver &simplexBeside(const Solver &solver) {
  return solver.isSimplex() ? solver : solvers().front();
}

/// One attempt in the making.
class AttemptMaker {
public:
  AttemptMaker(const Task &task, const History &history, const Plan &plan)
      : task(task), history(history), plan(plan), attempt(plan.attempt),
        solver(attempt.isCrossover ? simplexBeside(*attempt.route.solver) : *attempt.route.solver),
        target(attempt.route.problem(task)), chain(target, task.options.onReformulation) {}

  Trial make() && {
    SolveResult result;
    if (target.hasIntegers() && !attempt.route.isOnOriginal && task.isReduced())
      chain.add(reformulate::widenIntegerRows(task.problem, task.reduction));
    if (attempt.form == Form::Parts) {
      record.reformulations = chain.names();
      record.reformulations.emplace_back("split");
      result = solveApart(task, chain.problem(), record.solver);
    } else {
      reformulate();
      trial.workspace = findWorkspace();
      result = solve();
    }
    trial.found = chain.back(std::move(result.solution));
    record.effort = result.effort;
    record.effort.seconds = stopwatch.seconds();
    trial.shortfall = result.shortfall;
    weighLastPoint();

    std::optional<Reduction> untouched;
    if (attempt.route.isOnOriginal && task.isReduced())
      untouched = identityReduction(task.problem, task.presolving.basis);
    trial.answer =
        postsolveAndCheck(task.problem, untouched ? *untouched : task.reduction, trial.found,
                          task.options.checking, simplexBeside(solver), task.presolving.shouldStop);
    addBound(result.bound);
    record.postsolveSeconds = stopwatch.seconds() - record.effort.seconds;
    record.status = trial.answer.solution.status;
    if (record.status == Status::Limit)
      record.detail = fmt::format("{} reached a limit", solver.name);
    else if (record.status != Status::Failed)
      record.detail = trial.answer.report.describeWorst();
    else
      record.detail =
          result.cause.empty() ? fmt::format("{} found no answer", solver.name) : result.cause;
    return std::move(trial);
  }

private:
  [[nodiscard]] const Solution *earlierPoint() const {
    return plan.start && isOptimalPoint(history[*plan.start].found) ? &history[*plan.start].found
                                                                    : nullptr;
  }

  void dualize() {
    const PresolvedDual &dual = *task.strategy.dual;
    chain.add(Reformulation{"dualize", dual.form.problem(), {}, [&](Solution answer) {
                              if (!task.presolving.basis)
                                answer.columns.basis = answer.rows.basis = {};
                              return dual.form.recover(std::move(answer),
                                                       task.presolving.shouldStop);
                            }});
    chain.add(
        Reformulation{"presolve-dual", dual.reduction.reduced, {}, [&](const Solution &answer) {
                        return postsolve(dual.form.problem(), dual.reduction, answer);
                      }});
  }

  void reformulate() {
    if (attempt.form == Form::Dual) {
      dualize();
    } else if (attempt.shiftedTo) {
      const std::vector<double> x = pointOrNearestToZero(target, history[*attempt.shiftedTo].found);
      chain.add(reformulate::balanceCones(chain.problem(), x));
      chain.add(reformulate::balanceSquares(chain.problem(), x));
      chain.add(reformulate::shift(chain.problem(), x));
    } else if (attempt.isShiftedToData) {
      chain.add(reformulate::shift(chain.problem(), reformulate::originOfData(target)));
    }
    if (task.problem.hasIntegers())
      chain.add(reformulate::splitRanges(chain.problem()));
    if (!solver.takesQuadratic)
      chain.add(reformulate::squaresToCone(chain.problem()));
    unscaled = &chain.problem();
    const Solution near = earlierPoint() != nullptr ? chain.forward(*earlierPoint()) : Solution();
    trial.presentation = {
        scalingFor(task, attempt.scaledBy, *unscaled, earlierPoint() != nullptr ? &near : nullptr),
        attempt.dropsFarBounds};
    if (trial.presentation.scaling)
      chain.add(reformulate::scale(*unscaled, *trial.presentation.scaling));
    if (attempt.dropsFarBounds)
      chain.add(target.hasIntegers() ? reformulate::dropFarIntegerBounds(chain.problem())
                                     : reformulate::dropFarBounds(chain.problem(), farBound));
    record.reformulations = chain.names();
  }

  [[nodiscard]] double objectiveScale() const {
    return trial.presentation.scaling ? trial.presentation.scaling->objective : 1;
  }

  /// The back end goes on from where it was after an update or a pause, and for a tighter
  /// tolerance.
  [[nodiscard]] Workspace findWorkspace() const {
    if (history.empty() && attempt.form == Form::AsIs && task.isWarm(solver))
      return task.options.warm->workspace;
    if ((attempt.isTight || attempt.isResumed) && plan.start && history[*plan.start].workspace &&
        history[*plan.start].attempt.form == Form::AsIs)
      return history[*plan.start].workspace;
    return solver.newWorkspace();
  }

  [[nodiscard]] const Solution *findStart() const {
    if (attempt.isTight || attempt.isCrossover)
      return earlierPoint();
    if ((plan.start && !target.hasIntegers()) || attempt.form == Form::Dual)
      return nullptr;
    return attempt.route.isOnOriginal ? task.options.start : task.options.reducedStart;
  }

  [[nodiscard]] SolveRequest makeRequest() const {
    const PresolveOptions &limits = task.presolving;
    SolveRequest request = task.options.control;
    request.tolerance = record.tolerance;
    request.shouldStop = limits.shouldStop;
    if (plan.budget.seconds < infinity)
      request.shouldStop = [this] {
        return task.isStopped() || stopwatch.seconds() >= plan.budget.seconds;
      };
    request.secondsLeft =
        std::min(limits.secondsLeft ? limits.secondsLeft() : infinity, plan.budget.seconds);
    request.objectiveScale = objectiveScale();
    request.presolves = attempt.solverPresolves;
    request.mostIterations = plan.budget.iterations;
    if (const Opening &first = task.strategy.first; history.empty() && first.cost > 0)
      request.expectedSeconds = first.cost * nanosecond;
    if (&solver != attempt.route.solver)
      request.options = {};
    for (const Trial &earlier : history)
      if (earlier.record.solver == solver.name)
        request.spent += earlier.record.effort;
    if (request.onProgress)
      request.onProgress = [this](Progress progress) {
        for (std::optional<double> *value : {&progress.objective, &progress.bound})
          if (*value)
            **value *= objectiveScale();
        task.options.control.onProgress(progress);
      };
    return request;
  }

  [[nodiscard]] SolveResult solve() const {
    SolveRequest request = makeRequest();
    Solution start;
    if (const Solution *given = findStart())
      request.start = &(start = chain.forward(*given));
    if (!target.hasIntegers())
      return solveCertified(solver, chain.problem(), request, unscaled, trial.workspace);
    const auto solveLp = [&](const Problem &lp) {
      // The point that the solver has at a limit is worth a moment more.
      const Stopwatch sinceStart;
      const auto isLate = [&] { return sinceStart.seconds() > lastMoment && request.isStopped(); };
      return detail::solve(lp, identityReduction(lp, false), {.shouldStop = isLate},
                           {.solvers = isLp(lp) ? std::vector{&simplexBeside(solver)}
                                                : std::vector<const Solver *>(),
                            .addedSolvers = task.options.addedSolvers})
          .solution;
    };
    return solveWithIntegers(
        chain.problem(), request,
        [&](const Problem &part, const SolveRequest &forPart) {
          return solveCertified(solver, part, forPart, unscaled, trial.workspace);
        },
        solveLp, task.options.checking.addedConstant / objectiveScale());
  }

  /// Where a back end gave up by itself, the check decides what its last point is worth. Whoever
  /// takes the solver's word wants to hear that it gave up.
  void weighLastPoint() {
    const bool hasStalled = trial.shortfall == Shortfall::NoProgress;
    if (trial.found.status != Status::Limit ||
        !(hasStalled || (trial.shortfall == Shortfall::OwnLimit && !task.options.takesSolversWord)))
      return;
    if (!task.options.takesSolversWord && !trial.found.columns.dual.empty())
      trial.found.status = Status::Optimal;
    else
      trial.found = {};
  }

  /// If presolve has left no integers, the optimum of the rest is the bound.
  void addBound(std::optional<double> bound) {
    auto &[solution, report] = trial.answer;
    if (!task.problem.hasIntegers() ||
        (solution.status != Status::Optimal && solution.status != Status::Limit))
      return;
    if (!target.hasIntegers() && solution.status == Status::Optimal)
      report.optimum[report.boundSide] = report.optimum[opposite(report.boundSide)];
    else if (bound)
      report.optimum[report.boundSide] = hasFeasiblePoint(report)
                                             ? report.optimum.clamp(*bound * objectiveScale())
                                             : *bound * objectiveScale();
  }

  const Task &task;
  const History &history;
  const Plan &plan;
  const Attempt &attempt;
  const Solver &solver;
  const Problem &target;
  const Stopwatch stopwatch;
  ReformulationChain chain;
  const Problem *unscaled = nullptr;
  Trial trial{.attempt = attempt,
              .record = {.remedy = plan.remedy,
                         .solver = solver.name,
                         .isOnOriginal = attempt.route.isOnOriginal,
                         .tolerance = toleranceOf(attempt)}};
  AttemptRecord &record = trial.record;
};

} // namespace

Trial makeAttempt(const Task &task, const History &history, const Plan &plan) {
  return AttemptMaker(task, history, plan).make();
}

} // namespace conepass::detail
