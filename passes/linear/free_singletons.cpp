#include "conepass/passes/linear/free_singletons.hpp"

#include "conepass/passes/analysis/implications.hpp"
#include "conepass/passes/analysis/pivoting.hpp"

namespace conepass::detail {
namespace {

bool trySubstitute(Rewriter &rewriter, Row row, Entry<Col> entry) {
  return rewriter.isContinuous(entry.id) && !rewriter.bounds(row).isWhole() &&
         isImpliedFree(rewriter, entry.id) && rewriter.spend(rewriter.size(row)) &&
         PivotRule{}.accepts(rewriter, row, entry) && rewriter.substitute(entry.id, row);
}

} // namespace

void FreeSingletons::run(Rewriter &rewriter) {
  for (const Col col : rewriter.changedColumns())
    if (rewriter.size(col) == 1)
      trySubstitute(rewriter, rewriter.entries(col).front().id,
                    {col, rewriter.entries(col).front().value});

  // A change to its row can free a column too. Long rows change too often to be walked each time.
  constexpr Index longRow = 32;
  for (const Row row : rewriter.changedRows()) {
    if (rewriter.size(row) > longRow)
      continue;
    rewriter.spend(rewriter.size(row));
    for (const Entry<Col> entry : rewriter.entries(row))
      if (rewriter.size(entry.id) == 1 && trySubstitute(rewriter, row, entry))
        break;
  }
}

} // namespace conepass::detail
