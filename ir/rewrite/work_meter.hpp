// Counted work, so that effort is capped alike on every run and every machine.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>

namespace conepass {

/// A unit of work is about the cost of reading one entry of the problem.
inline constexpr std::int64_t unlimitedWork = std::numeric_limits<std::int64_t>::max();

namespace detail {

/// What a unit of work is worth in dense linear algebra, and what it costs to build and presolve an
/// auxiliary problem.
inline constexpr double flopsPerWork = 150;
inline constexpr std::int64_t auxiliaryWorkPerEntry = 100;
inline constexpr std::int64_t workPerRemoval = 64;

class WorkMeter {
public:
  /// Asked now and then; true stops all work for good.
  std::function<bool()> shouldStop;

  void grant(std::int64_t work) {
    untilCheck = 0;
    reserve = work;
  }

  /// Returns whether there may be more work after this.
  bool spend(std::int64_t work) { return (untilCheck -= work) >= 0 || check(); }

  /// A pass that removes rows, columns and nonzeros may search on. Any other step costs a little,
  /// so that two passes cannot undo each other for ever.
  void reward(std::int64_t removed) { reserve += removed > 0 ? workPerRemoval * removed : -1; }

  [[nodiscard]] std::int64_t remaining() const { return untilCheck + reserve; }
  [[nodiscard]] bool isStopped() const { return stopped; }

  void stop() {
    stopped = true;
    grant(remaining());
    untilCheck = -1;
  }

private:
  bool check() {
    constexpr std::int64_t interval = 1 << 16;
    stopped = stopped || (shouldStop && shouldStop());
    if (stopped || remaining() < 0)
      return false;
    const std::int64_t total = remaining();
    untilCheck = std::min(total, interval);
    reserve = total - untilCheck;
    return true;
  }

  std::int64_t untilCheck = 0;
  std::int64_t reserve = 0;
  bool stopped = false;
};

} // namespace detail
} // namespace conepass
