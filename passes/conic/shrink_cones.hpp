#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// The constants of a tail merge into one. A cone in which one member varies is a range on that
/// member, and an exponential or power cone with a zero head is a set of signs and equations.
struct ShrinkCones {
  static constexpr PassInfo info{.name = "shrink-cones",
                                 .summary = "Shrink cones that have constant members",
                                 .tier = Tier::Medium,
                                 .preserves = Preserves::FeasibleSet,
                                 .validForIntegers = true,
                                 .effort = 20};

  static void run(Rewriter &rewriter);
};

} // namespace conepass::detail
