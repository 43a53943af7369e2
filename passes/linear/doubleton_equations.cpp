#include "conepass/passes/linear/doubleton_equations.hpp"

#include "conepass/passes/analysis/pivoting.hpp"

namespace conepass::detail {

void DoubletonEquations::run(Rewriter &rewriter) {
  const auto length = [&](Col col) {
    return rewriter.size(col) + std::ssize(rewriter.quadraticTerms(col));
  };
  for (const Row row : rewriter.changedRows()) {
    if (rewriter.size(row) != 2 || !rewriter.isEquation(row))
      continue;
    // Merging the shorter column into the longer keeps a chain of n merges at n log n.
    std::array pair{rewriter.entries(row)[0], rewriter.entries(row)[1]};
    if (length(pair[1].id) < length(pair[0].id))
      std::swap(pair[0], pair[1]);
    for (const Entry<Col> entry : pair)
      if (rewriter.isContinuous(entry.id) && rewriter.spend(length(entry.id)) &&
          PivotRule{}.accepts(rewriter, row, entry) && rewriter.eliminateDoubleton(entry.id, row))
        break;
  }
}

} // namespace conepass::detail
