#include "conepass/passes/linear/empty_columns.hpp"

#include "conepass/passes/analysis/implications.hpp"

namespace conepass::detail {

void EmptyColumns::run(Rewriter &rewriter) {
  for (const Col col : rewriter.changedColumns()) {
    if (rewriter.size(col) > 0)
      continue;
    if (rewriter.cost(col) == 0)
      rewriter.fixColumn(col, rewriter.bounds(col).anchor());
    else
      pushColumn(rewriter, col, pressedSide(rewriter.cost(col)));
  }
}

} // namespace conepass::detail
