// Running a solver that cannot be asked to stop in a child process, which can be killed.
#pragma once

#include "conepass/runtime/backend/back_end.hpp"
#include "conepass/runtime/solvers/parcel.hpp"

#include <mutex>

namespace conepass::detail {

/// Any solver is done with a problem of this many rows, columns and nonzeros, or asks whether to
/// stop, before a user would mind.
inline constexpr std::int64_t briefSize = 3000;
/// Likewise a solve with this estimate, even if it takes ten times as long.
inline constexpr double briefSeconds = 0.2;

/// The exit status if a program cannot be started.
inline constexpr int programNotFound = 127;

struct ChildEnding {
  bool isStopped = false;
  /// If it gave no answer: its exit status, or the signal that ended it.
  int exitStatus = 0;
  int signal = 0;
  /// The end of what it wrote to standard error.
  std::string errors;
  std::optional<Parcel> answer;

  /// A limit if it was stopped, and otherwise a failure that says how `solver` died.
  [[nodiscard]] SolveResult withoutAnswer(std::string_view solver) const;
};

/// Has a copy of this process do `work`. `lock` is released once the child exists. If no child can
/// be made, `work` runs here. Neither the child nor any process that it starts outlives the call.
ChildEnding computeInChild(const std::function<Parcel()> &work,
                           const std::function<bool()> &shouldStop,
                           std::unique_lock<std::timed_mutex> lock = {});

/// Runs a program from the PATH likewise. It reads `input` from descriptor 3, and answers there
/// with a length in eight bytes and then a parcel. Its standard output shows only if `verbose`.
/// One that `answersInterrupt` is stopped by SIGINT, and then has a second to answer.
ChildEnding runProgram(std::vector<std::string> command, const Parcel &input, bool verbose,
                       const std::function<bool()> &shouldStop, bool answersInterrupt);

} // namespace conepass::detail
