// Finding rows, or columns, that are multiples of one another.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"
#include "conepass/passes/analysis/id_set.hpp"

namespace conepass::detail {

/// A hash table that lasts from run to run, so that only changed vectors are hashed again.
template <RowOrCol Id>
class ParallelFinder {
public:
  /// Each member's value is the multiple that it is of the first member.
  using Group = Buffer<Entry<Id>>;

  /// Hashes `changed`, and calls `reduce` with each group of two or more parallel vectors that may
  /// hold one of them. `reduce` may reorder the group and remove its members.
  void forEachGroup(Rewriter &rewriter, WorkList<Id> changed,
                    const std::function<void(Group &)> &reduce);

private:
  static constexpr Id none{-1};

  struct Node {
    /// Zero if the vector is not in the table.
    std::uint32_t hash = 0;
    Id next = none;
    Id previous = none;
  };

  Id &bucket(std::uint32_t hash) { return buckets[hash & (buckets.size() - 1)]; }
  void unlink(Id id);
  /// Returns whether the vector may have a partner.
  bool link(Id id, std::uint32_t hash);
  void collect(Rewriter &rewriter, std::uint32_t hash);

  IdArray<Id, Node> nodes;
  Buffer<Id> buckets;
  Buffer<Id> ids;
  Buffer<std::uint32_t> hashes;
  Buffer<std::uint32_t> sharedHashes;
  Scatter<Across<Id>> first;
  Group group;
};

extern template class ParallelFinder<Row>;
extern template class ParallelFinder<Col>;

} // namespace conepass::detail
