// What the commands that presolve share: a model, and its Presolver.
#pragma once

#include "conepass/ir/formats/common/file.hpp"
#include "conepass/ir/outline.hpp"
#include "conepass/runtime/cli/ir_dumper.hpp"
#include "conepass/runtime/cli/supervisor.hpp"
#include "conepass/runtime/diagnosis/follow_up.hpp"
#include "conepass/runtime/workbench/fault_finder.hpp"

namespace conepass::detail::cli {

/// Prints to standard error.
void warn(const std::string &message);

OutlinedProblem loadModel(const Arguments &arguments, const Catalog &catalog, bool keepsQ = true);

class Job {
public:
  Job(const Arguments &arguments, const Catalog &catalog);

  [[nodiscard]] const Problem &original() const { return model.original(); }
  [[nodiscard]] const Presolver &presolver() const { return model; }
  [[nodiscard]] const Outline &outline() const { return modelOutline; }
  [[nodiscard]] std::span<const std::string> dataFiles() const { return modelDataFiles; }

  /// With the instruments that the arguments ask for, and `more`.
  const Presolved &presolve(std::vector<Instrumentation *> more = {});
  /// Refuses a solver, an option or a start that does not fit the model.
  [[nodiscard]] SolveSettings solveSettings();
  [[nodiscard]] SolveSettings withTimeLeft(SolveSettings settings) const;
  /// After `presolve`.
  std::pair<Answer, Sensitivity> solve(SolveSettings settings, const FollowUp &followUp);
  [[nodiscard]] const PresolveOptions &presolveOptions() const { return state.options; }
  /// For this pipeline on any problem, which must outlive it.
  [[nodiscard]] FaultFinder faultFinder(const Problem &problem) const;
  /// Says why, if the time limit or Ctrl-C has ended the work.
  [[nodiscard]] std::string_view reasonToStop();

  /// These add to `outputs`, as `presolve` adds the report.
  void addStats(const Answer *answer = nullptr);
  void addModel(const Problem &problem);

  /// The command writes them once it has them all.
  OutputFiles outputs;
  /// Makes the dumps that the arguments ask for.
  const ReformulationObserver reformulationObserver =
      [this](const Problem &before, const Reformulation &step) { dumper.dump(before, step); };

private:
  Presolver load();

  const Arguments &arguments;
  const Catalog &catalog;
  Stopwatch sinceStart;
  Outline modelOutline;
  std::vector<std::string> modelDataFiles;
  Presolver model;
  PresolverState &state = PresolverState::of(model);
  double readSeconds = sinceStart.seconds();
  IrDumper dumper;
  Supervisor supervisor;
};

/// What --elastic, --prices and --ranging ask for. Refuses what does not fit the model.
FollowUp followUpOf(const Job &job, const Arguments &arguments);

ExitStatus runConflict(const Arguments &arguments, const Catalog &catalog);
ExitStatus runBisect(const Arguments &arguments, const Catalog &catalog);
ExitStatus runReduce(const Arguments &arguments, const Catalog &catalog);
ExitStatus runExplain(const Arguments &arguments, const Catalog &catalog);

} // namespace conepass::detail::cli
