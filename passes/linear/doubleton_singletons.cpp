#include "conepass/passes/linear/doubleton_singletons.hpp"

#include "conepass/passes/analysis/pivoting.hpp"

namespace conepass::detail {
namespace {

void tryEliminate(Rewriter &rewriter, Row row) {
  if (rewriter.size(row) != 2 || !rewriter.isEquation(row))
    return;
  for (const Entry<Col> entry : rewriter.entries(row))
    if (rewriter.size(entry.id) == 1 && rewriter.isContinuous(entry.id) &&
        PivotRule{}.accepts(rewriter, row, entry) && rewriter.eliminateDoubleton(entry.id, row))
      return;
}

} // namespace

void DoubletonSingletons::run(Rewriter &rewriter) {
  for (const Row row : rewriter.changedRows())
    tryEliminate(rewriter, row);
  for (const Col col : rewriter.changedColumns())
    if (rewriter.size(col) == 1)
      tryEliminate(rewriter, rewriter.entries(col).front().id);
}

} // namespace conepass::detail
