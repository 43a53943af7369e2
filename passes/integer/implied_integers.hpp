#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// In s = 2 x + 3 y with integer x and y, s is whole too, so s <= 7.5 means s <= 7. It stays
/// continuous, so that no solver branches on it.
///
/// See Achterberg et al. (2020), section 7.6.
class ImpliedIntegers {
public:
  static constexpr PassInfo info{
      .name = "implied-integers",
      .summary = "Round the bounds of continuous columns that an equation makes whole",
      .tier = Tier::Medium,
      .preserves = Preserves::FeasibleSet,
      .effort = 10,
      .needs = {Feature::Integers}};

  static void run(Rewriter &rewriter);
};

} // namespace conepass::detail
