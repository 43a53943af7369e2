#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// A bound that a row implies cuts nothing off. A modest one still helps the dual simplex method,
/// but a huge one only spoils a solver's starting point and scaling. Any bound may help another
/// pass, so this one runs last.
///
/// See Andersen and Andersen (1995), section 3, for implied bounds.
class DropBounds {
public:
  static constexpr PassInfo info{.name = "drop-bounds",
                                 .summary = "Drop large column bounds that the rows imply",
                                 .tier = Tier::Medium,
                                 .preserves = Preserves::FeasibleSet,
                                 .validForIntegers = true,
                                 .validFor = {Feature::Cones, Feature::Quadratic}};

  static constexpr auto options() {
    return std::tuple{
        Option{"least", &DropBounds::least, "Keep bounds that are nearer to zero than this"}};
  }

  void run(Rewriter &rewriter) const;

private:
  double least = 1e5;
};

} // namespace conepass::detail
