#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// x + y <= 1, y + z <= 1 and x + z <= 1 become x + y + z <= 1, which is smaller and tighter. A
/// literal that excludes all those of an equation is false.
///
/// See Achterberg et al. (2020), section 5.5.
class MergeCliques {
public:
  static constexpr PassInfo info{
      .name = "merge-cliques",
      .summary = "Extend set packing rows, and drop the rows that they then contain",
      .tier = Tier::Expensive,
      .preserves = Preserves::FeasibleSet,
      .effort = 1500,
      .needs = {Feature::Integers}};

  static void run(Rewriter &rewriter);
};

} // namespace conepass::detail
