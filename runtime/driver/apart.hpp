// Solving the independent parts of a problem apart, and putting their answers together.
#pragma once

#include "conepass/runtime/driver/attempt.hpp"

namespace conepass::detail {

/// An answer to `problem`, which has the parts of the task's strategy. `solver` gets the
/// name of the back end that worked longest.
SolveResult solveApart(const Task &task, const Problem &problem, std::string_view &solver);

} // namespace conepass::detail
