// The call of Clarabel in a child process.
#include "conepass/runtime/solvers/child_process.hpp"
#include "conepass/runtime/solvers/clarabel.hpp"

#include <cstdlib>
#include <fmt/core.h>
#include <map>
#include <unistd.h>

namespace conepass::detail {
namespace {

/// The text of python/conepass/_clarabel.py, which says what crosses the pipe.
constexpr const char *clarabelScript =
#include <clarabel_script.inc>
    ;

/// The exit statuses of that script if it cannot import Clarabel, or set an option.
constexpr int lacksClarabel = 3;
constexpr int refusesOption = 4;

std::string pythonForClarabel() {
  if (const char *chosen = std::getenv("CONEPASS_PYTHON"))
    return chosen;
  return access(CONEPASS_CLARABEL_PYTHON, X_OK) == 0 ? CONEPASS_CLARABEL_PYTHON : "python3";
}

ChildEnding runClarabel(const ConicJob &job) {
  std::vector<std::string> command{pythonForClarabel(), "-c", clarabelScript};
  bool verbose = false;
  for (const SolverOption &option : job.options) {
    command.insert(command.end(), {option.name, option.value});
    verbose |= option.name == "verbose" && option.number() == 1;
  }
  const auto &[a, b, c, p, numZero, numNonnegative, secondOrder, semidefinite, numExponential,
               exponents] = job.data;
  return runProgram(std::move(command),
                    Parcel::of(a.value, a.index, a.start, p.value, p.index, p.start, b, c,
                               std::vector{numZero, numNonnegative, numExponential}, secondOrder,
                               semidefinite, exponents),
                    verbose, job.shouldStop);
}

} // namespace

/// Only Clarabel knows the options of its version, and asking it takes a process.
bool ClarabelProcess::takesOption(const SolverOption &option) {
  static std::mutex mutex;
  static std::map<std::pair<std::string, std::string>, int> exitStatuses;
  const std::scoped_lock lock(mutex);
  const auto [entry, isNew] = exitStatuses.try_emplace({option.name, option.value});
  if (isNew)
    entry->second = runClarabel({{}, {&option, 1}}).exitStatus;
  return entry->second != refusesOption && entry->second != lacksClarabel &&
         entry->second != programNotFound;
}

ConicOutcome ClarabelProcess::call(const ConicJob &job) {
  ChildEnding ending = runClarabel(job);
  if (ConicOutcome outcome;
      ending.answer &&
      ending.answer->unpack(outcome.status, outcome.iterations, outcome.point.x, outcome.point.y))
    return outcome;

  SolveResult death = ending.withoutAnswer("Clarabel");
  if (ending.exitStatus == programNotFound)
    death.cause = fmt::format("Clarabel needs Python, and '{}' cannot be run; set CONEPASS_PYTHON",
                              pythonForClarabel());
  if (ending.exitStatus == lacksClarabel)
    death.cause = fmt::format("Clarabel is not installed for '{0}'; run '{0} -m pip install "
                              "clarabel', or set CONEPASS_PYTHON",
                              pythonForClarabel());
  return {.unanswered = std::move(death)};
}

} // namespace conepass::detail
