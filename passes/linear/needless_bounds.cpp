#include "conepass/passes/linear/needless_bounds.hpp"

#include "conepass/passes/analysis/implications.hpp"

namespace conepass::detail {

void NeedlessBounds::run(Rewriter &rewriter) {
  for (const Col col : rewriter.changedColumns())
    for (const Side side : bothSides)
      if (rewriter.isContinuous(col) && rewriter.bounds(col).isFinite(side) &&
          rewriter.spend(rewriter.size(col)) && isImplied(rewriter, col, side))
        rewriter.dropBound(col, side);
}

} // namespace conepass::detail
