// Whether a reduction is worth handing to a solver.
#pragma once

#include "conepass/ir/undo/reduction.hpp"

namespace conepass::detail {

/// A solver of the form Ax + s = b gains nothing from a row that became a bound, or from a few rows
/// among thousands. Its path changes all the same, as often for the worse as for the better.
bool helpsConicSolver(const Problem &original, const Reduction &reduction);

} // namespace conepass::detail
