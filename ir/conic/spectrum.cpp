#include "conepass/ir/conic/spectrum.hpp"

#include <Eigen/Eigenvalues>

namespace conepass::detail {

Spectrum spectrumOf(std::span<const double> entries, Index order) {
  if (order == 0)
    return {};
  const Eigen::MatrixXd matrix = Eigen::MatrixXd::Map(entries.data(), order, order);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
  const double *values = solver.eigenvalues().data();
  const double *vectors = solver.eigenvectors().data();
  return {{values, values + order}, {vectors, vectors + entries.size()}};
}

} // namespace conepass::detail
