// How far multipliers are from proving a point optimal.
#pragma once

#include "conepass/ir/check/point_check.hpp"

namespace conepass::detail {

/// The solution has duals. Adds their errors, the interval that they give for the optimum, and the
/// errors of the basis if there is one.
void checkDuals(const Variables &variables, const Solution &solution, const PointCheck &point,
                double objectiveScale, CheckReport &report);

} // namespace conepass::detail
