// Which attempt comes next. It follows from the attempts so far, and from nothing else.
#pragma once

#include "conepass/runtime/driver/attempt.hpp"

namespace conepass::detail {

/// Nothing if the best answer will do, or if nothing is left to try.
std::optional<Plan> planNext(const Task &task, const History &history);

/// Whether the back end gets the user's problem as it would without conepass.
bool isPlain(const Task &task, const Trial &trial);

} // namespace conepass::detail
