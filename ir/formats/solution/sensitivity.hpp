// What a solution file can hold beside the answer.
#pragma once

#include "conepass/ir/support/interval.hpp"

#include <numeric>
#include <vector>

namespace conepass::detail {

/// Each is empty, or has an entry for each column or row.
struct Sensitivity {
  std::vector<Interval> costRanges;
  std::vector<Interval> sideRanges;
  std::vector<double> violations;

  [[nodiscard]] double totalViolation() const {
    return std::accumulate(violations.begin(), violations.end(), 0.0,
                           [](double sum, double next) { return sum + std::abs(next); });
  }
};

} // namespace conepass::detail
