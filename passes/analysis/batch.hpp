// Read-only detection on a whole work list at once, across threads.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"
#include "conepass/ir/support/threads.hpp"

namespace conepass::detail {

/// Replaces `ids` by all that is on the work list.
template <RowOrCol Id>
void takeAll(WorkList<Id> list, Buffer<Id> &ids) {
  ids.clear();
  for (const Id id : list)
    ids.push_back(id);
}

/// Sets `results[k]` to `inspect(ids[k])`, which reads that vector and changes nothing that another
/// call reads. Charges for the entries, and returns whether the pass may go on.
template <RowOrCol Id, class Result>
bool inspectAll(Rewriter &rewriter, const Buffer<Id> &ids, Buffer<Result> &results, auto inspect) {
  std::int64_t work = 0;
  for (const Id id : ids)
    work += rewriter.size(id);
  results.resize(ids.size());
  parallelFor(ids.size(), work, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k)
      results[k] = inspect(ids[k]);
  });
  return rewriter.spend(work);
}

} // namespace conepass::detail
