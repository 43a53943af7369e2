#include "conepass/passes/linear/dual_fixing.hpp"

#include "conepass/passes/analysis/implications.hpp"

namespace conepass::detail {

void DualFixing::run(Rewriter &rewriter) {
  for (const Col col : rewriter.changedColumns())
    for (const Side side : bothSides)
      if (rewriter.locks(col, side) == 0 && isFavoured(rewriter, col, side)) {
        pushColumn(rewriter, col, side);
        break;
      }
}

} // namespace conepass::detail
