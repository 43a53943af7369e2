#include "conepass/passes/integer/dual_bounds.hpp"

#include "conepass/passes/analysis/implications.hpp"

namespace conepass::detail {

void DualBounds::run(Rewriter &rewriter) {
  for (const Col col : rewriter.changedColumns())
    for (const Side side : bothSides) {
      if (!rewriter.isInteger(col) || rewriter.isBinary(col) ||
          !isFavoured(rewriter, col, opposite(side)) || !rewriter.spend(rewriter.size(col)))
        continue;
      constexpr double largestBound = 1e9;
      Interval bounds = rewriter.bounds(col);
      const double enough = direction(side) * saturatingValue(rewriter, col, side);
      if (!(std::abs(enough) < largestBound))
        continue;
      bounds[side] = bounds.clamp(direction(side) * std::ceil(enough));
      if (bounds == rewriter.bounds(col))
        continue;
      rewriter.because([] { return "from there on it meets alone all the rows that need it"; });
      rewriter.narrowBounds(col, bounds);
    }
}

} // namespace conepass::detail
