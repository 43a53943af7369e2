#pragma once

#include "conepass/passes/analysis/parallel.hpp"
#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// Rows that are multiples of one another become one row with the tightest sides.
///
/// See Achterberg et al. (2020), section 5.2.
class DuplicateRows {
public:
  static constexpr PassInfo info{.name = "duplicate-rows",
                                 .summary = "Merge parallel rows",
                                 .tier = Tier::Medium,
                                 .preserves = Preserves::FeasibleSet,
                                 .validForIntegers = true,
                                 .validFor = {Feature::Cones, Feature::Quadratic}};

  void run(Rewriter &rewriter);

private:
  ParallelFinder<Row> finder;
};

} // namespace conepass::detail
