#pragma once

#include "conepass/passes/analysis/dominance.hpp"
#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// As `pairwise-dominance`, with equal whole steps. In a set packing row, the column that stands in
/// always has room, since the other has just made it. In set covering rows it needs none, since at
/// its bound it meets them alone.
///
/// See Gamrath et al. (2015), section 4.
class IntegerDominance {
public:
  static constexpr PassInfo info{
      .name = "integer-dominance",
      .summary = "Fix integer columns that another can stand in for, step by step",
      .tier = Tier::Expensive,
      .preserves = Preserves::Optimum,
      .effort = 30,
      .needs = {Feature::Integers}};

  void run(Rewriter &rewriter) { search.run(rewriter); }

private:
  DominanceSearch search{/*isAmongIntegers=*/true};
};

} // namespace conepass::detail
