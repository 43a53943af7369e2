#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// 4 x + 6 y <= 9 becomes 2 x + 3 y <= 4, and 4 x + 6 y = 9 has no solution.
///
/// See Achterberg et al. (2020), section 3.4.
class DivideRows {
public:
  static constexpr PassInfo info{
      .name = "divide-rows",
      .summary = "Round the sides of integer rows to multiples of their greatest common divisor",
      .tier = Tier::Medium,
      .preserves = Preserves::FeasibleSet,
      .effort = 20,
      .needs = {Feature::Integers}};

  static void run(Rewriter &rewriter);
};

} // namespace conepass::detail
