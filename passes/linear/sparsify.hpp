#pragma once

#include "conepass/passes/analysis/id_set.hpp"
#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// Adds a multiple of an equation to another row where that cancels more nonzeros than it creates.
/// Postsolve cannot recover a basis through such a step, so the pass does nothing when one is
/// needed. Nor does it act on a problem with cones, whose solvers cannot afford worse-conditioned
/// equations.
///
/// See Achterberg et al. (2020), section 5.3.
class Sparsify {
public:
  static constexpr PassInfo info{
      .name = "sparsify",
      .summary = "Cancel nonzeros by adding multiples of equations to other rows",
      .tier = Tier::Expensive,
      .preserves = Preserves::FeasibleSet,
      .validForIntegers = true,
      .validFor = {Feature::Cones, Feature::Quadratic}};

  void run(Rewriter &rewriter);

private:
  static constexpr Index maxProbes = 6;

  bool findTargets(Rewriter &rewriter, Row row);
  double bestMultiple(Rewriter &rewriter, Row target);
  [[nodiscard]] bool isSafe(double multiple, Interval met) const;

  IdArray<Row, std::uint8_t> hits;
  std::vector<std::pair<Index, Col>> shared;
  std::vector<Row> targets;
  std::vector<double> multiples;
  Scatter<Col> equation;
};

} // namespace conepass::detail
