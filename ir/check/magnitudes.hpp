// How large each value of a solution could be expected to be, as the problem is scaled.
//
// The data pins down the size of some values. The others take their magnitude from the nearest of
// those, converted by the coefficients in between.
#pragma once

#include "conepass/ir/check/variables.hpp"

namespace conepass::detail {

/// For each variable the magnitude that is known for it, or zero.
using Anchors = std::vector<double>;

/// Of an even number of values, the first picks the lower middle one, and the second the upper.
inline constexpr double lowerMedian = 0.5 - 1e-9;
inline constexpr double upperMedian = 0.5;
inline constexpr double lowerQuartile = 0.25;
inline constexpr double upperQuartile = 0.75;

/// The element at this share of the sorted list, rounded down, or zero. It reorders the list.
double quantile(std::vector<double> &values, double share);

struct SpreadRules {
  /// No magnitude that an anchor reaches is below this, if it is given.
  std::span<const double> least;
  /// The quantile that a term takes of what its sums suggest.
  double share = lowerMedian;
};

/// Spreads magnitudes from each list of anchors in turn, to the variables that have none yet. What
/// no anchor reaches gets zero.
std::vector<double> spreadMagnitudes(const Variables &variables, ConeSide side,
                                     std::span<const Anchors> tiers, const SpreadRules &rules = {});

/// The median of what the neighbours of `v` suggest for it.
double suggestedMagnitude(const Variables &variables, ConeSide side, Index v,
                          std::span<const double> magnitudes, std::vector<double> &scratch);

} // namespace conepass::detail
