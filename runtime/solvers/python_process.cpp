#include "conepass/runtime/solvers/python_process.hpp"

#include <cstdlib>
#include <fmt/core.h>
#include <map>
#include <unistd.h>

namespace conepass::detail {
namespace {

constexpr int lacksPackage = 3;
constexpr int refusesOption = 4;

std::string &usualPython() {
  static std::string path = CONEPASS_CLARABEL_PYTHON;
  return path;
}

std::string childPython() {
  if (const char *chosen = std::getenv("CONEPASS_PYTHON"))
    return chosen;
  return access(usualPython().c_str(), X_OK) == 0 ? usualPython() : "python3";
}

} // namespace

void setChildPython(std::string path) { usualPython() = std::move(path); }

ChildEnding PythonSolver::run(std::span<const SolverOption> options, const Parcel &input,
                              bool verbose, const std::function<bool()> &shouldStop) const {
  std::vector<std::string> command{childPython(), "-c", script};
  for (const SolverOption &option : options)
    command.insert(command.end(), {option.name, option.value});
  return runProgram(std::move(command), input, verbose, shouldStop, answersInterrupt);
}

/// Only the solver knows the options of its version, and asking it takes a process.
bool PythonSolver::takesOption(const SolverOption &option) const {
  static std::mutex mutex;
  static std::map<std::tuple<std::string_view, std::string, std::string>, int> exitStatuses;
  const std::scoped_lock lock(mutex);
  const auto [entry, isNew] = exitStatuses.try_emplace({name, option.name, option.value});
  if (isNew)
    entry->second = run({&option, 1}, {}, false, {}).exitStatus;
  return entry->second == 0;
}

SolveResult PythonSolver::withoutAnswer(const ChildEnding &ending) const {
  SolveResult result = ending.withoutAnswer(name);
  if (ending.exitStatus == programNotFound)
    result.cause = fmt::format("{} needs Python, and '{}' cannot be run; set CONEPASS_PYTHON", name,
                               childPython());
  else if (ending.exitStatus == lacksPackage)
    result.cause = fmt::format(
        "{0} is not installed for '{1}'; run '{1} -m pip install {2}', or set CONEPASS_PYTHON",
        name, childPython(), package);
  else if (ending.exitStatus == refusesOption)
    result.cause = fmt::format("this version of {} lacks an option that it needs", name);
  return result;
}

} // namespace conepass::detail
