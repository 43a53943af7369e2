#include "conepass/runtime/cli/job.hpp"

#include "conepass/ir/formats/solution/solution_file.hpp"
#include "conepass/ir/noise_rows.hpp"
#include "conepass/runtime/cli/paths.hpp"
#include "conepass/runtime/cli/report.hpp"
#include "conepass/runtime/io/model_file.hpp"
#include "conepass/runtime/io/stats_file.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/workbench/html_report.hpp"

#include <fmt/core.h>

namespace conepass::detail::cli {
namespace {

/// A column without a start value is as near to 0 as its bounds allow, as with a file.
Solution declaredStart(const Problem &problem, const Outline &outline) {
  Solution start{Status::Limit};
  for (const Index j : problem.columns())
    start.columns.value.push_back(problem.columnBounds(j).clamp(0));
  for (const auto &[column, value] : outline.start)
    start.columns.value[column] = value;
  return start;
}

} // namespace

void warn(const std::string &message) {
  std::fflush(stdout);
  const bool labelled = message.find("warning: ") != std::string::npos;
  fmt::print(stderr, "{}{}\n", labelled ? "" : "warning: ", message);
}

OutlinedProblem loadModel(const Arguments &arguments, const Catalog &catalog, bool keepsQ) {
  ReadOptions options{{.dataFiles = arguments.dataFiles, .atoms = catalog.atoms, .warn = warn},
                      arguments.sdpaSide == "x" ? SdpaSide::X : SdpaSide::Y,
                      arguments.relax,
                      keepsQ,
                      arguments.sense};
  for (const std::string &text : arguments.definitions) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos)
      throw Error(fmt::format("-D takes name=value, not '{}'", text));
    options.language.definitions.push_back({text.substr(0, equals), text.substr(equals + 1)});
  }
  OutlinedProblem model = readModel(arguments.model, options);
  checkOutputs(arguments, model.dataFiles);
  emptyNoiseRows(model.problem, warn);
  return model;
}

Presolver Job::load() {
  // A solver that does not exist is refused when it is chosen, with a list of those that do.
  const bool isSolverTarget =
      arguments.target.empty() && targetOf(arguments.solver, catalog.solvers) != Target::Any;
  PresolveSettings settings{.level = arguments.level,
                            .passes = arguments.passes,
                            .disabled = arguments.disabled,
                            .basis = arguments.basis,
                            .shouldStop = [this] { return supervisor.shouldStop(); },
                            .quadratic = true,
                            .target = isSolverTarget ? arguments.solver : arguments.target};
  // A wrong pipeline is refused before a long read.
  PresolverState::prepare({}, settings, catalog);

  const ReadingDeadline deadline(arguments.timeLimit, arguments.model);
  OutlinedProblem read = loadModel(arguments, catalog);
  modelOutline = std::move(read.outline);
  modelDataFiles = std::move(read.dataFiles);
  // Ranges belong to a basis.
  settings.basis |= arguments.ranging && !read.problem.hasIntegers();
  return PresolverState::prepare(std::move(read.problem), settings, catalog);
}

Job::Job(const Arguments &arguments, const Catalog &catalog)
    : arguments(arguments), catalog(catalog), model(load()),
      dumper(arguments.dumps, catalog, original()),
      supervisor(sinceStart, arguments.timeLimit, !dumper.isActive() && !arguments.verbose) {
  state.options.shouldStop = state.settings.shouldStop;
  state.options.cluster = arguments.cluster;
}

const Presolved &Job::presolve(std::vector<Instrumentation *> more) {
  TransformLimit limit(arguments.stopAfter.value_or(0));
  EachPassVerifier verifier(faultFinder(original()));
  RunRecorder recorder;
  more.insert(more.end(), {&supervisor, &dumper});
  if (arguments.stopAfter)
    more.push_back(&limit);
  if (arguments.verifyEach)
    more.push_back(&verifier);
  if (!arguments.report.empty())
    more.push_back(&recorder);

  const Presolved &presolved = state.presolved;
  try {
    state.presolve(std::move(more));
  } catch (const std::logic_error &error) {
    if (arguments.verifyEach)
      verifier.blame(error.what());
    throw;
  }
  supervisor.clearProgress();
  if (presolved.statistics.ending == Ending::Stopped && !supervisor.reasonToStop().empty())
    warn(fmt::format("{}: the problem is only partly reduced", supervisor.reasonToStop()));
  if (!arguments.report.empty())
    outputs.add(arguments.report,
                printReport(std::filesystem::path(arguments.model).filename().string(), original(),
                            presolved, recorder.runs));
  return presolved;
}

SolveSettings Job::solveSettings() {
  SolveSettings settings{.solver = arguments.solver,
                         .polish = !arguments.noPolish,
                         .shouldStop = state.settings.shouldStop,
                         .gap = arguments.gap,
                         .verbose = arguments.verbose,
                         .onProgress = [this](const Progress &now) { supervisor.show(now); },
                         .dualize = arguments.dualize};
  for (const std::string &text : arguments.solverOptions) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos)
      throw Error(fmt::format("--solver-option takes name=value, not '{}'", text));
    settings.options.push_back({text.substr(0, equals), text.substr(equals + 1)});
  }
  // Presolve may remove the cones that a solver does not take. Anything else is refused at once.
  const Problem none;
  if (!settings.solver.empty() || !settings.options.empty())
    chooseSolvers(settings.solver, original().hasCones() ? none : original(), catalog.solvers,
                  settings.options);
  if (!arguments.start.empty())
    settings.start = readStart(arguments.start, original(), warn);
  else if (!outline().start.empty())
    settings.start = declaredStart(original(), outline());
  return settings;
}

SolveSettings Job::withTimeLeft(SolveSettings settings) const {
  settings.timeLimit = arguments.timeLimit - sinceStart.seconds();
  return settings;
}

std::pair<Answer, Sensitivity> Job::solve(SolveSettings settings, const FollowUp &followUp) {
  settings = withTimeLeft(std::move(settings));
  DriverOptions driving;
  if (arguments.solution.empty() && outline().empty())
    driving.matrixForm = MatrixForm::ByCliques;
  driving.onReformulation = reformulationObserver;
  if (arguments.verbose)
    driving.onChoice = printChoice;
  if (arguments.verbose)
    driving.onAttempt = [this, count = 0](const AttemptRecord &attempt) mutable {
      supervisor.clearProgress();
      printAttempt(++count, attempt);
    };
  std::fflush(stdout);
  supervisor.beginPhase("solving", Size::of(model.reduced()));
  Answer answer = state.solve(settings, std::move(driving));
  Sensitivity sensitivity = followUp.apply(model, settings, answer, warn);
  supervisor.clearProgress();
  if (answer.solution.status == Status::Limit && !supervisor.reasonToStop().empty())
    warn(fmt::format("{}: there is no final answer", supervisor.reasonToStop()));
  return {std::move(answer), std::move(sensitivity)};
}

FaultFinder Job::faultFinder(const Problem &problem) const {
  return {problem, state.options, arguments.solver, catalog.solvers};
}

std::string_view Job::reasonToStop() {
  supervisor.shouldStop();
  supervisor.clearProgress();
  return supervisor.reasonToStop();
}

void Job::addStats(const Answer *answer) {
  if (!arguments.stats.empty())
    outputs.add(arguments.stats, printStats(original(), state.presolved, answer, readSeconds));
}

void Job::addModel(const Problem &problem) {
  outputs.add(arguments.output, modelPrinterFor(arguments.output)(problem, warn));
}

} // namespace conepass::detail::cli
