// `conflict`, and what --elastic, --prices and --ranging add to `solve`.
#include "conepass/ir/formats/solution/named_answer.hpp"
#include "conepass/runtime/cli/diagnosis_tables.hpp"
#include "conepass/runtime/cli/job.hpp"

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

FollowUp followUpOf(const Job &job, const Arguments &arguments) {
  const Problem &problem = job.original();
  FollowUp followUp{arguments.ranging, arguments.prices};
  if (arguments.elastic || !arguments.elasticRows.empty())
    followUp.elasticRows = declaredRows(problem, job.outline());
  if (!arguments.elasticRows.empty()) {
    const std::vector<Index> named = findRows(problem, arguments.elasticRows);
    std::erase_if(*followUp.elasticRows,
                  [&](Index i) { return !std::ranges::binary_search(named, i); });
  }
  followUp.verify(problem);
  return followUp;
}

} // namespace conepass::detail::cli
