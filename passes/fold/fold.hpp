#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// Dimension reduction via colour refinement, after Grohe, Kersting, Mladenov and Selman (arXiv
/// 1307.5697). Some optimum is constant on the classes of an equitable partition, so each class
/// becomes one row or column.
class Folding {
public:
  static constexpr PassInfo info{.name = "fold",
                                 .summary = "Merge the rows and columns that symmetry makes alike",
                                 .tier = Tier::Expensive,
                                 .preserves = Preserves::Optimum,
                                 .validForIntegers = true,
                                 .validFor = {Feature::Cones, Feature::Quadratic}};

  static constexpr auto options() {
    return std::tuple{Option{"keep", &Folding::keep,
                             "Fold only if at most this share of rows and columns is left"},
                      Option{"keep-with-basis", &Folding::keepWithBasis,
                             "The same with --basis, where a crossover must be paid for"}};
  }

  void run(Rewriter &rewriter) const;

private:
  double keep = 1;
  double keepWithBasis = 1;
};

} // namespace conepass::detail
