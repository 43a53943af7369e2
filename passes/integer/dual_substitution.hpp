#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// The objective would have a column at one bound, and a single row holds it back. If one value of
/// a binary column frees it from that row, and the other forces it to its other bound, it follows
/// that column.
///
/// See Achterberg et al. (2020), section 4.4.
class DualSubstitution {
public:
  static constexpr PassInfo info{
      .name = "dual-substitution",
      .summary = "Tie a column to the binary column that alone decides whether it is needed",
      .tier = Tier::Medium,
      .preserves = Preserves::Optimum,
      .effort = 20,
      .needs = {Feature::Integers}};

  static void run(Rewriter &rewriter);
};

} // namespace conepass::detail
