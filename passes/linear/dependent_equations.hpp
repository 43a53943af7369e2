#pragma once

#include "conepass/passes/analysis/dependencies.hpp"
#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// An equation that is a combination of others is redundant, or contradicts them.
///
/// See Andersen (1995).
class DependentEquations {
public:
  static constexpr PassInfo info{.name = "dependent-equations",
                                 .summary = "Drop equations that are linear combinations of others",
                                 .tier = Tier::Expensive,
                                 .preserves = Preserves::FeasibleSet,
                                 .validForIntegers = true,
                                 .validFor = {Feature::Cones, Feature::Quadratic}};

  void run(Rewriter &rewriter);

private:
  struct ColumnSum {
    double value;
    double largestEntry;
  };

  bool cancels(Rewriter &rewriter, const Dependency &dependency);

  std::optional<std::int64_t> sizeAtLastSearch;
  IdArray<Col, ColumnSum> sums;
};

} // namespace conepass::detail
