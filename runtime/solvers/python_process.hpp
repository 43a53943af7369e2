// A solver that comes only as a Python package, run by a script in a child process.
#pragma once

#include "conepass/runtime/solvers/child_process.hpp"

namespace conepass::detail {

/// The script gets the options as its arguments. One that comes alone is only to be tried. It exits
/// with 3 if it cannot import the package, and with 4 if it cannot set an option.
struct PythonSolver {
  std::string_view name;
  std::string_view package;
  const char *script;
  /// Whether it hands its best point over after Ctrl-C.
  bool answersInterrupt = false;

  [[nodiscard]] ChildEnding run(std::span<const SolverOption> options, const Parcel &input,
                                bool verbose, const std::function<bool()> &shouldStop) const;
  [[nodiscard]] bool takesOption(const SolverOption &option) const;
  [[nodiscard]] SolveResult withoutAnswer(const ChildEnding &ending) const;
};

/// For the Python package, whose own interpreter is the one to run. Call it before any solve.
void setChildPython(std::string path);

} // namespace conepass::detail
