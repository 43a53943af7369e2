#include "conepass/ir/cones/measures.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/SparseCholesky>

namespace conepass::detail {
namespace {

Eigen::MatrixXd lowerTriangle(std::span<const double> packed, Index order) {
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(order, order);
  for (Index i = 0; i < order; ++i)
    for (Index j = 0; j <= i; ++j)
      matrix(i, j) = packed[packedIndex(i, j)];
  return matrix;
}

} // namespace

double normOf(std::span<const double> vector) {
  return Eigen::Map<const Eigen::VectorXd>(vector.data(), std::ssize(vector)).norm();
}

bool isNearlySemidefinite(std::span<const double> packed, Index order, double slack) {
  Eigen::MatrixXd matrix = lowerTriangle(packed, order);
  matrix.diagonal().array() += slack;
  return Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(matrix).info() == Eigen::Success;
}

bool isNearlySemidefinite(std::span<const MatrixEntry> entries, Index order, double slack) {
  std::vector<Eigen::Triplet<double>> triplets;
  for (const auto [i, j, value] : entries)
    triplets.emplace_back(i, j, value);
  for (Index i = 0; i < order; ++i)
    triplets.emplace_back(i, i, slack);
  Eigen::SparseMatrix<double> lower(order, order);
  lower.setFromTriplets(triplets.begin(), triplets.end());
  return Eigen::SimplicialLLT<Eigen::SparseMatrix<double>>(lower).info() == Eigen::Success;
}

double leastEigenvalue(std::span<const double> packed, Index order) {
  return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(lowerTriangle(packed, order),
                                                        Eigen::EigenvaluesOnly)
      .eigenvalues()[0];
}

void divideByScales(std::span<double> point, std::span<const double> scales, double tailScale) {
  for (std::size_t i = 0; i < point.size(); ++i)
    point[i] /= i < scales.size() ? scales[i] : tailScale;
}

} // namespace conepass::detail
