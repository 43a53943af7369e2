#include "conepass/passes/fold/fold.hpp"

#include "conepass/passes/fold/colour_refinement.hpp"

namespace conepass::detail {

void Folding::run(Rewriter &rewriter) const {
  const Index before = rewriter.numRows() + rewriter.numColumns();
  const double share = rewriter.keepsBasis() ? std::min(keep, keepWithBasis) : keep;
  const auto mostClasses =
      std::min(before - 1, static_cast<Index>(std::clamp(share, 0.0, 1.0) * before));
  const std::optional<Partition> partition = coarsestEquitablePartition(rewriter, mostClasses);
  if (partition && rewriter.fold(*partition))
    rewriter.remark("ratio",
                    static_cast<double>(rewriter.numRows() + rewriter.numColumns()) / before);
}

} // namespace conepass::detail
