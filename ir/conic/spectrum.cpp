#include "conepass/ir/conic/spectrum.hpp"

#include <Eigen/Eigenvalues>

namespace conepass::detail {
namespace {

/// From the eigenpairs of the matrix with row and column i divided by `scales[i]`.
std::optional<std::vector<double>> scaledRoot(std::span<const double> entries,
                                              const std::vector<double> &scales) {
  const auto order = static_cast<Index>(scales.size());
  std::vector<double> scaled(entries.size());
  for (std::size_t k = 0; k < entries.size(); ++k)
    scaled[k] = entries[k] / scales[k / order] / scales[k % order];
  const auto [values, vectors] = spectrumOf(scaled, order);
  const double noise = 1e-15 * order * std::max(-values.front(), values.back());
  if (!(values.front() >= -100 * noise))
    return std::nullopt;
  std::vector<double> root;
  for (std::size_t k = 0; k < values.size(); ++k)
    for (std::size_t i = 0; i < scales.size() && values[k] > noise; ++i)
      root.push_back(std::sqrt(values[k]) * vectors[k * order + i] * scales[i]);
  return root;
}

} // namespace

Spectrum spectrumOf(std::span<const double> entries, Index order) {
  if (order == 0)
    return {};
  const Eigen::MatrixXd matrix = Eigen::MatrixXd::Map(entries.data(), order, order);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
  const double *values = solver.eigenvalues().data();
  const double *vectors = solver.eigenvectors().data();
  return {{values, values + order}, {vectors, vectors + entries.size()}};
}

std::optional<std::vector<double>> semidefiniteRoot(std::span<const double> entries, Index order) {
  if (order == 0)
    return std::vector<double>();
  // On a unit diagonal, what counts as rounding does not depend on the scaling. But a diagonal
  // entry may be rounding itself.
  std::vector<double> scales(order, 1);
  for (std::size_t i = 0; i < scales.size(); ++i)
    if (const double diagonal = entries[i * order + i]; diagonal > 0)
      scales[i] = std::sqrt(diagonal);
  if (std::optional<std::vector<double>> root = scaledRoot(entries, scales))
    return root;
  return scaledRoot(entries, std::vector<double>(order, 1));
}

} // namespace conepass::detail
