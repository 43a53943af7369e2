// The ratio tests of sensitivity analysis.
#pragma once

#include "conepass/runtime/diagnosis.hpp"

namespace conepass::detail {

/// Fills in the ranges of `ranging.vertex`, an optimum of `lp` with a basis. Returns false if it
/// was stopped.
bool rangeBasis(const Problem &lp, Ranging &ranging, const std::function<bool()> &shouldStop);

} // namespace conepass::detail
