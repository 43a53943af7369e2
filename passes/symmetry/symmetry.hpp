#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// Folding for semidefinite cones, after Permenter and Parrilo (arXiv 1608.02090) and Brosch and
/// de Klerk (arXiv 2001.11348). Averaging over the classes of an admissible partition keeps a point
/// feasible and its objective the same. The averaged matrices form a Jordan algebra, and one of
/// them is semidefinite if one copy of each of its simple blocks is.
class Symmetry {
public:
  static constexpr PassInfo info{.name = "symmetry",
                                 .summary = "Fold symmetric semidefinite cones into small blocks",
                                 .tier = Tier::Expensive,
                                 .preserves = Preserves::Optimum,
                                 .validForIntegers = true,
                                 .effort = 1e6,
                                 .validFor = {Feature::Cones},
                                 .calls =
                                     "trivial-cones, split-cones, facial<approx=dd,share=0.02>"};

  static constexpr auto options() {
    return std::tuple{Option{"keep", &Symmetry::keep,
                             "Fold only if at most this share of the entries stays in matrices"},
                      Option{"max-order", &Symmetry::maxOrder, "Leave larger cones alone"},
                      Option{"large-order", &Symmetry::largeOrder,
                             "Above this order, fold only where sparsity would gain less"},
                      Option{"facial", &Symmetry::facial,
                             "Look for a face first, unless hardly anything will be left"},
                      Option{"seed", &Symmetry::seed, "For the random choices"}};
  }

  void run(Rewriter &rewriter);

private:
  /// Returns false if facial reduction has changed the problem instead.
  bool tryToFold(Rewriter &rewriter, bool facesFirst) const;

  double keep = 0.6;
  int maxOrder = 2500;
  int largeOrder = 600;
  bool facial = true;
  int seed = 0;
  /// The number of entries in all matrices after the last search.
  std::size_t lastNumEntries = 0;
};

} // namespace conepass::detail
