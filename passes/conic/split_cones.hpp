#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// Follows the data outwards from the costs, the sides and the diagonals: through rows and columns,
/// and across the blocks that the entries reached so far join. What it never reaches is homogeneous
/// and apart from the rest, so it may be zero, in the primal and in the dual. That splits a matrix
/// by its sparsity, and also by the sign symmetries of a sum of squares.
///
/// See Permenter and Parrilo (2019) for the general theory of such subspaces.
struct SplitCones {
  static constexpr PassInfo info{.name = "split-cones",
                                 .summary = "Split semidefinite cones into diagonal blocks",
                                 .tier = Tier::Medium,
                                 .preserves = Preserves::Optimum,
                                 .validForIntegers = true,
                                 .validFor = {Feature::Cones, Feature::Quadratic}};

  static void run(Rewriter &rewriter);
};

} // namespace conepass::detail
