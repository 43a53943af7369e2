#include "conepass/runtime/python/presolvers.hpp"

#include "conepass/runtime/diagnosis/families.hpp"
#include "conepass/runtime/diagnosis/follow_up.hpp"
#include "conepass/runtime/io/stats_file.hpp"
#include "conepass/runtime/presolver_state.hpp"
#include "conepass/runtime/python/back_ends.hpp"
#include "conepass/runtime/python/long_work.hpp"
#include "conepass/runtime/python/scs_problem.hpp"
#include "conepass/runtime/solvers/choice.hpp"

namespace conepass::detail {
namespace {

PresolveSettings toSettings(const nb::dict &options) {
  return {.level = nb::cast<int>(options["level"]),
          .passes = nb::cast<std::optional<std::string>>(options["passes"]),
          .disabled = nb::cast<std::vector<std::string>>(options["disable"]),
          .basis = nb::cast<bool>(options["basis"]),
          .timeLimit = nb::cast<double>(options["time_limit"]),
          .threads = nb::cast<int>(options["threads"]),
          .protectedRows = toVector<Index>(options["protect_rows"]),
          .protectedColumns = toVector<Index>(options["protect_columns"]),
          .keepFeasibleSet = nb::cast<bool>(options["keep_feasible_set"]),
          .quadratic = nb::cast<bool>(options["quadratic"]),
          .target = nb::cast<std::string>(options["target"]),
          .changing = {toVector<Index>(options["changing_costs"]),
                       toVector<Index>(options["changing_bounds"]),
                       toVector<Index>(options["changing_sides"])}};
}

/// Runs `work` with callbacks in `settings` that are good only until it returns.
auto watched(PresolveSettings &settings, const nb::callable &warn, const auto &work) {
  SignalWatch signals;
  std::vector<std::string> warnings;
  settings.warn = [&](const std::string &text) { warnings.push_back(text); };
  settings.shouldStop = [&] { return signals.shouldStop(); };
  auto result = unlocked(work);
  signals.raiseIfStopped();
  for (const std::string &text : warnings)
    warn(toText(text));
  return result;
}

Presolver presolveWith(Problem problem, PresolveSettings settings, const Catalog &catalog,
                       const nb::callable &warn) {
  return watched(settings, warn, [&] { return Presolver(std::move(problem), settings, catalog); });
}

bool updateWith(Presolver &presolver, NewValues values, const nb::callable &warn) {
  return watched(PresolverState::of(presolver).settings, warn,
                 [&] { return presolver.update(std::move(values)); });
}

SolveSettings toSolveSettings(const nb::dict &options, SignalWatch &signals) {
  SolveSettings settings{.solver = nb::cast<std::string>(options["solver"]),
                         .polish = nb::cast<bool>(options["polish"]),
                         .timeLimit = nb::cast<double>(options["time_limit"]),
                         .shouldStop = [&] { return signals.shouldStop(); },
                         .gap = nb::cast<double>(options["gap"]),
                         .verbose = nb::cast<bool>(options["verbose"]),
                         .dualize = nb::cast<std::optional<bool>>(options["dualize"])};
  for (const auto [name, value] : nb::cast<nb::dict>(options["options"]))
    settings.options.push_back({nb::cast<std::string>(name), nb::cast<std::string>(value)});
  if (!options["start"].is_none())
    settings.start = toSolution(nb::cast<nb::dict>(options["start"]));
  return settings;
}

Answer solveWith(const Presolver &presolver, const SolveSettings &settings,
                 const SignalWatch &signals, const DriverOptions &driving = {}) {
  Answer answer = unlocked([&] { return PresolverState::of(presolver).solve(settings, driving); });
  signals.raiseIfStopped();
  return answer;
}

FollowUp toFollowUp(const nb::dict &options, const Problem &problem) {
  FollowUp followUp{nb::cast<bool>(options["ranging"]), nb::cast<bool>(options["prices"])};
  if (!options["elastic_rows"].is_none()) {
    followUp.elasticRows =
        findRows(problem, nb::cast<std::vector<std::string>>(options["elastic_names"]));
    std::ranges::copy(toVector<Index>(options["elastic_rows"]),
                      std::back_inserter(*followUp.elasticRows));
  }
  followUp.verify(problem);
  return followUp;
}

nb::object toArrayOfEnds(const std::vector<Interval> &ranges) {
  std::vector<double> ends;
  for (const Interval range : ranges)
    ends.insert(ends.end(), {range.lower, range.upper});
  return toArray(std::move(ends));
}

/// Each member is a tuple of its kind, index, side, shortfall, name and family.
nb::dict conflictOf(const Presolver &presolver, double timeLimit) {
  SignalWatch signals;
  const Conflict conflict = unlocked([&] {
    return findConflict(
        presolver, {.timeLimit = timeLimit, .shouldStop = [&] { return signals.shouldStop(); }});
  });
  signals.raiseIfStopped();
  nb::list members;
  for (const Conflict::Member &member : conflict.members) {
    const std::string_view name = nameOf(presolver.original(), member);
    members.append(nb::make_tuple(static_cast<int>(member.kind), member.index, indexOf(member.side),
                                  member.shortfall, toText(name), toText(familyOf(name))));
  }
  nb::dict result;
  result["status"] = static_cast<int>(conflict.status);
  result["members"] = members;
  result["is_irreducible"] = conflict.isIrreducible;
  result["problem"] = toDict(conflict.problem);
  result["cause"] = toText(conflict.cause);
  return result;
}

std::string statisticsOf(const Presolver &presolver, const Answer &answer) {
  return printStats(presolver.original(), PresolverState::of(presolver).presolved, &answer, 0,
                    &presolver.reduced());
}

nb::dict withReport(const Solution &solution, const CheckReport &report) {
  nb::dict result = toDict(solution);
  result["report"] = toDict(report);
  return result;
}

void bindGeneral(nb::module_ &module) {
  nb::class_<Presolver>(module, "Presolver")
      .def("__init__",
           [](Presolver *presolver, const nb::dict &given, const nb::dict &options,
              const nb::callable &warn) {
             new (presolver) Presolver(
                 presolveWith(toProblem(given), toSettings(options), pythonCatalog(), warn));
           })
      .def("update",
           [](Presolver &presolver, const nb::dict &given, const nb::callable &warn) {
             return updateWith(
                 presolver,
                 {toVector<double>(given["cost"]), toVector<double>(given["column_lower"]),
                  toVector<double>(given["column_upper"]), toVector<double>(given["row_lower"]),
                  toVector<double>(given["row_upper"]),
                  nb::cast<std::optional<double>>(given["offset"])},
                 warn);
           })
      .def("reduced", [](const Presolver &presolver) { return toDict(presolver.reduced()); })
      .def("verdict",
           [](const Presolver &presolver) {
             return presolver.verdict() ? std::optional(toDict(*presolver.verdict()))
                                        : std::nullopt;
           })
      .def("statistics", &Presolver::statistics)
      .def("maps",
           [](const Presolver &presolver) {
             return nb::make_tuple(
                 toArray(presolver.rowOrigins()), toArray(presolver.columnOrigins()),
                 toArray(presolver.rowPositions()), toArray(presolver.columnPositions()));
           })
      .def("postsolve",
           [](const Presolver &presolver, const nb::dict &given) {
             Solution answer = toSolution(given);
             const CheckedSolution checked =
                 unlocked([&] { return presolver.postsolveChecked(std::move(answer)); });
             return withReport(checked.solution, checked.report);
           })
      .def("warm_start",
           [](const Presolver &presolver, const nb::dict &start) {
             return toDict(presolver.warmStart(toSolution(start)));
           })
      .def("conflict", conflictOf)
      .def("solve",
           [](const Presolver &presolver, const nb::dict &options, const nb::callable &warn) {
             SignalWatch signals;
             const SolveSettings settings = toSolveSettings(options, signals);
             const FollowUp followUp = toFollowUp(options, presolver.original());
             Answer answer = solveWith(presolver, settings, signals);
             std::string warning;
             Sensitivity sensitivity = unlocked([&] {
               return followUp.apply(presolver, settings, answer,
                                     [&](const std::string &text) { warning = text; });
             });
             signals.raiseIfStopped();
             if (!warning.empty())
               warn(toText(warning));
             nb::dict result = withReport(answer.solution, answer.report);
             result["cost_range"] = toArrayOfEnds(sensitivity.costRanges);
             result["side_range"] = toArrayOfEnds(sensitivity.sideRanges);
             result["violation"] = toArray(std::move(sensitivity.violations));
             result["cause"] = toText(answer.cause);
             // A sweep seldom reads them, and printing them takes as long as a small solve.
             answer.solution.columns = answer.solution.rows = {};
             result["statistics"] = nb::cpp_function([&presolver, answer = std::move(answer)] {
               return statisticsOf(presolver, answer);
             });
             return result;
           });
}

/// A Presolver that is asked and answers in the form of SCS.
class ScsPresolver {
public:
  ScsPresolver(const nb::dict &data, const nb::dict &options, const nb::callable &warn)
      : source(toConicData(data), toVector<Index>(options["changing_sides"])),
        presolver(presolveWith(problemOf(data), settingsOf(options),
                               pythonCatalog(!nb::cast<std::string>(options["target"]).empty()),
                               warn)) {}

  /// Nothing if more has changed than b and c. Otherwise whether the reduction was kept.
  std::optional<bool> update(const nb::dict &data, const nb::callable &warn) {
    std::optional<NewValues> values = source.update(toConicData(data));
    if (!values)
      return std::nullopt;
    return updateWith(presolver, std::move(*values), warn);
  }

  /// Takes over the solver's workspace, which may hold a good start; or with null, drops it.
  void inherit(const ScsPresolver *earlier) {
    WarmState warm = earlier != nullptr ? PresolverState::of(earlier->presolver).warm : WarmState();
    warm.presentation.reset();
    warm.structure.reset();
    if (warm.point && warm.point->columns.value.size() != presolver.original().cost.size())
      warm.point.reset();
    PresolverState::of(presolver).warm = std::move(warm);
  }

  void write(const std::string &path, const WarningHandler &warn) const {
    writeProblem(path, presolver.original(), warn);
  }

  nb::dict solve(const nb::dict &options) {
    const PresolverState &state = PresolverState::of(presolver);
    const auto name = nb::cast<std::string>(options["solver"]);
    DriverOptions driving{
        .checking = {nb::cast<double>(options["tolerance"]), nb::cast<double>(options["constant"])},
        .takesSolversWord = !name.empty(),
        .freedom = {.splits = nb::cast<bool>(options["suits_parts"])}};
    if (!name.empty())
      driving.solvers = chooseSolvers(name, state.presolved.reduction.reduced, state.solvers);
    SignalWatch signals;
    Answer answer = solveWith(presolver, toSolveSettings(options, signals), signals, driving);
    // CVXPY has a word for a claim that nobody vouches for.
    if (answer.solution.status == Status::Failed && answer.claimed != Status::Failed &&
        name.empty()) {
      answer.solution.status = answer.claimed;
      answer.isInaccurate = true;
    }
    const std::optional<std::vector<double>> y =
        source.multipliers(presolver.original(), answer.solution);
    nb::dict result;
    result["statistics"] = statisticsOf(presolver, answer);
    result["status"] = static_cast<int>(answer.solution.status);
    result["objective"] = answer.solution.objective;
    result["x"] = toArray(std::move(answer.solution.columns.value));
    result["y"] = y ? toArray(*y) : nb::none();
    result["report"] = toDict(answer.report);
    result["cause"] = toText(answer.cause);
    result["iterations"] = answer.iterations();
    result["is_accurate"] = !answer.isInaccurate;
    return result;
  }

  /// Also gives the places in b of the rows, of the cones on rows and of those on columns.
  [[nodiscard]] nb::dict conflict(double timeLimit) const {
    nb::dict result = conflictOf(presolver, timeLimit);
    result["slacks"] = source.firstSlacks();
    return result;
  }

  [[nodiscard]] std::string statistics() const { return presolver.statistics(); }

private:
  [[nodiscard]] Problem problemOf(const nb::dict &data) const {
    Problem problem = source.problem();
    for (const Index j : toVector<Index>(data["integers"]))
      problem.integer.at(j) = 1;
    for (const Index j : toVector<Index>(data["booleans"])) {
      problem.integer.at(j) = 1;
      problem.columnLower[j] = 0;
      problem.columnUpper[j] = 1;
    }
    if (nb::cast<bool>(data["relax"]))
      std::ranges::fill(problem.integer, 0);
    return problem;
  }

  [[nodiscard]] PresolveSettings settingsOf(const nb::dict &options) const {
    PresolveSettings settings = toSettings(options);
    settings.changing.sides = source.rowsOf(std::move(settings.changing.sides));
    return settings;
  }

  ScsProblem source;
  Presolver presolver;
};

} // namespace

void bindPresolvers(nb::module_ &module) {
  bindGeneral(module);
  nb::class_<ScsPresolver>(module, "ScsPresolver")
      .def(nb::init<const nb::dict &, const nb::dict &, const nb::callable &>())
      .def("inherit", &ScsPresolver::inherit, nb::arg().none())
      .def("write", &ScsPresolver::write)
      .def("update", &ScsPresolver::update)
      .def("solve", &ScsPresolver::solve)
      .def("conflict", &ScsPresolver::conflict)
      .def("statistics", &ScsPresolver::statistics);
}

} // namespace conepass::detail
