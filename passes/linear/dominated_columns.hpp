#pragma once

#include "conepass/passes/analysis/propagator.hpp"
#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// Bounds the duals y by propagating the dual constraints of the columns that lack a bound. A
/// column whose reduced cost then cannot change sign is dominated, strictly or weakly, and is
/// fixed. A row whose multiplier cannot is tight. A forcing column pins the multipliers of its
/// rows, which makes them tight or lets it satisfy them alone.
///
/// See Andersen and Andersen (1995), section 3.
class DominatedColumns {
public:
  static constexpr PassInfo info{.name = "dominated-columns",
                                 .summary =
                                     "Fix dominated and forcing columns, from bounds on the duals",
                                 .tier = Tier::Expensive,
                                 .preserves = Preserves::Optimum,
                                 .validForIntegers = true,
                                 .validFor = {Feature::Cones, Feature::Quadratic}};

  void run(Rewriter &rewriter);

private:
  void seed(Rewriter &rewriter);
  void fixIfDominated(Rewriter &rewriter, Col col) const;

  Propagator<Row> duals;
  IdSet<Row> nearby;
  /// Whether propagation ever started from a column of the row.
  IdArray<Row, std::uint8_t> hasStarter;
};

} // namespace conepass::detail
