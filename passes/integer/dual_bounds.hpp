#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// If x costs something, and is only in rows such as 3 x + y >= 5 with y >= 0, then x > 2 is a
/// waste.
///
/// See Achterberg et al. (2020), section 4.4.
class DualBounds {
public:
  static constexpr PassInfo info{
      .name = "dual-bounds",
      .summary = "Bound an integer column by the value at which it meets all its rows alone",
      .tier = Tier::Medium,
      .preserves = Preserves::Optimum,
      .effort = 10,
      .needs = {Feature::Integers}};

  static void run(Rewriter &rewriter);
};

} // namespace conepass::detail
