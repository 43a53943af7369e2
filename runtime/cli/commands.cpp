// The commands, from parsed arguments to an exit status.
#include "conepass/dsl/atoms/builtin.hpp"
#include "conepass/ir/conic/sdpa_form.hpp"
#include "conepass/ir/formats/cir/cir.hpp"
#include "conepass/ir/formats/common/file.hpp"
#include "conepass/ir/formats/solution/solution_file.hpp"
#include "conepass/ir/formats/solution/solution_layouts.hpp"
#include "conepass/ir/support/threads.hpp"
#include "conepass/ir/undo/log_file.hpp"
#include "conepass/runtime/cli/answer_table.hpp"
#include "conepass/runtime/cli/diagnosis_tables.hpp"
#include "conepass/runtime/cli/job.hpp"
#include "conepass/runtime/cli/pass_list.hpp"
#include "conepass/runtime/cli/paths.hpp"
#include "conepass/runtime/cli/report.hpp"
#include "conepass/runtime/driver/symptom.hpp"
#include "conepass/runtime/reformulation/equilibration.hpp"
#include "conepass/runtime/tool.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace cli {
namespace {

bool isAnswer(Status status) { return status != Status::Limit && status != Status::Failed; }

/// The path for each table that --tables asks for, by its name. It makes their folder.
std::map<std::string, std::string> prepareTables(const Job &job, const Arguments &arguments) {
  std::map<std::string, std::string> paths;
  if (arguments.tables.empty())
    return paths;
  const Outline &outline = job.outline();
  if (outline.empty())
    throw Error("--tables takes the names of a .cone model, and this is not one");
  std::error_code error;
  if (std::filesystem::create_directory(arguments.tables, error); error)
    throw Error(fmt::format("{}: cannot make this folder: {}", arguments.tables, error.message()));
  std::vector<std::string> files;
  for (const auto *list : {&outline.variables, &outline.expressions, &outline.constraints})
    for (const Declaration &declaration : *list) {
      const std::string name = tableNameOf(declaration);
      const bool isWanted = arguments.shown.empty() ||
                            std::ranges::count(arguments.shown, name.substr(0, name.find('.'))) > 0;
      if (isWanted && !paths.contains(name))
        files.push_back(paths[name] = std::filesystem::path(arguments.tables) / (name + ".csv"));
    }
  checkOutputs(arguments, job.dataFiles(), files);
  return paths;
}

ExitStatus runSolve(const Arguments &arguments, const Catalog &catalog) {
  Job job(arguments, catalog);
  const Problem &problem = job.original();
  const SolveSettings settings = job.solveSettings();
  if (formatExtension(arguments.solution) == ".sol" && problem.hasCones() &&
      (problem.isQuadratic() || !sdpaShapeOf(problem)))
    throw Error("a .sol file holds the solution to a linear or an SDPA model only; write .json");
  const FollowUp followUp = followUpOf(job, arguments);
  checkShown(job.outline(), arguments.shown);
  const std::map<std::string, std::string> tablePaths = prepareTables(job, arguments);
  const Presolved &presolved = job.presolve();
  printReductions(problem, presolved);
  const auto [answer, sensitivity] = job.solve(settings, followUp);
  if (!arguments.solution.empty())
    job.outputs.add(arguments.solution,
                    printSolutionFile(arguments.solution, job.original(), answer.solution,
                                      job.outline(), answer.report, sensitivity));
  if (!tablePaths.empty())
    for (auto &[name, table] : printCsvTables(problem, job.outline(), answer.solution))
      if (tablePaths.contains(name))
        job.outputs.add(tablePaths.at(name), std::move(table));
  job.addStats(&answer);
  job.outputs.write();
  fmt::print("\n");
  if (!answer.solver.empty() && answer.iterations() > 0 && isAnswer(answer.solution.status))
    fmt::print("solved by {} in {} iterations\n", answer.solver, answer.iterations());
  if (answer.polishedBecause)
    fmt::print("polished on the original model, after a failed check: {}\n",
               *answer.polishedBecause);
  if (answer.solution.status != Status::Failed) {
    printSolution(job.original(), job.outline(), answer.solution, answer.report, arguments.shown);
    printSensitivity(problem, job.outline(), answer.solution, sensitivity,
                     arguments.prices && job.outline().empty());
    if (answer.solution.status == Status::Infeasible)
      fmt::print("\n{}'conepass conflict' finds the constraints that cannot all hold{}\n",
                 followUp.elasticRows ? "it stays infeasible however far those rows give; " : "",
                 followUp.elasticRows ? "" : ", and --elastic what would have to give");
    return isAnswer(answer.solution.status) ? Answered : NoAnswer;
  }
  fmt::print("status     failed\n");
  std::fflush(stdout);
  fmt::print(stderr, "error: {}\n", answer.cause);
  return NoAnswer;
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
  const Presolved &presolved = job.presolve();
  const Reduction &reduction = presolved.reduction;
  // A verdict needs no solver, and so no other form.
  const auto dual = arguments.dualize == true && !reduction.verdict
                        ? std::make_unique<PresolvedDual>(reduction.reduced, job.presolveOptions())
                        : nullptr;
  const Problem &last = dual ? dual->reduction.reduced : reduction.reduced;
  if (dual) {
    job.reformulationObserver(reduction.reduced, {"dualize", dual->form.problem()});
    job.reformulationObserver(dual->form.problem(), {"presolve-dual", last});
  }
  const std::optional<Scaling> scaling =
      arguments.scale ? std::optional(equilibrateForExport(last)) : std::nullopt;
  ReformulationChain written(last, job.reformulationObserver);
  if (scaling)
    written.add(reformulate::scale(last, *scaling));
  job.addModel(written.problem());
  if (!arguments.log.empty()) {
    requireRegistered(reduction.log, catalog);
    std::string dualLog;
    if (dual) {
      requireRegistered(dual->reduction.log, catalog);
      dualLog = encodeLog(dual->form.problem(), dual->reduction, {}, catalog.transforms, scaling);
    }
    job.outputs.add(arguments.log, encodeLog(job.original(), reduction, job.outline(),
                                             catalog.transforms, scaling, dualLog));
  }
  job.addStats();
  job.outputs.write();
  printReductions(job.original(), presolved);
  if (dual)
    fmt::print("its dual presolves to {} rows, {} columns and {} nonzeros\n", last.numRows(),
               last.numColumns(), last.numNonzeros());
  if (reduction.verdict) {
    fmt::print("\n");
    printSolution(job.original(), job.outline(), *reduction.verdict,
                  check(job.original(), *reduction.verdict));
  }
  return Answered;
}

ExitStatus runOpt(const Arguments &arguments, const Catalog &catalog) {
  Job job(arguments, catalog);
  const Presolved &presolved = job.presolve();
  const Reduction &reduction = presolved.reduction;
  if (!arguments.output.empty())
    job.addModel(reduction.reduced);
  else
    fmt::print("{}", printCir(reduction.reduced));
  if (reduction.verdict)
    fmt::print("# presolve found this problem {}\n", toString(reduction.verdict->status));
  job.addStats();
  job.outputs.write();
  return Answered;
}

/// Beside a penalty, such a violation can be worth much of the objective.
void warnIfCoarse(const Problem &problem, const Solution &solution, const CheckReport &report) {
  if (report.passes() && isOptimalPoint(solution) && isCoarse(problem, solution, report.tolerance))
    warn("a constraint with large terms is violated by an amount that is small only beside them");
}

/// The user's answer to what `presolve` wrote, as one to the reduced problem.
Solution readReducedAnswer(const StoredReduction &stored, const Arguments &arguments,
                           const Catalog &catalog) {
  const Problem &reduced = stored.reduction.reduced;
  if (stored.scaling)
    return stored.scaling->undo(
        readSolution(arguments.givenSolution, stored.scaling->apply(reduced), warn));
  if (stored.dualLog.empty())
    return readSolution(arguments.givenSolution, reduced, warn);

  const StoredReduction ofDual = decodeLog(stored.dualLog, arguments.log, catalog.transforms);
  const DualForm dual(reduced);
  if (ofDual.original != dual.problem())
    throw Error(
        fmt::format("{}: cannot use this log: its dual is another problem's", arguments.log));
  const Solution given = readReducedAnswer(ofDual, arguments, catalog);
  if (given.status == Status::Optimal && !hasDuals(ofDual.reduction.reduced, given))
    throw Error(
        fmt::format("{}: the model's values are the duals of its dual, and this solution has none",
                    arguments.givenSolution));
  return dual.recover(restore(ofDual.original, ofDual.reduction, given).solution, {});
}

ExitStatus runPostsolve(const Arguments &arguments, const Catalog &catalog) {
  StoredReduction stored = decodeLog(readFile(arguments.log), arguments.log, catalog.transforms);
  dsl::bindCalls(stored.outline.formulas, catalog.atoms);
  const auto &[original, reduction, outline, scaling, dualLog] = stored;
  const CheckedAnswer answer =
      restore(original, reduction, readReducedAnswer(stored, arguments, catalog));
  writeSolution(arguments.solution, original, answer.solution, outline, answer.report);
  printSolution(original, outline, answer.solution, answer.report);
  if (reduction.keepsBasis && answer.solution.status == Status::Optimal &&
      answer.solution.columns.basis.empty() && original.numColumns() > 0)
    warn("the reduced solution has no basis, so the answer has none");
  warnIfCoarse(original, answer.solution, answer.report);
  // How exact the answer is was up to the solver that gave it.
  if (isAnswer(answer.solution.status) && !answer.report.passes())
    warn(fmt::format("on the original model: {}", answer.report.describeWorst()));
  return isAnswer(answer.solution.status) ? Answered : NoAnswer;
}

/// Version 0.1 read a quadratic objective as a cone, so its solutions list that cone's rows and
/// column. Such a solution is checked on the model in that form.
std::pair<Problem, Solution> loadClaim(const Arguments &arguments, const Catalog &catalog) {
  const auto withSolution = [&](Problem problem) {
    Solution solution = readSolution(arguments.givenSolution, problem, warn);
    return std::pair(std::move(problem), std::move(solution));
  };
  Problem problem = loadModel(arguments, catalog).problem;
  if (!problem.isQuadratic())
    return withSolution(std::move(problem));
  std::exception_ptr mismatch;
  try {
    return withSolution(std::move(problem));
  } catch (const Error &) {
    mismatch = std::current_exception();
  }
  try {
    return withSolution(loadModel(arguments, catalog, false).problem);
  } catch (const Error &) {
    std::rethrow_exception(mismatch);
  }
}

ExitStatus runCheck(const Arguments &arguments, const Catalog &catalog) {
  const auto [problem, solution] = loadClaim(arguments, catalog);
  CheckReport report = checkForeign(problem, solution, arguments.tolerance);
  if (arguments.basis && solution.status == Status::Optimal && solution.columns.basis.empty() &&
      solution.rows.basis.empty() && Size::of(problem).total() > 0)
    report.findings.push_back({"basis", infinity, "it is missing from the solution"});
  const bool passes = report.passes();
  if (!passes || report.unverified.empty())
    fmt::print("{}: {}\n", passes ? "ok" : "FAILED", toString(solution.status));
  else if (solution.status == Status::Optimal)
    fmt::print("ok: feasible; cannot verify {}\n", report.unverified);
  else
    fmt::print("not refuted: {}; cannot verify {}\n", toString(solution.status), report.unverified);
  printFindings(report);
  if (report.gap > 0 && hasFeasiblePoint(report))
    fmt::print("the optimum lies between {:.10g} and {:.10g}\n", report.optimum.lower,
               report.optimum.upper);
  fmt::print("evidence: {}\n", toString(report.evidence()));
  warnIfCoarse(problem, solution, report);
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
  case Command::Conflict:
    return runConflict(arguments, catalog);
  case Command::Bisect:
    return runBisect(arguments, catalog);
  case Command::Reduce:
    return runReduce(arguments, catalog);
  case Command::Explain:
    return runExplain(arguments, catalog);
  case Command::Passes:
    fmt::print("{}", arguments.json ? listPassesAsJson(catalog) : listPasses(catalog));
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
  keepFreedMemory();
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
  } catch (const VerificationError &error) {
    return fail(NoAnswer, "error: ", error.what());
  } catch (const std::system_error &error) {
    return fail(BadInput, "error: ", error.what());
  } catch (const std::bad_alloc &) {
    return fail(NoAnswer, "error: ", "out of memory");
  } catch (const std::exception &error) {
    return fail(NoAnswer, "internal error: ", error.what());
  }
}

} // namespace conepass::detail
