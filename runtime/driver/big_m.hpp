// Making a big M no larger than it has to be.
#pragma once

#include "conepass/ir/problem.hpp"

#include <optional>

namespace conepass::detail {

/// Lowers the coefficients of integer columns that switch a row off with far more than it takes
/// (Savelsbergh, 1994, section 1.2). The integer points whose objective is no worse than `cutoff`
/// stay, and none is added. Returns the sum of the logarithms of the factors that were saved.
double tightenBigMs(Problem &problem, std::optional<double> cutoff);

} // namespace conepass::detail
