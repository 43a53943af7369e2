#pragma once

#include "conepass/passes/analysis/parallel.hpp"
#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// Columns that are multiples of one column a are ways to buy a, each at its own price. Those with
/// one price merge. One without an upper limit makes all dearer ones needless, and one without a
/// lower limit makes all cheaper ones worth exhausting.
///
/// See Andersen and Andersen (1995), section 3.
class DuplicateColumns {
public:
  static constexpr PassInfo info{
      .name = "duplicate-columns",
      .summary = "Merge parallel columns, and fix those that a parallel one dominates",
      .tier = Tier::Medium,
      .preserves = Preserves::Optimum,
      .validForIntegers = true,
      .validFor = {Feature::Cones, Feature::Quadratic}};

  void run(Rewriter &rewriter);

private:
  struct Priced {
    double price;
    Entry<Col> member;
  };

  void separateQuadratic(Rewriter &rewriter, ParallelFinder<Col>::Group &group);
  void reduce(Rewriter &rewriter, ParallelFinder<Col>::Group &group);
  void sortByPrice(const WorkingProblem &problem, ParallelFinder<Col>::Group &group);

  ParallelFinder<Col> finder;
  ParallelFinder<Col>::Group quadratic;
  Scatter<Col> firstTerms;
  Buffer<Priced> priced;
};

} // namespace conepass::detail
