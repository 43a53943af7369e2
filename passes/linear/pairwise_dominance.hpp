#pragma once

#include "conepass/passes/analysis/dominance.hpp"
#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// If moving one column towards infinity and another towards a bound, in some proportion, neither
/// violates a row nor raises the cost, then the second can go all the way to that bound.
///
/// See Achterberg et al. (2020), section 6.4.
class PairwiseDominance {
public:
  static constexpr PassInfo info{.name = "pairwise-dominance",
                                 .summary =
                                     "Fix columns that one other column can always stand in for",
                                 .tier = Tier::Expensive,
                                 .preserves = Preserves::Optimum,
                                 .validForIntegers = true,
                                 .validFor = {Feature::Cones, Feature::Quadratic}};

  void run(Rewriter &rewriter) { search.run(rewriter); }

private:
  DominanceSearch search{/*isAmongIntegers=*/false};
};

} // namespace conepass::detail
