// Integer models with modellers' habits, small enough to try every point.
#pragma once

#include "conepass/ir/problem.hpp"

#include <optional>

/// The integer columns are bounded. No row has two continuous columns, and each is bounded where
/// its cost presses it.
conepass::Problem randomIntegerModel(std::uint64_t seed);

/// The optimum of such a model, or nothing if it is infeasible.
std::optional<double> optimumByBruteForce(const conepass::Problem &problem);
