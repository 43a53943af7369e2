// Showing that a sparse symmetric matrix is semidefinite.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"
#include "conepass/ir/transforms/faces.hpp"

namespace conepass::detail {

/// Appends generators whose squares add up to the matrix, if it is semidefinite beyond doubt. Its
/// entries ascend, and have i >= j. Some may have been appended even if it is not.
bool splitIntoSquares(Rewriter &rewriter, Cone cone, std::span<const MatrixEntry> entries,
                      std::vector<Generator> &generators);

} // namespace conepass::detail
