// Choosing a scaling in which a solver's absolute tolerances mean something.
#pragma once

#include "conepass/ir/scaling.hpp"

namespace conepass::detail {

/// Whether the largest entry of each row and column, the typical side and the typical cost all lie
/// between 1 / `spread` and `spread`, and no cost, and no side that excludes zero, is beyond the
/// square of that.
bool isWellScaled(const Problem &problem, double spread);

/// A scaling that brings the entries, the sides and the costs near 1: least squares on their
/// logarithms (Curtis and Reid, 1972), reweighted so that a big M or a bound that stands for none
/// has little say. Integer columns are not scaled, and their objective is not scaled down.
///
/// An inexact optimum `near`, if given, says better than the data how large the cones' entries and
/// the objective are.
Scaling equilibrate(const Problem &problem, const Solution *near = nullptr);

/// For a solver that is not ours to configure, and drops entries below 1e-9: a column with a
/// penalty is scaled down only so far that its entries stay.
Scaling equilibrateForExport(const Problem &problem);

/// Scales small costs up, and nothing else: a solver's absolute gap is meant for costs near 1.
/// Nothing if they are not small.
std::optional<Scaling> raiseSmallCosts(const Problem &problem);

} // namespace conepass::detail
