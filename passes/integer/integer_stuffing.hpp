#pragma once

#include "conepass/passes/analysis/parallel.hpp"
#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// Integer columns with the same entries, up to the sign, count only by their sum. Some optimum
/// makes up that sum from the cheapest. So if those alone can cover all that the rows allow, the
/// dearer ones stay empty; and the other way round. Singletons of one row are such columns.
///
/// See Gamrath et al. (2015), section 3.
class IntegerStuffing {
public:
  static constexpr PassInfo info{
      .name = "integer-stuffing",
      .summary = "Fill the cheapest of equal integer columns first, and fix those left over",
      .tier = Tier::Medium,
      .preserves = Preserves::Optimum,
      .effort = 30,
      .needs = {Feature::Integers}};

  void run(Rewriter &rewriter);

private:
  ParallelFinder<Col> finder;
};

} // namespace conepass::detail
