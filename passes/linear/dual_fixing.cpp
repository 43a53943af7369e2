#include "conepass/passes/linear/dual_fixing.hpp"

#include "conepass/passes/analysis/implications.hpp"

namespace conepass::detail {

void DualFixing::run(Rewriter &rewriter) {
  for (const Col col : rewriter.changedColumns())
    pushIfUnlocked(rewriter, col);
}

} // namespace conepass::detail
