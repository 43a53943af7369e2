#include "conepass/ir/conic/definiteness.hpp"

#include <Eigen/SparseCholesky>
#include <random>
#include <utility>

namespace conepass::detail {
namespace {

using LowerTriangle = Eigen::SparseMatrix<double>;

// Either test then takes a few times as long as reading the entries from a file.
constexpr double freeCholeskyFlops = 5e8;
constexpr double choleskyFlopsPerEntry = 2000;
constexpr int maxGradientSteps = 500;

/// Counts the factor's entries along the elimination tree, and gives up once they are too many.
bool hasCheapFactor(const LowerTriangle &lower) {
  const auto order = static_cast<int>(lower.cols());
  double flopsLeft =
      freeCholeskyFlops + choleskyFlopsPerEntry * static_cast<double>(lower.nonZeros());
  if (std::pow(order, 3) / 3 <= flopsLeft)
    return true;
  Eigen::PermutationMatrix<Eigen::Dynamic> ordering;
  Eigen::AMDOrdering<int>()(lower.selfadjointView<Eigen::Lower>(), ordering);
  const Eigen::PermutationMatrix<Eigen::Dynamic> places = ordering.inverse();
  Eigen::SparseMatrix<double> upper(order, order);
  upper.selfadjointView<Eigen::Upper>() = lower.selfadjointView<Eigen::Lower>().twistedBy(places);

  std::vector<int> parents(order, -1);
  std::vector<int> lastRows(order, -1);
  std::vector<int> counts(order);
  for (int row = 0; row < order && flopsLeft >= 0; ++row) {
    lastRows[row] = row;
    for (Eigen::SparseMatrix<double>::InnerIterator entry(upper, row); entry; ++entry)
      for (int j = entry.index(); lastRows[j] != row; j = parents[j]) {
        if (parents[j] < 0)
          parents[j] = row;
        lastRows[j] = row;
        flopsLeft -= 2.0 * ++counts[j];
      }
  }
  return flopsLeft >= 0;
}

/// While the curvature is positive, no step shrinks the residual along an eigenvector whose
/// eigenvalue is not. A random residual has a share of each, so if it vanishes there is none.
bool meetsNegativeCurvature(const LowerTriangle &lower) {
  constexpr double vanished = 1e-16;
  std::mt19937 random; // the same on every run
  Eigen::VectorXd residual(lower.cols());
  for (double &entry : residual)
    entry = static_cast<double>(random()) / std::mt19937::max() - 0.5;
  Eigen::VectorXd direction = residual;
  Eigen::VectorXd image;
  double square = residual.squaredNorm();
  for (int step = 0; step < maxGradientSteps && square > vanished; ++step) {
    image.noalias() = lower.selfadjointView<Eigen::Lower>() * direction;
    const double curvature = direction.dot(image);
    if (!(curvature > 0))
      return true;
    residual -= square / curvature * image;
    const double before = std::exchange(square, residual.squaredNorm());
    direction = residual + square / before * direction;
  }
  return false;
}

} // namespace

bool isPositiveDefinite(const LowerTriangle &lower) {
  if (!hasCheapFactor(lower))
    return !meetsNegativeCurvature(lower);
  const Eigen::SimplicialLLT<LowerTriangle> cholesky(lower);
  return cholesky.info() == Eigen::Success &&
         cholesky.matrixL().nestedExpression().coeffs().allFinite();
}

} // namespace conepass::detail
