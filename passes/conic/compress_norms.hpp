#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// With [A b] = QR, |Ax - b| = |R (x, -1)|, and R has only one more row than A has columns.
struct CompressNorms {
  static constexpr PassInfo info{.name = "compress-norms",
                                 .summary = "Replace a tall norm by its triangular factor",
                                 .tier = Tier::Expensive,
                                 .preserves = Preserves::FeasibleSet,
                                 .validForIntegers = true,
                                 .effort = 200};

  static void run(Rewriter &rewriter);
};

} // namespace conepass::detail
