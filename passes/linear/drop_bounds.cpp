#include "conepass/passes/linear/drop_bounds.hpp"

#include "conepass/passes/analysis/implications.hpp"

namespace conepass::detail {

void DropBounds::run(Rewriter &rewriter) const {
  for (const Col col : rewriter.changedColumns())
    for (const Side side : bothSides)
      if (const double size = std::abs(rewriter.bounds(col)[side]);
          least <= size && size < infinity && rewriter.isContinuous(col) &&
          rewriter.spend(rewriter.size(col)) && isImplied(rewriter, col, side))
        rewriter.dropBound(col, side);
}

} // namespace conepass::detail
