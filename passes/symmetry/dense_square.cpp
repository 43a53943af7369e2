#include "conepass/passes/symmetry/dense_square.hpp"

#include <Eigen/Core>

namespace conepass::detail {

std::vector<double> squareOf(std::span<const double> packed, Index order) {
  Eigen::MatrixXd matrix(order, order);
  for (Index i = 0; i < order; ++i)
    for (Index j = 0; j <= i; ++j)
      matrix(i, j) = matrix(j, i) = packed[packedIndex(i, j)];
  Eigen::MatrixXd square = Eigen::MatrixXd::Zero(order, order);
  square.selfadjointView<Eigen::Upper>().rankUpdate(matrix);

  std::vector<double> result(packed.size());
  for (Index i = 0; i < order; ++i)
    std::copy_n(&square(0, i), i + 1, &result[packedSize(i)]);
  return result;
}

} // namespace conepass::detail
