// The MPS format; docs/formats.md has the conventions that are followed.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/support/error.hpp"

namespace conepass::detail {

/// In MPS, a number of this size or more is infinite.
inline constexpr double mpsInfinity = 1e20;

/// Parses free or fixed MPS. `relaxes`, `keepsQ` and `sense` are as for LP.
Problem parseMps(const Source &source, const WarningHandler &warn, bool relaxes = false,
                 bool keepsQ = true, std::optional<Sense> sense = {});

/// Prints free MPS, and warns of what it cannot state exactly. Throws an Error for cones and for a
/// row with crossed bounds.
std::string printMps(const Problem &problem, const WarningHandler &warn);

} // namespace conepass::detail
