// Rows that may be violated, at a price.
#pragma once

#include "conepass/runtime/diagnosis/inquiry.hpp"

namespace conepass::detail {

/// Minimises the sum of the violations of `rows`, which are new columns after the others.
Problem leastViolationProblem(const Problem &problem, std::span<const Index> rows);

/// As solveElastic. `plain` is the answer to the model as it is; it is replaced if infeasible.
/// Returns the violations.
std::vector<double> relaxIfInfeasible(const Inquiry &inquiry, std::vector<Index> rows,
                                      Answer &plain);

} // namespace conepass::detail
