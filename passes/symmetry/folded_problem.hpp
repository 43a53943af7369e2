// Acting on an admissible partition.
#pragma once

#include "conepass/passes/symmetry/simple_blocks.hpp"

namespace conepass::detail {

/// Checks on the data that the partition is equitable, and declines if not. Otherwise one row or
/// column stands for each linear class, and the blocks for the matrices. A block of order 1 becomes
/// a bound or a side.
bool foldMatrices(Rewriter &rewriter, const AdmissiblePartition &partition,
                  const SimpleBlocks &onColumns, const SimpleBlocks &onRows);

} // namespace conepass::detail
