// `conflict`, and what --elastic, --prices and --ranging add to `solve`.
#include "conepass/ir/formats/solution/named_answer.hpp"
#include "conepass/runtime/cli/diagnosis_tables.hpp"
#include "conepass/runtime/cli/job.hpp"
#include "conepass/runtime/diagnosis/elastic.hpp"

#include <fmt/core.h>

namespace conepass::detail::cli {

ExitStatus runConflict(const Arguments &arguments, const Catalog &catalog) {
  Job job(arguments, catalog);
  job.presolve();
  const Conflict conflict = findConflict(job.presolver(), job.withTimeLeft(job.solveSettings()));
  const std::string_view reason = job.reasonToStop();
  if (conflict.status == Status::Optimal) {
    fmt::print("status     feasible\nthere is no conflict{}\n",
               arguments.output.empty() ? "" : ", so nothing is written");
    return Answered;
  }
  if (conflict.status != Status::Infeasible) {
    fmt::print("status     {}\n", toString(conflict.status));
    std::fflush(stdout);
    fmt::print(stderr, "error: it is not known whether the model is feasible: {}\n",
               reason.empty() ? conflict.cause : reason);
    return NoAnswer;
  }
  if (!arguments.output.empty())
    job.addModel(conflict.problem);
  job.outputs.write();
  fmt::print("status     infeasible\n");
  printConflict(job.original(), job.outline(), conflict);
  if (!conflict.isIrreducible)
    warn(fmt::format("{}: some members may not be needed",
                     reason.empty() ? "a test had no answer in its time" : reason));
  return Answered;
}

std::optional<std::vector<Index>> prepareDiagnosis(const Job &job, const Arguments &arguments) {
  const Problem &problem = job.original();
  if (arguments.ranging && (problem.hasCones() || problem.isQuadratic()))
    throw Error("--ranging is for linear models, and this one has cones or a quadratic objective");
  if (arguments.ranging && problem.hasIntegers() && !arguments.prices)
    throw Error(
        "an integer model has no ranges; with --prices they are those of the LP that is left "
        "when the integers are fixed, and with --relax those of the relaxation");
  if (!arguments.elastic && arguments.elasticRows.empty())
    return std::nullopt;
  if (arguments.ranging || arguments.prices)
    throw Error("--elastic goes with neither --ranging nor --prices");
  std::vector<Index> rows = arguments.elasticRows.empty()
                                ? std::vector(problem.rows().begin(), problem.rows().end())
                                : findRows(problem, arguments.elasticRows);
  if (!job.outline().empty()) {
    const std::vector<bool> isHelper = findHelpers(job.outline().constraints, problem.numRows());
    std::erase_if(rows, [&](Index i) { return isHelper[i]; });
  }
  return rows;
}

Sensitivity diagnose(Job &job, const Arguments &arguments, const SolveSettings &settings,
                     const std::optional<std::vector<Index>> &elasticRows, Answer &answer) {
  if (elasticRows)
    return {.violations = relaxIfInfeasible({job.presolver(), job.withTimeLeft(settings)},
                                            *elasticRows, answer)};
  // The best point at a limit has prices too, so the time limit does not hold for them.
  const Status status = answer.solution.status;
  const bool hasPoint =
      status == Status::Optimal ||
      (status == Status::Limit && job.original().hasIntegers() && hasFeasiblePoint(answer.report));
  Sensitivity sensitivity;
  if (hasPoint && (arguments.ranging || arguments.prices)) {
    const SolveSettings limits{.shouldStop = [&] {
      return job.reasonToStop() == "interrupted" && status == Status::Optimal;
    }};
    try {
      Ranging ranging = arguments.ranging
                            ? findRanges(job.presolver(), answer.solution, limits)
                            : Ranging{findPrices(job.presolver(), answer.solution, limits)};
      answer.solution = std::move(ranging.vertex);
      sensitivity = {std::move(ranging.costs), std::move(ranging.sides)};
    } catch (const Error &error) {
      warn(error.what());
    }
  }
  return sensitivity;
}

} // namespace conepass::detail::cli
