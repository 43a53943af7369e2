// Ctrl-C, the time limit and the progress line of a long run.
#pragma once

#include "conepass/runtime/backend/back_end.hpp"
#include "conepass/runtime/pipeline/instrumentation.hpp"
#include "conepass/runtime/pipeline/statistics.hpp"

#include <csignal>
#include <future>
#include <thread>

namespace conepass::detail::cli {

/// A reader asks nobody whether to stop. So if one of these still exists a moment after the time
/// limit, it ends the program, which has written nothing yet.
class ReadingDeadline {
public:
  ReadingDeadline(double timeLimit, std::string path);
  ~ReadingDeadline() { done.set_value(); }
  ReadingDeadline(const ReadingDeadline &) = delete;
  ReadingDeadline &operator=(const ReadingDeadline &) = delete;

private:
  std::promise<void> done;
  std::jthread watch;
};

/// While one exists, Ctrl-C is a request to stop; a second Ctrl-C ends the program.
class Supervisor final : public Instrumentation {
public:
  /// The limit counts from `sinceStart`. Progress shows only if standard error is a terminal.
  Supervisor(const Stopwatch &sinceStart, double timeLimit, bool allowProgress);
  ~Supervisor() override;
  Supervisor(const Supervisor &) = delete;
  Supervisor &operator=(const Supervisor &) = delete;

  /// Also keeps the progress line current.
  bool shouldStop();
  /// "interrupted", "time limit reached", or empty.
  [[nodiscard]] std::string_view reasonToStop() const { return reason; }

  void beforePass(const PassInfo &pass, const RewriteDriver &problem) override;
  void beginPhase(std::string_view name, Size size);
  /// From now on, the line has this in place of the size.
  void show(const Progress &now) { progress = now; }
  void clearProgress();

private:
  [[nodiscard]] std::string describePhase() const;

  Stopwatch sinceStart;
  double timeLimit;
  std::string_view reason;
  struct sigaction previousHandler{};

  bool showsProgress;
  bool lineIsShown = false;
  double nextUpdate;
  std::string_view phase;
  Size size;
  std::optional<Progress> progress;
};

} // namespace conepass::detail::cli
