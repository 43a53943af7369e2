#include "conepass/runtime/driver/policy.hpp"

#include "conepass/ir/conic/standard_form.hpp"
#include "conepass/ir/transforms/cliques.hpp"
#include "conepass/runtime/driver/symptom.hpp"
#include "conepass/runtime/reformulation/equilibration.hpp"

namespace conepass::detail {
namespace {

/// What a remedy looks at.
struct Case {
  const Task &task;
  const History &history;
  /// The place of the trial to improve on.
  std::size_t place;

  [[nodiscard]] const Trial &trial() const { return history[place]; }
  /// A retry has the problem as it is.
  [[nodiscard]] Attempt attempt() const {
    Attempt plain = trial().attempt;
    plain.form = Form::AsIs;
    plain.isBet = false;
    return plain;
  }
  [[nodiscard]] const Problem &problem() const { return attempt().route.problem(task); }
  [[nodiscard]] bool endsAtVertex() const { return attempt().route.solver->endsAtVertex(); }
};

/// The simplex method scales well by itself, and the check sees all its mistakes. An integer model
/// has no such check, so it is first solved as its author wrote it.
bool wantsScaling(const Problem &problem, const Solver &solver) {
  constexpr double simplexSpread = 1e5;
  constexpr double otherSpread = 200;
  return !problem.hasIntegers() &&
         !isWellScaled(problem, solver.endsAtVertex() ? simplexSpread : otherSpread);
}

/// After an update, as the last time. Whoever takes the solver's word gets the original problem
/// untouched, as without conepass.
Attempt firstAttemptOn(const Task &task, const Route &route) {
  if (!route.isOnOriginal && task.isWarm(*route.solver))
    if (const std::optional<Presentation> &previous = task.options.warm->presentation)
      return {route, previous->scaling ? ScaledBy::PreviousSolve : ScaledBy::Nothing,
              previous->dropsFarBounds};
  if (task.options.takesSolversWord && (route.isOnOriginal || !task.isReduced()))
    return {route};
  return {route,
          wantsScaling(route.problem(task), *route.solver) ? ScaledBy::Data : ScaledBy::Nothing,
          !route.solver->endsAtVertex() || route.problem(task).hasIntegers()};
}

/// The first back end that takes the problem, has not had it, and has not died.
std::optional<Attempt> openRoute(const Task &task, const History &history, bool isOnOriginal,
                                 std::span<const Solver *const> solvers) {
  for (const Solver *solver : solvers) {
    const Route route{solver, isOnOriginal};
    if (solver->takes(route.problem(task)) && std::ranges::none_of(history, [&](const Trial &t) {
          return (t.attempt.route == route && t.attempt.form == Form::AsIs) ||
                 (t.attempt.route.solver == solver && t.shortfall == Shortfall::Unavailable);
        }))
      return firstAttemptOn(task, route);
  }
  return std::nullopt;
}

// The remedies. Each gives nothing where it does not apply.

std::optional<Attempt> resume(const Case &c) {
  Attempt next = c.attempt();
  next.isResumed = true;
  return next;
}

/// They may be what the point violates, or what stops the ray.
std::optional<Attempt> restoreBounds(const Case &c) {
  if (std::ranges::none_of(c.trial().record.reformulations,
                           [](std::string_view name) { return name.starts_with("drop-far"); }) ||
      (c.trial().record.status != Status::InfeasibleOrUnbounded &&
       errorOf(c.trial().answer.report, finding::feasibility) <= c.trial().answer.report.tolerance))
    return std::nullopt;
  Attempt next = c.attempt();
  next.dropsFarBounds = false;
  return next;
}

/// An LP's check asks for more digits than the other methods have, and for exact rays.
std::optional<Attempt> crossOver(const Case &c) {
  if (c.attempt().route.solver->method == Method::Simplex || c.problem().hasIntegers() ||
      c.problem().hasCones() || c.problem().isQuadratic() || c.task.options.takesSolversWord)
    return std::nullopt;
  return Attempt{
      c.attempt().route, c.attempt().scaledBy, false, c.attempt().shiftedTo, false, true};
}

/// A back end that fell short of its tolerance would stall at the same place again.
std::optional<Attempt> tighten(const Case &c) {
  if (c.trial().shortfall != Shortfall::None)
    return std::nullopt;
  Attempt next = c.attempt();
  next.isTight = true;
  next.isResumed = false;
  return next;
}

/// Iterative refinement, for as long as each round halves the error.
std::optional<Attempt> shiftToPoint(const Case &c) {
  constexpr int maxRounds = 3;
  const auto errorAt = [&](std::size_t k) { return c.history[k].answer.report.largestError(); };
  int round = 0;
  for (auto k = c.attempt().shiftedTo; k; k = c.history[*k].attempt.shiftedTo)
    ++round;
  if (round == maxRounds ||
      (round > 0 && !(2 * errorAt(c.place) < errorAt(*c.attempt().shiftedTo))) ||
      (!isOptimalPoint(c.trial().found) && hasOnlySymmetricCones(c.problem())))
    return std::nullopt;
  return Attempt{c.attempt().route,
                 c.attempt().scaledBy == ScaledBy::Point ? ScaledBy::Point : ScaledBy::Data,
                 !c.endsAtVertex(), c.place};
}

/// From a far origin, a first-order method drifts to points that are no better as an origin.
std::optional<Attempt> shiftToData(const Case &c) {
  if (c.attempt().route.solver->method != Method::FirstOrder ||
      c.attempt().scaledBy == ScaledBy::Nothing)
    return std::nullopt;
  return Attempt{.route = c.attempt().route, .scaledBy = ScaledBy::Data, .isShiftedToData = true};
}

/// The point shows better than the data how lopsided a cone is, and which costs are only penalties.
std::optional<Attempt> scaleByPoint(const Case &c) {
  if (c.problem().hasIntegers() || !isOptimalPoint(c.trial().found))
    return std::nullopt;
  return Attempt{c.attempt().route, ScaledBy::Point, true, c.attempt().shiftedTo};
}

/// Scaled if it was not, and the other way round; a continuous problem with all its bounds.
std::optional<Attempt> switchScaling(const Case &c) {
  const bool wasScaled = c.attempt().scaledBy == ScaledBy::Data;
  return Attempt{c.attempt().route, wasScaled ? ScaledBy::Nothing : ScaledBy::Data,
                 c.problem().hasIntegers() && c.attempt().dropsFarBounds, c.attempt().shiftedTo};
}

/// As the plain solver would get it.
std::optional<Attempt> untouch(const Case &c) { return Attempt{c.attempt().route}; }

/// A solver's own presolve is where extreme numbers do most harm.
std::optional<Attempt> avoidPresolve(const Case &c) {
  return Attempt{.route = {c.attempt().route.solver, c.task.options.polish && c.task.isReduced()},
                 .dropsFarBounds = c.attempt().dropsFarBounds,
                 .solverPresolves = false};
}

std::optional<Attempt> nextBackEnd(const Case &c) {
  return openRoute(c.task, c.history, false, c.task.strategy.solvers);
}

/// A first-order method that has come near goes on from there.
std::optional<Attempt> raiseBet(const Case &c) {
  Attempt next = c.trial().attempt;
  next.isTight = true;
  return next.isBet && next.form == Form::AsIs ? std::optional(next) : std::nullopt;
}

std::optional<Attempt> giveUpBet(const Case &c) {
  return c.trial().attempt.isBet ? nextBackEnd(c) : std::nullopt;
}

/// Without an interior, a solver can be wrong on the original and still pass the check. And a
/// matrix that was split into cliques is far dearer whole.
std::optional<Attempt> nextBackEndBeforeOriginal(const Case &c) {
  const bool isOriginalWorse = c.task.reduction.log.contains<DecomposeCone>() ||
                               (c.task.problem.hasCones() && restrictsFaces(c.task.reduction));
  return isOriginalWorse ? nextBackEnd(c) : std::nullopt;
}

/// By a back end that has had the reduced problem, and can afford the original.
std::optional<Attempt> polish(const Case &c) {
  if (!c.task.options.polish || !c.task.isReduced())
    return std::nullopt;
  const Structure structure(c.task.problem);
  std::vector<const Solver *> solvers;
  for (const Trial &trial : c.history)
    if (const Solver *solver = trial.attempt.route.solver;
        c.task.strategy.solvers.size() == 1 || solver->cost(structure) < infinity)
      solvers.push_back(solver);
  return openRoute(c.task, c.history, true, solvers);
}

class Symptoms {
public:
  constexpr Symptoms(std::initializer_list<Symptom> list) {
    for (const Symptom symptom : list)
      bits |= bitOf(symptom);
  }
  [[nodiscard]] constexpr bool contains(Symptom symptom) const {
    return (bits & bitOf(symptom)) != 0;
  }

private:
  static constexpr unsigned bitOf(Symptom symptom) { return 1U << static_cast<unsigned>(symptom); }
  unsigned bits = 0;
};

struct PolicyRow {
  std::string_view remedy;
  std::optional<Attempt> (*propose)(const Case &);
  Symptoms symptoms;
};

using enum Symptom;
constexpr Symptoms anyFailure{IllConditioned, Inexact,  NoProof,    NearProof,
                              Stalled,        NoAnswer, Unavailable};

/// The first row that lists the symptom, and proposes something new, gives the next attempt.
constexpr std::array policy{
    PolicyRow{"tighter trial", raiseBet, {Inexact}},
    PolicyRow{"safe choice", giveUpBet, anyFailure},
    PolicyRow{"resume", resume, {Unfinished}},
    PolicyRow{"all bounds", restoreBounds, {Inexact, NoProof}},
    PolicyRow{"crossover", crossOver, {Inexact, NoProof, NoAnswer}},
    PolicyRow{"tighter tolerance", tighten, {Inexact, RoughVertex, IllConditioned, NoProof}},
    PolicyRow{"shift to the data", shiftToData, {Inexact}},
    PolicyRow{"shift",
              shiftToPoint,
              {Inexact, RoughVertex, Coarse, NearZero, IllConditioned, NoProof, NoAnswer}},
    PolicyRow{"scaling by the point", scaleByPoint, {Inexact, NearZero}},
    PolicyRow{"other scaling",
              switchScaling,
              {Inexact, RoughVertex, IllConditioned, Unconfirmed, NoProof, Stalled, NoAnswer}},
    PolicyRow{"no reformulation", untouch, {IllConditioned, Inexact, NoProof, NoAnswer}},
    PolicyRow{"original problem", polish, {Unconfirmed}},
    PolicyRow{"no presolve", avoidPresolve, {Unconfirmed}},
    PolicyRow{"next back end", nextBackEndBeforeOriginal, anyFailure},
    PolicyRow{"original problem", polish, anyFailure},
    PolicyRow{"next back end", nextBackEnd, anyFailure},
};

/// Retries together may take a few times as long as the first attempt that made a claim. An integer
/// optimum that passes is only worth a brief second look. The first attempt on the original problem
/// is exempt, since that is what the user would pay without conepass.
Budget budgetFor(const Case &c, const Attempt &attempt) {
  constexpr double multiple = 3;
  constexpr double leastSeconds = 3;
  constexpr double secondLookSeconds = 0.25;
  constexpr std::int64_t leastIterations = 5000;
  if (attempt.isBet)
    return {c.task.strategy.trialSeconds.value_or(0) - c.trial().seconds()};
  const auto first = std::ranges::find_if(c.history, [](const Trial &trial) {
    return trial.record.status != Status::Failed && trial.record.symptom != Unfinished &&
           (!trial.attempt.isBet || trial.answer.report.passes());
  });
  const bool isFirstOnOriginal =
      attempt.route.isOnOriginal &&
      std::ranges::none_of(c.history, [](const Trial &t) { return t.attempt.route.isOnOriginal; });
  const bool isSecondLook =
      c.trial().record.symptom == Unconfirmed && isOptimalPoint(c.trial().found);
  if (first == c.history.end() || (isFirstOnOriginal && !isSecondLook))
    return {};
  Budget budget{std::max(multiple * first->seconds(), leastSeconds)};
  if (isSecondLook)
    budget.seconds = first->seconds() < secondLookSeconds ? secondLookSeconds : 0;
  for (const Trial &trial : std::ranges::subrange(first + 1, c.history.end()))
    budget.seconds -= trial.seconds();
  if (c.task.options.takesSolversWord && attempt.route.solver->method == Method::FirstOrder)
    budget.iterations = first->record.symptom == Stalled
                            ? leastIterations
                            : std::max(first->record.effort.iterations, leastIterations);
  return budget;
}

std::optional<Plan> planFirst(const Task &task) {
  const Strategy &strategy = task.strategy;
  const Solver *solver = strategy.first.solver;
  if (solver == nullptr)
    return std::nullopt;
  Attempt first =
      strategy.first.form == Form::AsIs ? firstAttemptOn(task, {solver}) : Attempt{{solver}};
  if (strategy.first.form == Form::Dual && wantsScaling(strategy.dual->reduction.reduced, *solver))
    first.scaledBy = ScaledBy::Data;
  first.form = strategy.first.form;
  first.isBet = first.form != Form::AsIs || strategy.trialSeconds;
  // Now and then a reduction sends a first-order method after a certificate that does not exist. It
  // would take all its iterations to come back, while the user counts them against the plain
  // solver's.
  constexpr std::int64_t iterationsUntilLook = 2000;
  const bool needsLook = task.options.takesSolversWord && task.isReduced() && !first.isBet &&
                         solver->method == Method::FirstOrder;
  return Plan{"first attempt", first, std::nullopt,
              needsLook ? Budget{.iterations = iterationsUntilLook, .isLook = true}
                        : Budget{strategy.trialSeconds.value_or(infinity)}};
}

} // namespace

std::optional<Plan> planNext(const Task &task, const History &history) {
  if (history.empty())
    return planFirst(task);
  if (task.isStopped() || history.back().record.symptom == Stopped)
    return std::nullopt;
  // Until an answer can be trusted, each route improves on its own best.
  const Sense sense = task.problem.sense;
  std::size_t place = findBest(history, sense, [](const Trial &) { return true; });
  if (anyFailure.contains(history[place].record.symptom) || !history[place].answer.report.passes())
    place = history.back().shortfall == Shortfall::Unavailable
                ? history.size() - 1
                : findBest(history, sense, [&](const Trial &trial) {
                    return trial.attempt.route == history.back().attempt.route &&
                           trial.attempt.isBet == history.back().attempt.isBet;
                  });

  const Case c{task, history, place};
  for (const auto &[remedy, propose, symptoms] : policy) {
    const std::optional<Attempt> attempt =
        symptoms.contains(c.trial().record.symptom) ? propose(c) : std::nullopt;
    if (!attempt || std::ranges::count(history, *attempt, &Trial::attempt) > 0)
      continue;
    if (const Budget budget = budgetFor(c, *attempt); budget.seconds > 0)
      return Plan{remedy, *attempt,
                  attempt->route == c.attempt().route ? std::optional(place) : std::nullopt,
                  budget};
  }
  return std::nullopt;
}

bool isPlain(const Task &task, const Trial &trial) {
  return (trial.attempt.route.isOnOriginal || !task.isReduced()) &&
         trial.attempt == Attempt{trial.attempt.route};
}

} // namespace conepass::detail
