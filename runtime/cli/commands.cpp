// The commands, from parsed arguments to an exit status.
#include "conepass/ir/formats/cir.hpp"
#include "conepass/ir/formats/file.hpp"
#include "conepass/ir/formats/solution_file.hpp"
#include "conepass/ir/support/threads.hpp"
#include "conepass/ir/undo/log_file.hpp"
#include "conepass/runtime/cli/answer_table.hpp"
#include "conepass/runtime/cli/ir_dumper.hpp"
#include "conepass/runtime/cli/paths.hpp"
#include "conepass/runtime/cli/report.hpp"
#include "conepass/runtime/cli/stats_file.hpp"
#include "conepass/runtime/cli/supervisor.hpp"
#include "conepass/runtime/model_file.hpp"
#include "conepass/runtime/tool.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace cli {
namespace {

void warn(const std::string &message) {
  std::fflush(stdout);
  const bool labelled = message.find("warning: ") != std::string::npos;
  fmt::print(stderr, "{}{}\n", labelled ? "" : "warning: ", message);
}

OutlinedProblem loadModel(const Arguments &arguments, const Catalog &catalog) {
  ReadOptions options{{.dataFiles = arguments.dataFiles, .atoms = catalog.atoms, .warn = warn},
                      arguments.sdpaSide == "x" ? SdpaSide::X : SdpaSide::Y};
  for (const std::string &text : arguments.definitions) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos)
      throw Error(fmt::format("-D takes name=value, not '{}'", text));
    options.language.definitions.push_back({text.substr(0, equals), text.substr(equals + 1)});
  }
  OutlinedProblem model = readModel(arguments.model, options);
  checkOutputs(arguments, model.dataFiles);
  if (arguments.relax)
    std::ranges::fill(model.problem.integer, 0);
  return model;
}

Pipeline choosePipeline(const Arguments &arguments, const Catalog &catalog) {
  Pipeline pipeline = arguments.passes ? parsePipeline(*arguments.passes, catalog)
                                       : levelPipeline(arguments.level, catalog);
  for (const std::string &name : arguments.disabled)
    removePass(pipeline, catalog.pass(name).info.name);
  return pipeline;
}

/// What solve, presolve and opt share: a model, and the means to presolve it.
class Job {
public:
  Job(const Arguments &arguments, const Catalog &catalog)
      : arguments(arguments), options{choosePipeline(arguments, catalog), arguments.basis},
        dumper(arguments.dumps, catalog), model(loadModel(arguments, catalog)),
        readSeconds(sinceStart.seconds()),
        supervisor(sinceStart, arguments.timeLimit, !dumper.isActive()) {
    options.shouldStop = [this] { return supervisor.shouldStop(); };
    options.instruments = {&supervisor, &dumper};
    options.cluster = arguments.cluster;
  }

  [[nodiscard]] const Problem &original() const { return problem; }
  [[nodiscard]] const Outline &outline() const { return model.outline; }

  Presolved presolve() {
    Presolved presolved = detail::presolve(problem, options);
    supervisor.clearProgress();
    if (presolved.statistics.ending == Ending::Stopped)
      warn(fmt::format("{}: the problem is only partly reduced", supervisor.reasonToStop()));
    return presolved;
  }

  Answer solve(const Reduction &reduction, const Solver &solver) {
    std::fflush(stdout);
    supervisor.beginPhase(solver.name, Size::of(reduction.reduced));
    Answer answer = detail::solve(problem, reduction, options, solver, !arguments.noPolish);
    supervisor.clearProgress();
    if (answer.solution.status == Status::Limit && !supervisor.reasonToStop().empty())
      warn(fmt::format("{}: there is no final answer", supervisor.reasonToStop()));
    return answer;
  }

  void writeStats(const Presolved &presolved, const Answer *answer = nullptr) const {
    if (!arguments.stats.empty())
      writeFile(arguments.stats, printStats(problem, presolved, answer, readSeconds));
  }

  void writeReduced(const Reduction &reduction) const {
    writeFile(arguments.output, modelPrinterFor(arguments.output)(reduction.reduced, warn));
  }

private:
  const Arguments &arguments;
  Stopwatch sinceStart;
  PresolveOptions options;
  IrDumper dumper;
  OutlinedProblem model;
  const Problem &problem = model.problem;
  double readSeconds;
  Supervisor supervisor;
};

bool isAnswer(Status status) { return status != Status::Limit && status != Status::Failed; }

/// Says how an answer fared on the original model.
ExitStatus conclude(const Solution &solution, const CheckReport &report) {
  if (!isAnswer(solution.status))
    return NoAnswer;
  if (report.passes())
    return Answered;
  std::fflush(stdout);
  fmt::print(stderr, "error: the answer fails the check on the original model: {}\n",
             report.describeWorst());
  return NoAnswer;
}

ExitStatus runSolve(const Arguments &arguments, const Catalog &catalog) {
  Job job(arguments, catalog);
  const Problem &problem = job.original();
  // Presolve may remove the cones that a solver does not take. Anything else is refused at once.
  const Solver *solver = &chooseSolver(arguments.solver, problem.hasCones() ? Problem{} : problem);
  if (formatExtension(arguments.solution) == ".sol" && problem.hasCones() && !sdpaShapeOf(problem))
    throw Error("a .sol file holds the solution to a linear or an SDPA model only; write .json");
  const Presolved presolved = job.presolve();
  printReductions(problem, presolved);
  if (problem.hasCones() && !presolved.reduction.verdict)
    solver = &chooseSolver(arguments.solver, presolved.reduction.reduced);

  const Answer answer = job.solve(presolved.reduction, *solver);
  if (!arguments.solution.empty())
    writeSolution(arguments.solution, job.original(), answer.solution, job.outline());
  job.writeStats(presolved, &answer);
  fmt::print("\n");
  if (answer.polishedBecause)
    fmt::print("polished on the original model, after a failed check: {}\n",
               *answer.polishedBecause);
  printSolution(job.original(), job.outline(), answer.solution);
  return conclude(answer.solution, answer.report);
}

void requireRegistered(const UndoLog &log, const Catalog &catalog) {
  for (const UndoLog::Record &record : log.records())
    if (std::ranges::find(catalog.transforms, record.kind) == catalog.transforms.end())
      throw Error(fmt::format(
          "postsolve could not read this log: add the transform '{}' to the tool's registry",
          record.kind->name));
}

ExitStatus runPresolve(const Arguments &arguments, const Catalog &catalog) {
  Job job(arguments, catalog);
  const Presolved presolved = job.presolve();
  const Reduction &reduction = presolved.reduction;
  if (!arguments.log.empty())
    requireRegistered(reduction.log, catalog);
  job.writeReduced(reduction);
  if (!arguments.log.empty())
    writeFile(arguments.log, encodeLog(job.original(), reduction, job.outline()));
  job.writeStats(presolved);
  printReductions(job.original(), presolved);
  if (reduction.verdict) {
    fmt::print("\n");
    printSolution(job.original(), job.outline(), *reduction.verdict);
  }
  return Answered;
}

ExitStatus runOpt(const Arguments &arguments, const Catalog &catalog) {
  Job job(arguments, catalog);
  const Presolved presolved = job.presolve();
  const Reduction &reduction = presolved.reduction;
  if (!arguments.output.empty())
    job.writeReduced(reduction);
  else
    fmt::print("{}", printCir(reduction.reduced));
  if (reduction.verdict)
    fmt::print("# presolve found this problem {}\n", toString(reduction.verdict->status));
  job.writeStats(presolved);
  return Answered;
}

ExitStatus runPostsolve(const Arguments &arguments, const Catalog &catalog) {
  const auto [original, reduction, outline] =
      decodeLog(readFile(arguments.log), arguments.log, catalog.transforms);
  const Solution given = readSolution(arguments.givenSolution, reduction.reduced, warn);
  const Answer answer = restore(original, reduction, given);
  writeSolution(arguments.solution, original, answer.solution, outline);
  printSolution(original, outline, answer.solution);
  if (reduction.keepsBasis && answer.solution.status == Status::Optimal &&
      answer.solution.columns.basis.empty() && original.numColumns() > 0)
    warn("the reduced solution has no basis, so the answer has none");
  // How exact the answer is was up to the solver that gave it.
  if (isAnswer(answer.solution.status) && !answer.report.passes())
    warn(fmt::format("on the original model: {}", answer.report.describeWorst()));
  return isAnswer(answer.solution.status) ? Answered : NoAnswer;
}

ExitStatus runCheck(const Arguments &arguments, const Catalog &catalog) {
  const Problem problem = loadModel(arguments, catalog).problem;
  const Solution solution = readSolution(arguments.givenSolution, problem, warn);
  CheckReport report = check(problem, solution);
  if (arguments.basis && solution.status == Status::Optimal && solution.columns.basis.empty() &&
      solution.rows.basis.empty() && Size::of(problem).total() > 0)
    report.findings.push_back({"basis", infinity, "it is missing from the solution"});
  if (arguments.tolerance > 0)
    report.tolerance = arguments.tolerance;
  const bool passes = report.passes();
  const bool onlyFeasible =
      solution.status == Status::Optimal && (problem.hasIntegers() || !hasDuals(problem, solution));
  fmt::print("{}: {}\n", passes ? "ok" : "FAILED",
             passes && onlyFeasible ? "feasible; without duals, optimality has no certificate"
                                    : toString(solution.status));
  printFindings(report);
  return passes ? Answered : NoAnswer;
}

ExitStatus run(const Arguments &arguments, const Catalog &catalog) {
  checkOutputs(arguments);
  const ThreadLimit threadLimit(arguments.threads);
  switch (arguments.command) {
  case Command::Solve:
    return runSolve(arguments, catalog);
  case Command::Presolve:
    return runPresolve(arguments, catalog);
  case Command::Postsolve:
    return runPostsolve(arguments, catalog);
  case Command::Opt:
    return runOpt(arguments, catalog);
  case Command::Check:
    return runCheck(arguments, catalog);
  case Command::Passes:
    printPasses(catalog);
  }
  return Answered;
}

ExitStatus fail(ExitStatus status, std::string_view label, std::string_view message) {
  std::fflush(stdout);
  fmt::print(stderr, "{}{}\n", label, message);
  return status;
}

} // namespace
} // namespace cli

int runTool(int argc, const char *const *argv, const Catalog &catalog, const Cluster &cluster) {
  using namespace cli;
  try {
    auto parsed = parseArguments(argc, argv);
    if (const auto *status = std::get_if<ExitStatus>(&parsed))
      return *status;
    std::get<Arguments>(parsed).cluster = &cluster;
    const ExitStatus status = run(std::get<Arguments>(parsed), catalog);
    if (std::fflush(stdout) != 0)
      return fail(BadInput, "error: ", "cannot write to standard output");
    return status;
  } catch (const SourceError &error) {
    return fail(BadInput, "", error.what());
  } catch (const Error &error) {
    return fail(BadInput, "error: ", error.what());
  } catch (const std::system_error &error) {
    return fail(BadInput, "error: ", error.what());
  } catch (const std::bad_alloc &) {
    return fail(NoAnswer, "error: ", "out of memory");
  } catch (const std::exception &error) {
    return fail(NoAnswer, "internal error: ", error.what());
  }
}

} // namespace conepass::detail
