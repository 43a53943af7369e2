#include "conepass/runtime/cli/supervisor.hpp"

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
    fmt::print(stderr, "{}{:.1f} s  {}: {} rows, {} columns, {} nonzeros", eraseLine, now, phase,
               size.rows, size.columns, size.nonzeros);
  }
  if (interrupted != 0)
    reason = "interrupted";
  else if (now >= timeLimit)
    reason = "time limit reached";
  return !reason.empty();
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
