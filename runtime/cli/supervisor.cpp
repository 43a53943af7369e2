#include "conepass/runtime/cli/supervisor.hpp"

#include "conepass/ir/check_report.hpp"
#include "conepass/runtime/cli/arguments.hpp"

#include <fmt/core.h>
#include <unistd.h>

namespace conepass::detail::cli {
namespace {

/// A run shorter than this shows no progress.
constexpr double quietSeconds = 0.5;
constexpr double updateSeconds = 0.1;
constexpr std::string_view eraseLine = "\r\x1b[K";

volatile std::sig_atomic_t interrupted = 0;

} // namespace

ReadingDeadline::ReadingDeadline(double timeLimit, std::string path) {
  constexpr double graceSeconds = 1.5;
  constexpr double never = 1e9;
  if (timeLimit < never)
    watch = std::jthread([=, path = std::move(path), isDone = done.get_future()] {
      if (isDone.wait_for(std::chrono::duration<double>(timeLimit + graceSeconds)) ==
          std::future_status::ready)
        return;
      fmt::print(stderr, "error: time limit reached while reading {}\n", path);
      _exit(NoAnswer);
    });
}

Supervisor::Supervisor(const Stopwatch &sinceStart, double timeLimit, bool allowProgress)
    : sinceStart(sinceStart), timeLimit(timeLimit),
      showsProgress(allowProgress && isatty(STDERR_FILENO) != 0), nextUpdate(quietSeconds) {
  interrupted = 0;
  struct sigaction handler{};
  handler.sa_handler = [](int) { interrupted = 1; };
  handler.sa_flags = SA_RESETHAND | SA_RESTART;
  sigaction(SIGINT, &handler, &previousHandler);
}

Supervisor::~Supervisor() {
  clearProgress();
  sigaction(SIGINT, &previousHandler, nullptr);
}

bool Supervisor::shouldStop() {
  const double now = sinceStart.seconds();
  if (showsProgress && now >= nextUpdate) {
    nextUpdate = now + updateSeconds;
    lineIsShown = true;
    fmt::print(stderr, "{}{:.1f} s  {}: {}", eraseLine, now, phase, describePhase());
  }
  if (interrupted != 0)
    reason = "interrupted";
  else if (now >= timeLimit)
    reason = "time limit reached";
  return !reason.empty();
}

std::string Supervisor::describePhase() const {
  if (!progress)
    return fmt::format("{} rows, {} columns, {} nonzeros", size.rows, size.columns, size.nonzeros);
  const auto shown = [](std::optional<double> value) {
    return value ? fmt::format("{:.8g}", *value) : "none";
  };
  const std::optional<double> gap = relativeGap(progress->objective, progress->bound);
  return fmt::format("best {}, bound {}, gap {}", shown(progress->objective),
                     shown(progress->bound), gap ? fmt::format("{:.3g}%", 100 * *gap) : "none");
}

void Supervisor::beforePass(const PassInfo &pass, const RewriteDriver &problem) {
  beginPhase(pass.name, Size::of(problem));
}

void Supervisor::beginPhase(std::string_view name, Size problemSize) {
  phase = name;
  size = problemSize;
}

void Supervisor::clearProgress() {
  if (std::exchange(lineIsShown, false))
    std::fwrite(eraseLine.data(), 1, eraseLine.size(), stderr);
}

} // namespace conepass::detail::cli
