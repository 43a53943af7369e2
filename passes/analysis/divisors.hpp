// When the terms of a row take only the multiples of one number.
#pragma once

#include "conepass/ir/working/working_problem.hpp"

namespace conepass::detail {

/// The whole number that `value` is, but for rounding.
inline std::optional<double> asWhole(double value) {
  constexpr double largest = 1e9;
  const double whole = std::round(value);
  return std::abs(whole) < largest &&
                 std::abs(value - whole) <= tolerance::roundoff * std::abs(whole)
             ? std::optional(whole)
             : std::nullopt;
}

/// Whether the equation makes its column `entry` whole, because all else in it is whole in steps of
/// that entry.
inline bool makesWhole(const WorkingProblem &problem, Row row, Entry<Col> entry) {
  return problem.isEquation(row) && asWhole(problem.bounds(row).lower / entry.value) &&
         std::ranges::all_of(problem.entries(row), [&](Entry<Col> other) {
           return other.id == entry.id ||
                  (problem.isInteger(other.id) && asWhole(other.value / entry.value));
         });
}

} // namespace conepass::detail
