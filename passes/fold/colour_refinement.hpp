// The coarsest equitable partition of a problem.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"

namespace conepass::detail {

/// Within a class, costs, bounds and sides are equal, and each member has the same sum over each
/// class across, and in Q over each class of columns. Integer columns and members of cones are
/// alone in theirs. Takes O((nonzeros + rows + columns) log n), and gives up as soon as there are
/// more than `mostClasses`.
///
/// Sums are compared by their hashes, so the result is right only with near certainty.
std::optional<Partition> coarsestEquitablePartition(Rewriter &rewriter, Index mostClasses);

} // namespace conepass::detail
