#include "conepass/passes/linear/duplicate_rows.hpp"

namespace conepass::detail {

void DuplicateRows::run(Rewriter &rewriter) {
  finder.forEachGroup(rewriter, rewriter.changedRows(), [&](ParallelFinder<Row>::Group &group) {
    // The largest stays, so that an error in it is a smaller one in the others.
    const auto [kept, scale] =
        std::ranges::max(group, {}, [](Entry<Row> member) { return std::abs(member.value); });
    // A merge may be declined, or end presolve with a verdict.
    for (const auto [row, ratio] : group)
      if (row != kept && !rewriter.mergeRows(kept, row, ratio / scale) && !rewriter.spend(1))
        return;
  });
}

} // namespace conepass::detail
