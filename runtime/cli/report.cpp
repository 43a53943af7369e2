#include "conepass/runtime/cli/report.hpp"

#include <fmt/core.h>

namespace conepass::detail::cli {
namespace {

void printSize(std::string_view label, Size size) {
  fmt::print("{:<24}{:>10}{:>10}{:>11}\n", label, size.rows, size.columns, size.nonzeros);
}

std::string_view describe(Ending ending) {
  constexpr std::array<std::string_view, 7> phrases{
      "ran to the end",
      "stopped when a round gained little",
      "ran to the end, with some passes at their work cap",
      "settled the problem",
      "stopped at a verdict that it could not prove",
      "stopped early",
      "found too little to help this solver"};
  return phrases.at(static_cast<std::size_t>(ending));
}

std::string describeCones(const Problem &problem) {
  const std::size_t count = problem.columnCones.size() + problem.rowCones.size();
  Index largest = 0;
  for (const auto *cones : {&problem.columnCones, &problem.rowCones})
    for (const ConeBlock &cone : *cones)
      largest = std::max(largest, cone.order);
  return count == 0 ? "none"
                    : fmt::format("{} of order {}{}", count, count > 1 ? "up to " : "", largest);
}

} // namespace

void printReductions(const Problem &original, const Presolved &presolved) {
  fmt::print("{:<24}{:>10}{:>10}{:>11}\n", "", "rows", "columns", "nonzeros");
  printSize("original", Size::of(original));
  for (const PassStatistics &pass : presolved.statistics.passes)
    if (pass.transforms > 0)
      printSize(fmt::format("  {}", pass.name),
                {-pass.removed.rows, -pass.removed.columns, -pass.removed.nonzeros});
  printSize("reduced", Size::of(presolved.reduction.reduced));
  for (const PassStatistics &pass : presolved.statistics.passes)
    for (const auto &[name, value] : pass.remarks)
      if (const bool *holds = std::get_if<bool>(&value))
        fmt::print("{}: {}: {}\n", pass.name, name, *holds ? "yes" : "no");
      else
        fmt::print("{}: {}: {:.4g}\n", pass.name, name, std::get<double>(value));
  if (const Problem &reduced = presolved.reduction.reduced;
      original.isQuadratic() || reduced.isQuadratic())
    fmt::print("nonzeros of Q: {}, reduced to {}\n", original.quadratic.value.size(),
               reduced.quadratic.value.size());
  if (original.hasCones())
    fmt::print("cones: {}, reduced to {}\n", describeCones(original),
               describeCones(presolved.reduction.reduced));
  fmt::print("presolve took {:.3g} ms and {}\n", 1000 * presolved.statistics.seconds,
             describe(presolved.statistics.ending));
}

void printChoice(const Choice &choice) {
  fmt::print("\nchoice: {}\n", choice.reason);
  for (const auto &[solver, form, seconds] : choice.estimates)
    fmt::print("  {:<12}{:<10}about {:.2g} s\n", solver, toString(form), seconds);
  std::fflush(stdout);
}

void printAttempt(int number, const AttemptRecord &attempt) {
  std::string steps;
  for (const std::string_view name : attempt.reformulations)
    steps += fmt::format("{}{}", steps.empty() ? ", after " : ", ", name);
  fmt::print("\nattempt {} ({}): {} on the {} problem{}\n", number, attempt.remedy, attempt.solver,
             attempt.isOnOriginal ? "original" : "reduced", steps);
  fmt::print("  {} after {} iterations and {:.3g} s; symptom: {} ({})\n", toString(attempt.status),
             attempt.effort.iterations, attempt.effort.seconds + attempt.postsolveSeconds,
             toString(attempt.symptom), attempt.detail);
  std::fflush(stdout);
}

void printFindings(const CheckReport &report) {
  for (const auto &[kind, error, where] : report.findings)
    if (error <= report.tolerance)
      fmt::print("  {:<20}{:.1e}\n", kind, error);
    else
      fmt::print("  {:<20}{:<9.1e}FAILS{}{}\n", kind, error, where.empty() ? "" : ": ", where);
}

} // namespace conepass::detail::cli
