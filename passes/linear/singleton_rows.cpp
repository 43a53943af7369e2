#include "conepass/passes/linear/singleton_rows.hpp"

namespace conepass::detail {

void SingletonRows::run(Rewriter &rewriter) {
  for (const Row row : rewriter.changedRows()) {
    if (rewriter.size(row) != 1)
      continue;
    const Col col = rewriter.entries(row).front().id;
    // Removing a fixed column at once lets a whole chain of rows go in this run.
    if (rewriter.moveIntoBounds(row) && rewriter.bounds(col).isPoint())
      rewriter.fixColumn(col, rewriter.bounds(col).lower);
  }
}

} // namespace conepass::detail
