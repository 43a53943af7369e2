#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// A bound that a row implies adds nothing but a degenerate vertex for the simplex method, or one
/// more term in the barrier. It does help other passes, so this one runs last.
struct NeedlessBounds {
  static constexpr PassInfo info{.name = "drop-bounds",
                                 .summary = "Drop column bounds that the rows imply",
                                 .tier = Tier::Medium,
                                 .preserves = Preserves::FeasibleSet,
                                 .validForIntegers = true};

  void run(Rewriter &rewriter);
};

} // namespace conepass::detail
