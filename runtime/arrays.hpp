// Taking in problems and solutions that a caller put together from arrays.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

/// Adds the names and the integer flags if they are missing, sorts each column, adds up its
/// repeated entries and drops its zeros. Throws an Error if the problem is then not valid.
void complete(Problem &problem);

/// Throws an Error unless each array of `solution` is empty or as long as `problem` needs it.
void requireFits(const Problem &problem, const Solution &solution);

} // namespace conepass::detail
