#pragma once

#include "conepass/passes/analysis/pivoting.hpp"
#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// A column whose bounds the rows imply is free, and can be eliminated through any of its rows, as
/// in Gaussian elimination. Pivots are taken in Markowitz order. An inequality serves too: either
/// the duals show that it is tight, or its slack takes the column's place.
///
/// See Achterberg et al. (2020), section 4.5.
class Aggregate {
public:
  static constexpr PassInfo info{.name = "aggregate",
                                 .summary = "Substitute implied-free columns of any length",
                                 .tier = Tier::Medium,
                                 .preserves = Preserves::Optimum,
                                 .validForIntegers = true,
                                 .validFor = {Feature::Cones, Feature::Quadratic}};

  static constexpr auto options() {
    return std::tuple{
        Option{"fill", &Aggregate::fill,
               "The most that one step may add to rows + columns + nonzeros"},
        Option{"length", &Aggregate::length, "The most entries that a substituted column may have"},
        Option{"length-with-cones", &Aggregate::lengthWithCones,
               "The same, where there are cones and none is semidefinite"},
        Option{"threshold", &Aggregate::threshold,
               "The least pivot, against the largest entry of its row or column"},
        Option{"growth", &Aggregate::growth,
               "The most that a chain of steps may multiply an error"}};
  }

  void run(Rewriter &rewriter);

private:
  [[nodiscard]] int longestColumn(const WorkingProblem &problem) const;
  void collectCandidates(Rewriter &rewriter);
  void eliminate(Rewriter &rewriter, Col col);

  int fill = 0;
  int length = std::numeric_limits<int>::max();
  int lengthWithCones = std::numeric_limits<int>::max();
  double threshold = PivotRule{}.threshold;
  double growth = PivotRule{}.growth;

  IdSet<Col> candidates;
  IdArray<Col, std::uint8_t> wasFree;
  Buffer<std::int64_t> counts;
  Buffer<std::pair<std::int64_t, Col>> queue;
  std::vector<Entry<Row>> rows;
  FillCounter counter;
};

} // namespace conepass::detail
