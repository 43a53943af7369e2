// The commands bisect, reduce and explain.
#include "conepass/ir/formats/cir/cir.hpp"
#include "conepass/runtime/cli/job.hpp"
#include "conepass/runtime/workbench/explainer.hpp"
#include "conepass/runtime/workbench/shrinker.hpp"

#include <fmt/core.h>

namespace conepass::detail::cli {
namespace {

/// A pass cannot be blamed for what goes wrong without it, nor cleared by a search that was cut
/// off.
std::optional<Culprit> findCulprit(Job &job) {
  const FaultFinder finder = job.faultFinder(job.original());
  std::optional<Culprit> culprit = finder.bisect();
  if (const std::string_view reason = job.reasonToStop(); !reason.empty())
    throw VerificationError(fmt::format("{}: the search is not finished", reason));
  if (culprit)
    if (const std::optional<std::string> fault = finder.findFaultWithoutPasses())
      throw VerificationError("the answer is wrong without any pass too: " + *fault);
  return culprit;
}

std::string asComment(std::string_view text) {
  std::string comment = "# ";
  for (const char c : text)
    comment += c == '\n' ? std::string("\n# ") : std::string(1, c);
  return comment + '\n';
}

} // namespace

ExitStatus runBisect(const Arguments &arguments, const Catalog &catalog) {
  Job job(arguments, catalog);
  const std::optional<Culprit> culprit = findCulprit(job);
  fmt::print("{}\n", culprit ? culprit->describe() : "no transform spoils the answer");
  return culprit ? NoAnswer : Answered;
}

ExitStatus runReduce(const Arguments &arguments, const Catalog &catalog) {
  Job job(arguments, catalog);
  const std::optional<Culprit> culprit = findCulprit(job);
  if (!culprit)
    throw VerificationError("no transform spoils the answer, so there is nothing to reduce");

  const Solution optimum =
      Presolver(job.original(), {.level = 0}, catalog).solveChecked(job.solveSettings()).solution;
  std::string fault = culprit->describe();
  const Problem small =
      shrink(job.original(), optimum.columns.value, [&](const Problem &candidate) {
        const FaultFinder finder = job.faultFinder(candidate);
        if (!job.reasonToStop().empty() || !finder.findFault() || finder.findFaultWithoutPasses())
          return false;
        const std::optional<Culprit> found = finder.bisect();
        if (!found || found->pass != culprit->pass || !job.reasonToStop().empty())
          return false;
        fault = found->describe();
        return true;
      });
  if (const std::string_view reason = job.reasonToStop(); !reason.empty())
    warn(fmt::format("{}: the model may shrink further", reason));

  if (arguments.output.empty()) {
    fmt::print("{}{}", printCir(small), asComment(fault));
    return Answered;
  }
  job.addModel(small);
  job.outputs.write();
  fmt::print("{} rows, {} columns and {} nonzeros are left, and still {}\n", small.numRows(),
             small.numColumns(), small.numNonzeros(), fault);
  return Answered;
}

ExitStatus runExplain(const Arguments &arguments, const Catalog &catalog) {
  Job job(arguments, catalog);
  ProofRecorder proof(job.original());
  if (!arguments.subject.empty()) {
    HistoryRecorder history(job.original(), arguments.subject);
    const Reduction &reduction = job.presolve({&history, &proof}).reduction;
    fmt::print("{}", history.print(reduction));
    if (reduction.verdict && reduction.verdict->status == Status::Infeasible)
      fmt::print("\n{}", proof.print(*reduction.verdict));
    return Answered;
  }

  job.presolve({&proof});
  const Solution solution = job.solve(job.solveSettings(), {}).first.solution;
  if (solution.status == Status::Infeasible)
    fmt::print("{}", proof.print(solution));
  else
    fmt::print("the status is {}, not infeasible; name a row or column to see what became of it\n",
               toString(solution.status));
  return solution.status == Status::Limit || solution.status == Status::Failed ? NoAnswer
                                                                               : Answered;
}

} // namespace conepass::detail::cli
