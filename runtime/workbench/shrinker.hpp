// Making a problem as small as it can be while it still shows a fault.
#pragma once

#include "conepass/ir/problem.hpp"

#include <functional>

namespace conepass::detail {

/// Takes away cones, rows, columns, nonzeros, costs and bounds, in ever smaller batches, for as
/// long as `fails` holds. A column that goes is fixed at its entry of `point`, if that is not
/// empty.
Problem shrink(Problem problem, std::vector<double> point,
               const std::function<bool(const Problem &)> &fails);

} // namespace conepass::detail
