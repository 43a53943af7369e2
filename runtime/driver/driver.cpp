#include "conepass/runtime/driver/driver.hpp"

#include "conepass/ir/cones/completion.hpp"
#include "conepass/runtime/driver/policy.hpp"
#include "conepass/runtime/driver/race.hpp"
#include "conepass/runtime/driver/symptom.hpp"
#include "conepass/runtime/presolve/presolve.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

void keepWarm(const Task &task, const Trial &trial) {
  WarmState *warm = task.options.warm;
  if (warm == nullptr || !trial.workspace || trial.attempt.route.isOnOriginal ||
      trial.attempt.form != Form::AsIs || trial.attempt.shiftedTo ||
      trial.attempt.isShiftedToData || task.reduction.reduced.numColumns() == 0)
    return;
  warm->solver = trial.record.solver;
  warm->workspace = trial.workspace;
  warm->presentation = trial.presentation;
}

History makeAttempts(const Task &task) {
  History history;
  while (const std::optional<Plan> plan = planNext(task, history)) {
    Trial trial = makeAttempt(task, history, *plan);
    trial.record.symptom = diagnose(task, trial, plan->budget);
    if (task.options.onAttempt)
      task.options.onAttempt(trial.record);
    if (history.empty())
      keepWarm(task, trial);
    history.push_back(std::move(trial));
    // A workspace can be large, and few of them are of further use.
    const std::size_t best =
        findBest(history, task.problem.sense, [](const Trial &) { return true; });
    for (std::size_t k = 0; k + 1 < history.size(); ++k)
      if (k != best)
        history[k].workspace = {};
  }
  return history;
}

Answer answerOf(const Task &task, History &history, std::size_t place) {
  Trial &trial = history[place];
  Answer answer{std::move(trial.answer), trial.record.status};
  answer.solver = trial.record.solver;
  if (trial.attempt.route.isOnOriginal)
    answer.polishedBecause = history.front().record.detail;
  if (place > 0)
    keepWarm(task, trial);
  return answer;
}

/// The best point that was found before a limit, if any, and the best bound.
Answer answerAtLimit(const Task &task, History &history, std::optional<std::size_t> nearOptimum) {
  const double sense = sign(task.problem.sense);
  std::optional<double> bound;
  for (const Trial &trial : history)
    if (const std::optional<double> own = trial.answer.report.bound();
        own && task.problem.hasIntegers() && (!bound || sense * *own > sense * *bound))
      bound = own;
  const std::size_t withPoint = findBest(history, task.problem.sense, [&](const Trial &trial) {
    return trial.record.status == Status::Limit && !trial.answer.solution.columns.value.empty() &&
           (task.options.takesSolversWord || hasFeasiblePoint(trial.answer.report));
  });
  // An optimum that narrowly failed is better than a retry that was cut short.
  const std::size_t place = nearOptimum.value_or(withPoint);
  Answer answer = place < history.size()
                      ? answerOf(task, history, place)
                      : Answer{{{}, check(task.problem, {.status = Status::Limit})}};
  if (bound && !answer.report.bound())
    answer.report.optimum[answer.report.boundSide] = answer.report.optimum.clamp(*bound);
  answer.solver = history.back().record.solver;
  answer.solution.status = answer.claimed = Status::Limit;
  answer.cause =
      task.isStopped() ? "the solve was stopped" : fmt::format("{} reached a limit", answer.solver);
  return answer;
}

std::string describeFailure(const Trial &trial) {
  const auto &[solution, report] = trial.answer;
  if (solution.status == Status::Failed)
    return trial.record.detail;
  if (hasFeasiblePoint(report) && errorOf(report, finding::gap) == report.largestError())
    return fmt::format("{} could not pin the objective down: the optimum lies between {:.10g} and "
                       "{:.10g}",
                       trial.record.solver, report.optimum.lower, report.optimum.upper);
  return fmt::format("{}'s answer, '{}', fails the check on the original model: {}",
                     trial.record.solver, toString(solution.status), trial.record.detail);
}

/// The best answer if it passes the check. Otherwise the solver's word, a limit, or a failure.
Answer conclude(const Task &task, History &history) {
  const auto find = [&](const auto &counts) {
    return findBest(history, task.problem.sense, counts);
  };
  const std::size_t best = find([](const Trial &) { return true; });
  const auto &[solution, report] = history[best].answer;
  if (report.passes()) {
    Answer answer = answerOf(task, history, best);
    answer.isInaccurate = history[best].record.symptom == Symptom::IllConditioned;
    if (answer.isInaccurate)
      distrustDuals(answer.report);
    return answer;
  }

  const bool isNear = isOptimalPoint(solution) && report.passes(std::sqrt(report.tolerance));
  const bool isStopped = task.isStopped() || history.back().record.symptom == Symptom::Stopped;
  const std::size_t plain = find([&](const Trial &trial) { return isPlain(task, trial); });
  const Status word = plain < history.size() ? history[plain].record.status : Status::Failed;
  if (task.options.takesSolversWord && word != Status::Limit &&
      (word != Status::Failed || (isNear && !isStopped))) {
    const bool isNearlyRight =
        isNear ? word == Status::Optimal : history[plain].record.symptom == Symptom::NearProof;
    Answer answer = answerOf(task, history, isNear ? best : plain);
    answer.isInaccurate = !isNearlyRight || history[plain].shortfall != Shortfall::None;
    return answer;
  }

  if (isStopped || word == Status::Limit)
    return answerAtLimit(task, history, isNear ? std::optional(best) : std::nullopt);

  // The best point stays, for whoever wants to look at it. A ray that proves nothing does not.
  std::string cause = describeFailure(history[best]);
  Answer answer = answerOf(task, history, best);
  if (!isOptimalPoint(answer.solution))
    answer.solution = {};
  answer.solution.status = Status::Failed;
  answer.cause = std::move(cause);
  answer.polishedBecause.reset();
  return answer;
}

Answer findAnswer(const Problem &problem, const Reduction &reduction,
                  const PresolveOptions &presolving, const DriverOptions &options) {
  if (const std::optional<Solution> &verdict = reduction.verdict) {
    Answer settled{{*verdict, check(problem, *verdict)}, verdict->status};
    if (verdict->status != Status::Infeasible || settled.report.proves() ||
        !problem.hasIntegers() || !hasExtremeNumbers(problem))
      return settled;
    // A pass's word is as unconfirmed as a back end's. Only a checked point refutes it.
    Answer second =
        findAnswer(problem, identityReduction(problem, presolving.basis), presolving, options);
    return second.solution.status == Status::Optimal && second.report.passes() ? second : settled;
  }
  const Strategy strategy = chooseStrategy(reduction.reduced, presolving, options);
  if (options.onChoice)
    options.onChoice(strategy.choice);
  const Task task{problem, reduction, presolving, options, strategy};
  auto [history, outrun] =
      strategy.races ? race(task, makeAttempts) : RaceResult{makeAttempts(task)};
  if (history.empty())
    return {{{}, check(problem, {})}, Status::Failed, "no back end takes this problem"};
  Answer answer = conclude(task, history);
  answer.choice = strategy.choice;
  answer.attempts = std::move(outrun);
  for (Trial &trial : history)
    answer.attempts.push_back(std::move(trial.record));
  return answer;
}

/// An improving ray means unbounded only beside a feasible point.
void settleFeasibility(const Problem &problem, const PresolveOptions &presolving,
                       const DriverOptions &options, Answer &answer) {
  Problem feasibility = problem;
  std::ranges::fill(feasibility.cost, 0);
  feasibility.quadratic = {};
  const Presolved presolved =
      presolve(feasibility, {.pipeline = presolving.pipeline, .shouldStop = presolving.shouldStop});
  DriverOptions afresh = options;
  afresh.warm = nullptr;
  afresh.freedom.dualizes = false;
  afresh.reducedStart = afresh.start = nullptr;
  for (const AttemptRecord &attempt : answer.attempts)
    afresh.control.spent += attempt.effort;
  Answer found = findAnswer(feasibility, presolved.reduction, presolving, afresh);
  std::ranges::move(found.attempts, std::back_inserter(answer.attempts));

  Solution &solution = answer.solution;
  if (found.solution.status == Status::Infeasible) {
    solution = std::move(found.solution);
    answer.report = std::move(found.report);
    answer.isInaccurate = found.isInaccurate;
  } else if (hasFeasiblePoint(found.report) && solution.status != Status::Failed) {
    solution.status = Status::Unbounded;
    solution.columns.value = std::move(found.solution.columns.value);
    solution.columns.matrices = std::move(found.solution.columns.matrices);
    solution.columns.partialMatrices = std::move(found.solution.columns.partialMatrices);
    solution.rows.value = std::move(found.solution.rows.value);
    answer.report = check(problem, solution, options.checking.tolerance);
  } else {
    return;
  }
  answer.claimed = solution.status;
  answer.cause.clear();
}

/// Presolve keeps only some optimum, so the solver may never have seen the user's point.
void preferStart(const Problem &problem, const DriverOptions &options, Answer &answer) {
  const Status status = answer.solution.status;
  if (options.start == nullptr ||
      !(status == Status::Limit || (status == Status::Optimal && problem.hasIntegers())))
    return;
  const std::vector<double> &x = options.start->columns.value;
  Solution start{status, problem.objectiveAt(x), {x}, {problem.multiply(x)}};
  CheckReport report = check(problem, start, options.checking.tolerance);
  const double gain = hasFeasiblePoint(answer.report)
                          ? sign(problem.sense) * (*answer.solution.objective - *start.objective)
                          : infinity;
  if (!hasFeasiblePoint(report) || gain <= report.tolerance * std::abs(*start.objective))
    return;
  if (const std::optional<double> bound = answer.report.bound())
    report.optimum[report.boundSide] = report.optimum.clamp(*bound);
  answer.solution = std::move(start);
  answer.report = std::move(report);
}

} // namespace

std::int64_t Answer::iterations() const {
  std::int64_t count = 0;
  for (const AttemptRecord &attempt : attempts)
    count += attempt.solver == solver ? attempt.effort.iterations : 0;
  return count;
}

Answer solve(const Problem &problem, const Reduction &reduction, const PresolveOptions &presolving,
             const DriverOptions &options) {
  const Stopwatch stopwatch;
  Answer answer = findAnswer(problem, reduction, presolving, options);
  // A solver also says this of an integer model that is only infeasible, and then has no ray.
  if (answer.claimed == Status::InfeasibleOrUnbounded &&
      (answer.solution.status != Status::Failed || problem.hasIntegers()))
    settleFeasibility(problem, presolving, options, answer);
  preferStart(problem, options, answer);
  if (options.matrixForm == MatrixForm::Full)
    formFullMatrices(answer.solution, problem.sense);
  answer.seconds = stopwatch.seconds();
  return answer;
}

} // namespace conepass::detail
