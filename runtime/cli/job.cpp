#include "conepass/runtime/cli/job.hpp"

#include "conepass/ir/noise_rows.hpp"
#include "conepass/runtime/builtin/levels.hpp"
#include "conepass/runtime/cli/paths.hpp"
#include "conepass/runtime/cli/report.hpp"
#include "conepass/runtime/io/model_file.hpp"
#include "conepass/runtime/io/stats_file.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/solvers/presolve.hpp"
#include "conepass/runtime/workbench/html_report.hpp"

#include <fmt/core.h>

namespace conepass::detail::cli {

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

/// A solver that does not exist is refused when it is chosen, with a list of those that do.
static PresolveOptions presolveOptions(const Arguments &arguments, const Catalog &catalog) {
  const Target target = arguments.target.empty() ? targetOf(arguments.solver, catalog.solvers)
                                                 : parseTarget(arguments.target, catalog.solvers);
  return {.pipeline = choosePipeline(arguments.passes, arguments.level, arguments.disabled, catalog,
                                     target),
          .basis = arguments.basis,
          .dropsSmallGain = !arguments.passes && prefersOriginal(target)};
}

Job::Job(const Arguments &arguments, const Catalog &catalog)
    : arguments(arguments), catalog(catalog), options(presolveOptions(arguments, catalog)),
      model(loadModel(arguments, catalog)), readSeconds(sinceStart.seconds()),
      dumper(arguments.dumps, catalog, model.problem),
      supervisor(sinceStart, arguments.timeLimit, !dumper.isActive()) {
  options.shouldStop = [this] { return supervisor.shouldStop(); };
  options.secondsLeft = [this] { return this->arguments.timeLimit - sinceStart.seconds(); };
  options.cluster = arguments.cluster;
}

Presolved Job::presolve(std::vector<Instrumentation *> more) {
  TransformLimit limit(arguments.stopAfter.value_or(0));
  EachPassVerifier verifier(faultFinder(original()));
  RunRecorder recorder;
  PresolveOptions watched = options;
  watched.instruments = std::move(more);
  watched.instruments.insert(watched.instruments.end(), {&supervisor, &dumper});
  if (arguments.stopAfter)
    watched.instruments.push_back(&limit);
  if (arguments.verifyEach)
    watched.instruments.push_back(&verifier);
  if (!arguments.report.empty())
    watched.instruments.push_back(&recorder);

  Presolved presolved;
  try {
    presolved = detail::presolve(original(), watched);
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

const Solver &Job::solverFor(const Problem &problem) const {
  return chooseSolver(arguments.solver, problem, catalog.solvers);
}

Answer Job::solve(const Reduction &reduction) {
  const Problem none;
  DriverOptions driving{chooseSolvers(arguments.solver,
                                      reduction.verdict ? none : reduction.reduced,
                                      catalog.solvers),
                        !arguments.noPolish};
  if (arguments.solution.empty() && outline().empty())
    driving.matrixForm = MatrixForm::ByCliques;
  driving.onReformulation = reformulationObserver;
  if (arguments.verbose)
    driving.onAttempt = [this, count = 0](const AttemptRecord &attempt) mutable {
      supervisor.clearProgress();
      printAttempt(++count, attempt);
    };
  std::fflush(stdout);
  supervisor.beginPhase(driving.solvers.front()->name, Size::of(reduction.reduced));
  Answer answer = detail::solve(original(), reduction, options, driving);
  supervisor.clearProgress();
  if (answer.solution.status == Status::Limit && !supervisor.reasonToStop().empty())
    warn(fmt::format("{}: there is no final answer", supervisor.reasonToStop()));
  return answer;
}

FaultFinder Job::faultFinder(const Problem &problem) const {
  return {problem, options, arguments.solver, catalog.solvers};
}

std::string_view Job::reasonToStop() {
  supervisor.shouldStop();
  supervisor.clearProgress();
  return supervisor.reasonToStop();
}

void Job::addStats(const Presolved &presolved, const Answer *answer) {
  if (!arguments.stats.empty())
    outputs.add(arguments.stats, printStats(original(), presolved, answer, readSeconds));
}

void Job::addModel(const Problem &problem) {
  outputs.add(arguments.output, modelPrinterFor(arguments.output)(problem, warn));
}

} // namespace conepass::detail::cli
