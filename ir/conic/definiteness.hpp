// Whether a sparse symmetric matrix is positive definite, at a cost in proportion to its entries.
#pragma once

#include <Eigen/SparseCore>

namespace conepass::detail {

/// For the lower triangle of a matrix whose diagonal is near 1. A Cholesky factor decides if that
/// is cheap. Otherwise conjugate gradients look for negative curvature: "no" is then certain, but a
/// negative eigenvalue below some 1e-4 of the largest may go unseen.
bool isPositiveDefinite(const Eigen::SparseMatrix<double> &lower);

} // namespace conepass::detail
