// An answer on the terminal.
#pragma once

#include "conepass/ir/check_report.hpp"
#include "conepass/ir/outline.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail::cli {

/// The status, the objective, and as much of the point or ray as fits a screen or two. If there
/// are names in `shown`, the point has only those, and all of their entries.
void printSolution(const Problem &problem, const Outline &outline, const Solution &solution,
                   const CheckReport &report, std::span<const std::string> shown = {});

/// Refuses a name that an answer would not have.
void checkShown(const Outline &outline, std::span<const std::string> shown);

} // namespace conepass::detail::cli
