// The dependent rows of a sparse matrix, by a factorisation.
#pragma once

#include "conepass/ir/problem.hpp"

#include <utility>

namespace conepass::detail {

/// Rows with their weights. The last row has the weight 1, and is in no earlier vector.
using NullVector = std::vector<std::pair<Index, double>>;

/// Vectors w with w'A close to zero. Each step's cost is counted before it is taken from `work`,
/// and the search ends at the first that it cannot afford.
std::vector<NullVector> leftNullSpace(const SparseMatrix &matrix, Index numRows,
                                      std::int64_t &work);

} // namespace conepass::detail
