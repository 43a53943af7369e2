#include "conepass/runtime/driver/symptom.hpp"

#include "conepass/ir/check/error_scale.hpp"
#include "conepass/ir/conic/standard_form.hpp"
#include "conepass/ir/tolerances.hpp"
#include "conepass/runtime/reformulation/equilibration.hpp"

namespace conepass::detail {
namespace {

/// Whether a multiplier presses on an infinite bound by more than a solver would let it in the
/// user's units. Scaling a large objective down hides that from the solver.
bool hasWrongSign(const Problem &problem, const Solution &solution) {
  if (problem.isQuadratic() || !hasDuals(problem, solution))
    return false;
  const Variables variables(problem);
  const Sums sums = variables.extendDual(solution.rows.dual);
  double rounding = 0;
  for (const double cost : problem.cost)
    rounding = std::max(rounding, std::numeric_limits<double>::epsilon() * std::abs(cost));
  for (Index v = 0; v < variables.count; ++v) {
    const bool isColumn = variables.isColumn(v);
    const double multiplier = isColumn ? solution.columns.dual[v] : sums.value[v];
    const double size = 1 + (isColumn ? std::abs(problem.cost[v]) + sums.terms[v] : 0);
    if (!variables.bounds(v).isFinite(pressedSide(sign(problem.sense) * multiplier)) &&
        std::abs(multiplier) > linearCheckTolerance * size + rounding)
      return true;
  }
  return false;
}

/// An exponential or a tiny side can put the optimum far below what a solver takes for zero.
bool isNearZero(const Problem &problem, const CheckedAnswer &answer, double addedConstant) {
  constexpr double tinySide = 1e-4;
  const CheckReport &report = answer.report;
  const auto isTiny = [](double side) {
    return tolerance::noise < std::abs(side) && std::abs(side) < tinySide;
  };
  return report.gap >
             report.tolerance * std::abs(answer.solution.objective.value_or(0) + addedConstant) &&
         (!hasOnlySymmetricCones(problem) || std::ranges::any_of(problem.rowLower, isTiny) ||
          std::ranges::any_of(problem.rowUpper, isTiny));
}

/// The solver took the gap for rounding beside its objective, but a constant cancels most of that.
bool hidesGap(const Problem &problem, const CheckedAnswer &answer, double addedConstant) {
  constexpr double solversRounding = 1e-8;
  const double objective = answer.solution.objective.value_or(0);
  const double gap = std::abs(objective - answer.report.bound().value_or(objective));
  return gap > answer.report.tolerance * (1 + std::abs(objective + addedConstant)) &&
         gap < solversRounding * std::abs(objective - problem.offset);
}

Symptom findDoubt(const Task &task, const Trial &trial) {
  const Problem &problem = task.problem;
  const CheckedAnswer &answer = trial.answer;
  const bool hasPoint = isOptimalPoint(answer.solution) && !trial.found.columns.value.empty();
  const bool isCoarsePoint =
      hasPoint && isCoarse(problem, answer.solution, answer.report.tolerance);
  if (problem.hasIntegers() && hasPoint &&
      hidesGap(problem, answer, task.options.checking.addedConstant))
    return Symptom::Coarse;
  if (problem.hasIntegers() && !isCoarsePoint)
    return !answer.report.proves() && hasExtremeNumbers(trial.attempt.route.problem(task))
               ? Symptom::Unconfirmed
               : Symptom::None;
  if (!hasPoint)
    return Symptom::None;
  const bool isVertex = !problem.hasIntegers() &&
                        (trial.attempt.isCrossover || trial.attempt.route.solver->endsAtVertex());
  constexpr double vertexError = 1e-9;
  if (isVertex &&
      (errorOf(answer.report, finding::dualSign) > vertexError ||
       hasWrongSign(problem, answer.solution) || isRough(problem, answer.solution.columns.value)))
    return Symptom::RoughVertex;
  if (!isVertex && !problem.hasIntegers() &&
      isIllConditioned(trial.attempt.route.problem(task), trial.found, answer.report.tolerance))
    return Symptom::IllConditioned;
  if (isCoarsePoint)
    return Symptom::Coarse;
  return !isVertex && isNearZero(problem, answer, task.options.checking.addedConstant)
             ? Symptom::NearZero
             : Symptom::None;
}

bool isNearProof(const Problem &problem, const CheckedAnswer &answer) {
  return answer.solution.status == Status::Infeasible && !answer.report.findings.empty() &&
         answer.report.findings.front().error < linearCheckTolerance && hasMatrixCone(problem);
}

} // namespace

bool hasExtremeNumbers(const Problem &problem) {
  constexpr double spread = 1e5;
  return !isWellScaled(problem, spread) || std::ranges::any_of(problem.matrix.value, [](double a) {
    return std::abs(a) * spread < 1;
  });
}

std::string_view toString(Symptom symptom) {
  constexpr std::array<std::string_view, 15> names{
      "none",        "rough vertex", "coarse",      "near zero",  "ill-conditioned",
      "unconfirmed", "inexact",      "no proof",    "near proof", "unfinished",
      "stalled",     "no answer",    "unavailable", "stopped",    "outrun"};
  return names.at(static_cast<std::size_t>(symptom));
}

bool isCoarse(const Problem &problem, const Solution &solution, double tolerance) {
  constexpr double largeTerms = 1e4;
  const Variables variables(problem);
  const Sums sums = variables.extendPrimal(solution.columns.value);
  const auto isLarge = [&](Index v) { return sums.terms[v] >= largeTerms; };
  const auto unitOf = [&](Index v) { return 1 + roundingShare * sums.terms[v]; };
  for (Index v = 0; v < variables.count; ++v)
    if (isLarge(v) &&
        std::abs(sums.value[v] - variables.bounds(v).clamp(sums.value[v])) > tolerance * unitOf(v))
      return true;
  return std::ranges::any_of(variables.cones(), [&](const PlacedCone &cone) {
    const auto hasLargeTerms = [&](ConeMember member) {
      return isLarge(cone.shift + member.index);
    };
    const auto entryOf = [&](Index v) { return sums.value[v] - variables.coneConstant(v); };
    return cone.onRows && std::ranges::any_of(cone.block->members, hasLargeTerms) &&
           measureMiss(
               cone, {cone, ConeSide::Primal, OpenEntries::ofPoint(solution.columns), entryOf},
               [&](Index v) {
                 return unitOf(v) + std::abs(entryOf(v));
               }).relative > tolerance;
  });
}

bool isRough(const Problem &problem, std::vector<double> x) {
  constexpr double leastMeant = 1e-6;
  for (const Index j : problem.columns())
    x[j] = problem.columnBounds(j).clamp(x[j]);
  const Variables variables(problem);
  const Sums sums = variables.extendPrimal(x);
  std::ranges::replace_if(x, [](double value) { return std::abs(value) < leastMeant; }, 0);
  const std::vector<double> meant = variables.extendPrimal(x).terms;
  for (Index v = variables.numColumns; v < variables.count; ++v) {
    const double side = variables.bounds(v).clamp(sums.value[v]);
    if (std::abs(side) + meant[v] > tolerance::noise &&
        std::abs(sums.value[v] - side) > linearCheckTolerance * (std::abs(side) + sums.terms[v]))
      return true;
  }
  return false;
}

Symptom diagnose(const Task &task, const Trial &trial, const Budget &budget) {
  const Status status = trial.answer.solution.status;
  if (trial.answer.report.passes())
    return findDoubt(task, trial);
  if (status == Status::Limit) {
    if (budget.isLook && !task.isStopped() && trial.shortfall == Shortfall::OwnLimit)
      return Symptom::Unfinished;
    const bool isOverBudget =
        trial.record.effort.seconds >= budget.seconds ||
        (budget.iterations && trial.record.effort.iterations >= *budget.iterations);
    return !task.isStopped() && (isOverBudget || trial.shortfall == Shortfall::OwnLimit)
               ? Symptom::Stalled
               : Symptom::Stopped;
  }
  if (status == Status::Failed)
    return trial.shortfall == Shortfall::Unavailable ? Symptom::Unavailable : Symptom::NoAnswer;
  if (status == Status::Optimal)
    return Symptom::Inexact;
  return task.options.takesSolversWord && isNearProof(task.problem, trial.answer)
             ? Symptom::NearProof
             : Symptom::NoProof;
}

/// A point that passes refutes a verdict without a proof. Of two such points the errors say
/// nothing, so the objective decides. Among answers that fail, a point is better than a ray or
/// nothing.
bool isBetter(const Trial &trial, const Trial &other, Sense sense) {
  const auto rank = [&](const Trial &t) {
    const auto &[solution, report] = t.answer;
    const bool passes = report.passes();
    const bool isUnproved =
        passes && (!report.proves() || t.record.symptom == Symptom::IllConditioned);
    const bool hasValue = isUnproved && solution.objective;
    return std::tuple(!passes, isUnproved, isUnproved && t.record.symptom == Symptom::Coarse,
                      isUnproved && !hasValue, hasValue ? sign(sense) * *solution.objective : 0,
                      passes ? t.record.symptom != Symptom::None : !isOptimalPoint(solution),
                      solution.status == Status::Failed, t.record.symptom == Symptom::Unfinished,
                      report.largestError());
  };
  return rank(trial) < rank(other);
}

} // namespace conepass::detail
