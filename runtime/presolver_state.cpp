#include "conepass/runtime/presolver_state.hpp"

#include "conepass/ir/noise_rows.hpp"
#include "conepass/ir/support/threads.hpp"
#include "conepass/ir/tolerances.hpp"
#include "conepass/runtime/arrays.hpp"
#include "conepass/runtime/builtin/levels.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

void requireProtectable(std::string_view what, std::span<const Index> chosen, const NameList &names,
                        std::span<const ConeBlock> cones) {
  std::vector<bool> isInCone(chosen.empty() ? 0 : names.size());
  for (const ConeBlock &cone : chosen.empty() ? cones.first(0) : cones)
    for (const ConeMember &member : cone.members)
      isInCone[member.index] = true;
  for (const Index k : chosen) {
    if (k < 0 || k >= names.size())
      throw Error(fmt::format("cannot protect {} {}: there is none", what, k));
    if (isInCone[k])
      throw Error(fmt::format("cannot protect {} '{}': it lies in a cone", what, names[k]));
  }
}

void requireWithin(std::string_view what, std::span<const Index> places, Index count) {
  for (const Index k : places)
    if (k < 0 || k >= count)
      throw Error(fmt::format("{} {} cannot change: there is none", what, k));
}

/// Swaps the values that are given with those of `problem`, after making sure that all of them fit.
void swapValues(Problem &problem, NewValues &values) {
  const std::array parts{std::tuple("costs", &problem.cost, &values.cost),
                         std::tuple("lower bounds", &problem.columnLower, &values.columnLower),
                         std::tuple("upper bounds", &problem.columnUpper, &values.columnUpper),
                         std::tuple("lower sides", &problem.rowLower, &values.rowLower),
                         std::tuple("upper sides", &problem.rowUpper, &values.rowUpper)};
  for (const auto &[what, old, given] : parts)
    if (!given->empty() && given->size() != old->size())
      throw Error(fmt::format("the update has {} {}, but the problem has {}", given->size(), what,
                              old->size()));
  for (const auto &[what, old, given] : parts)
    if (!given->empty())
      old->swap(*given);
  if (values.offset)
    std::swap(problem.offset, *values.offset);
}

/// Without its matrices and names.
Problem valuesOf(const Problem &problem) {
  return {.offset = problem.offset,
          .cost = problem.cost,
          .columnLower = problem.columnLower,
          .columnUpper = problem.columnUpper,
          .rowLower = problem.rowLower,
          .rowUpper = problem.rowUpper};
}

} // namespace

PresolverState::PresolverState(Problem problem, PresolveSettings given, const Catalog &catalog)
    : settings(std::move(given)), solvers(catalog.solvers) {
  load(std::move(problem));
  requireProtectable("row", settings.protectedRows, original.rowNames, original.rowCones);
  requireProtectable("column", settings.protectedColumns, original.columnNames,
                     original.columnCones);
  requireWithin("the cost of column", settings.changing.costs, original.numColumns());
  requireWithin("the bounds of column", settings.changing.bounds, original.numColumns());
  requireWithin("the sides of row", settings.changing.sides, original.numRows());

  std::vector<std::string> disabled = settings.disabled;
  for (const PassKind &kind : catalog.passes)
    if (settings.keepFeasibleSet && kind.info.preserves != Preserves::FeasibleSet)
      disabled.emplace_back(kind.info.name);
  const Target target = parseTarget(settings.target, solvers);
  options = {.pipeline = choosePipeline(settings.passes, settings.level, disabled, catalog, target),
             .basis = settings.basis,
             .dropsSmallGain = !settings.passes && prefersOriginal(target)};
}

PresolverState::PresolverState(Problem problem, const PresolverState &like, bool basis)
    : settings{.threads = like.settings.threads, .quadratic = true},
      options{.pipeline = like.options.pipeline, .basis = basis}, solvers(like.solvers),
      original(std::move(problem)) {}

Presolver PresolverState::prepare(Problem problem, const PresolveSettings &settings,
                                  const Catalog &catalog) {
  return Presolver(std::make_unique<PresolverState>(std::move(problem), settings, catalog));
}

/// Returns the problem before.
Problem PresolverState::load(Problem problem) {
  const auto isNoise = [](double value) { return std::abs(value) < tolerance::noise; };
  if (std::ranges::any_of(problem.matrix.value, isNoise))
    withNoise = problem;
  emptyNoiseRows(problem, settings.warn);
  return std::exchange(original, std::move(problem));
}

void PresolverState::presolve(std::vector<Instrumentation *> instruments) {
  const ThreadLimit threadLimit(settings.threads);
  const Stopwatch stopwatch;
  warm.presentation.reset();
  warm.structure.reset();
  PresolveOptions limited = options;
  limited.instruments = std::move(instruments);
  limited.shouldStop = [&] {
    return stopwatch.seconds() >= settings.timeLimit ||
           (settings.shouldStop && settings.shouldStop());
  };
  const Protection protection{settings.protectedRows, settings.protectedColumns};

  parametrization.reset();
  if (const auto &[costs, bounds, sides] = settings.changing;
      !costs.empty() || !bounds.empty() || !sides.empty()) {
    Parametrization lifted(original, settings.changing, protection);
    limited.protection = lifted.protection();
    presolved = detail::presolve(lifted.problem(), limited);
    // A proof holds for some values only.
    if (!presolved.reduction.verdict) {
      lifted.detach(presolved.reduction);
      lifted.substitute(original, presolved.reduction);
      parametrization = std::move(lifted);
    }
  }
  if (!parametrization) {
    limited.protection = protection;
    presolved = detail::presolve(original, limited);
  }
  presolved.statistics.seconds = stopwatch.seconds();
  showReduced();
}

void PresolverState::showReduced() {
  const Problem &reduced = presolved.reduction.reduced;
  coneForm.reset();
  if (reduced.isQuadratic() && !settings.quadratic && !original.isQuadratic())
    coneForm.emplace(reduced);
}

bool PresolverState::update(NewValues values) {
  const Problem before = valuesOf(original);
  Problem &given = withNoise ? *withNoise : original;
  swapValues(given, values);
  try {
    verifyValues(given);
  } catch (const Error &) {
    swapValues(given, values);
    throw;
  }
  const bool keepsMatrix = !withNoise || load(*withNoise).matrix == original.matrix;
  if (keepsMatrix && valuesOf(original) == before)
    return true;
  if (!keepsMatrix || !parametrization || !parametrization->covers(before, original)) {
    presolve();
    return false;
  }
  parametrization->substitute(original, presolved.reduction);
  showReduced();
  return true;
}

Solution PresolverState::crush(const Solution &start) const {
  requireFits(original, start);
  return parametrization ? parametrization->crush(original, presolved.reduction, start)
                         : detail::crush(original, presolved.reduction, start);
}

/// A solver's options speak of the whole problem as it is, and so do a start and a warm workspace.
Freedom PresolverState::freedomFor(const SolveSettings &solving, bool optionsSuitParts) const {
  const bool hasOptions = !solving.options.empty();
  const bool isCold = !parametrization && !solving.start && !hasOptions;
  return {.splits = (!hasOptions || optionsSuitParts) && (isCold || original.hasIntegers()),
          .races = isCold,
          .dualizes = isCold ? solving.dualize : solving.dualize.value_or(false),
          .solvesAgain = parametrization || solving.start,
          .threads = settings.threads > 0 ? std::min(settings.threads, availableThreads())
                                          : availableThreads()};
}

Answer PresolverState::solve(const SolveSettings &solving, DriverOptions driving) const {
  if (!(solving.gap >= 0))
    throw Error(fmt::format("the gap cannot be {}", solving.gap));
  const Reduction &reduction = presolved.reduction;
  if (driving.solvers.empty() && !(solving.solver.empty() && solving.options.empty())) {
    const Problem none;
    const Problem &left = reduction.verdict ? none : reduction.reduced;
    driving.solvers = chooseSolvers(solving.solver, left, solvers, solving.options);
  }
  if (solving.dualize == true && original.hasIntegers())
    throw Error("a problem with integer columns has no dual; --relax drops the integrality");
  driving.freedom = freedomFor(solving, driving.freedom.splits);
  driving.polish = solving.polish;
  driving.addedSolvers = solvers;
  driving.control = {.gap = solving.gap,
                     .options = solving.options,
                     .verbose = solving.verbose,
                     .onProgress = solving.onProgress};
  // A solver of integer models gives way if presolve has left no integers.
  if (const Solver *first = driving.solvers.empty() ? nullptr : driving.solvers.front();
      first != nullptr &&
      (solving.solver.empty() ? !std::ranges::all_of(solving.options, first->takesOption)
                              : first->name != solving.solver))
    driving.control.options = {};
  const std::unique_lock turn(warmMutex, std::try_to_lock);
  driving.warm = turn ? &warm : nullptr;
  Solution reducedStart;
  if (const std::optional<Solution> &start = turn && !solving.start ? warm.point : solving.start) {
    if (std::ssize(start->columns.value) != original.numColumns() ||
        !std::ranges::all_of(start->columns.value, [](double x) { return std::isfinite(x); }))
      throw Error("the start needs a finite value for each column");
    driving.start = &*start;
    driving.reducedStart = &(reducedStart = crush(*start));
  }

  const Stopwatch stopwatch;
  PresolveOptions timed = options;
  timed.secondsLeft = [&] { return solving.timeLimit - stopwatch.seconds(); };
  if (solving.shouldStop || solving.timeLimit < infinity)
    timed.shouldStop = [&] {
      return timed.secondsLeft() <= 0 || (solving.shouldStop && solving.shouldStop());
    };
  Answer answer = detail::solve(original, reduction, timed, driving);
  if (turn && original.hasIntegers() && hasFeasiblePoint(answer.report))
    warm.point = {.columns = {answer.solution.columns.value}};
  return answer;
}

} // namespace conepass::detail
