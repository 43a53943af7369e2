// Finding the bounds that are always tight by an LP for each, on threads and across machines.
#pragma once

#include "conepass/runtime/backend/cluster.hpp"
#include "conepass/runtime/backend/solver.hpp"

namespace conepass::detail {

/// Answers Rewriter::probeBounds. The result depends on `lanes`, but not on how many threads and
/// processes share them.
Solution probeBounds(const Problem &equations, int lanes, std::int64_t &work,
                     const std::function<bool()> &shouldStop, const Cluster &cluster);

/// What the other members of a cluster do meanwhile.
void serveProbes(const Cluster &cluster);

} // namespace conepass::detail
