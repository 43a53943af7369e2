#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// Two columns that cost something, and are only in x = y, each block the other from going to zero.
/// Together they can go. The pass finds the largest set of columns that can move together to the
/// bounds that their costs favour, whatever the others do. If that is all, the problem is solved.
///
/// Such a set is an autarky; see Monien and Speckenmeyer (1985).
class JointDualFixing {
public:
  static constexpr PassInfo info{
      .name = "joint-dual-fixing",
      .summary = "Fix columns that can move together to the bounds that their costs favour",
      .tier = Tier::Expensive,
      .preserves = Preserves::Optimum,
      .effort = 12,
      .needs = {Feature::Integers}};

  static void run(Rewriter &rewriter);
};

} // namespace conepass::detail
