// Conflicts, violations, prices and ranges on the terminal.
#pragma once

#include "conepass/ir/formats/solution/solution_file.hpp"
#include "conepass/runtime/diagnosis.hpp"

namespace conepass::detail::cli {

void printConflict(const Problem &problem, const Outline &outline, const Conflict &conflict);

/// Whatever `sensitivity` has. With `showsPrices` also the duals of the rows.
void printSensitivity(const Problem &problem, const Outline &outline, const Solution &solution,
                      const Sensitivity &sensitivity, bool showsPrices);

} // namespace conepass::detail::cli
