// An answer on the terminal.
#pragma once

#include "conepass/ir/check_report.hpp"
#include "conepass/ir/outline.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail::cli {

/// The status, the objective, and as much of the point or ray as fits a screen or two.
void printSolution(const Problem &problem, const Outline &outline, const Solution &solution,
                   const CheckReport &report);

} // namespace conepass::detail::cli
