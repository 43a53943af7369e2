// The LP format of CPLEX; docs/formats.md has the conventions that are followed.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"
#include "conepass/ir/support/error.hpp"

namespace conepass::detail {

/// Quadratic constraints become cones, and without `keepsQ` a quadratic objective does too.
/// `relaxes` says that integrality will be dropped; then
/// semi-continuous columns, special ordered sets and indicators are relaxed too, not stated by
/// binaries. `sense` overrides the file's.
Problem parseLp(const Source &source, const WarningHandler &warn, bool relaxes = false,
                bool keepsQ = true, std::optional<Sense> sense = {});

/// Prints `lpForm(problem)`. Throws an Error for cones.
std::string printLp(const Problem &problem, const WarningHandler &warn);

/// The problem in the part of the format that all its readers share. Its names are legal there, and
/// it has a row and a column at least. After the problem's own columns come one for the range of
/// each ranged row, and one that is fixed at 1 for the objective's constant.
Problem lpForm(const Problem &problem);

/// From a solution to `lpForm(problem)`.
Solution recoverFromLp(const Problem &problem, Solution solution);

} // namespace conepass::detail
