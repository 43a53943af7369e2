// Two methods side by side, where no estimate can tell which is faster.
#pragma once

#include "conepass/runtime/driver/attempt.hpp"

namespace conepass::detail {

struct RaceResult {
  History winner;
  /// The other method's attempts, if it began.
  std::vector<AttemptRecord> outrun;
};

/// Runs `makeAttempts` on the task, and after a while also with another method. The first to get an
/// answer that passes wins. Otherwise the task's own history does.
RaceResult race(const Task &task, History (*makeAttempts)(const Task &));

} // namespace conepass::detail
