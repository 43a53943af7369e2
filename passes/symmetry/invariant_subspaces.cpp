#include "conepass/passes/symmetry/invariant_subspaces.hpp"

#include "conepass/ir/conic/spectrum.hpp"

#include <Eigen/Core>
#include <numeric>

namespace conepass::detail {
namespace {

/// The eigenspaces of a random element are the primitive idempotents of the algebra. Other elements
/// link those of one simple component, and carry a vector from one to the next (Murota, Kanno,
/// Kojima and Kojima). The element here is zero between fibres, so each fibre is solved by itself.
class SubspaceSearch {
public:
  SubspaceSearch(const PartitionedMatrix &matrix, std::span<const Fibre> fibres, int numGenerators,
                 RandomValues &random)
      : matrix(matrix), fibres(fibres), scale(std::sqrt(matrix.order)),
        firstClass(std::ranges::min(matrix.classes)) {
    const std::size_t numClasses = std::ranges::max(matrix.classes) - firstClass + 1;
    const std::vector<double> element = random.draw(numClasses);
    for (Index fibre = 0; fibre < std::ssize(fibres); ++fibre)
      addEigenspaces(fibre, element);
    for (int k = 0; k < numGenerators; ++k)
      generators.push_back(random.draw(numClasses));
  }

  std::vector<InvariantSubspace> run() && {
    std::vector<InvariantSubspace> subspaces;
    for (Index space = 0; space < std::ssize(spaces); ++space)
      if (!spaces[space].isTaken)
        subspaces.push_back(generateFrom(space));
    return subspaces;
  }

private:
  struct Eigenspace {
    Index fibre;
    /// Its eigenvectors among those of the fibre.
    Index first;
    Index dimension = 0;
    bool isTaken = false;
    /// What the present subspace has of it, in the coordinates of those eigenvectors.
    std::vector<Eigen::VectorXd> found;
  };

  [[nodiscard]] double entryOf(std::span<const double> element, Index i, Index j) const {
    return element[matrix.row(i)[j] - firstClass];
  }

  void addEigenspaces(Index fibre, std::span<const double> element) {
    std::vector<double> square;
    for (const Index i : fibres[fibre])
      for (const Index j : fibres[fibre])
        square.push_back(entryOf(element, i, j));
    const auto size = static_cast<Index>(fibres[fibre].size());
    const std::vector<double> &values = spectra.emplace_back(spectrumOf(square, size)).values;
    const double leastGap = 1e-10 * size;
    for (Index k = 0; k < size; ++k) {
      if (k == 0 || values[k] - values[k - 1] > leastGap)
        spaces.push_back({fibre, k});
      ++spaces.back().dimension;
    }
  }

  [[nodiscard]] Eigen::Map<const Eigen::MatrixXd> eigenvectors(const Eigenspace &space) const {
    const auto size = std::ssize(fibres[space.fibre]);
    return {&spectra[space.fibre].vectors[space.first * size], size, space.dimension};
  }

  /// The product of an element and a vector, fibre by fibre.
  [[nodiscard]] std::vector<Eigen::VectorXd> imageOf(const InvariantSubspace::Vector &vector,
                                                     std::span<const double> element) const {
    const Fibre &support = fibres[vector.fibre];
    std::vector<Eigen::VectorXd> image;
    for (const Fibre &fibre : fibres) {
      Eigen::VectorXd &part = image.emplace_back(std::ssize(fibre));
      for (Index a = 0; a < part.size(); ++a)
        part[a] = std::transform_reduce(
            support.begin(), support.end(), vector.values.begin(), 0.0, std::plus{},
            [&](Index j, double value) { return entryOf(element, fibre[a], j) * value; });
    }
    return image;
  }

  /// Adds to `basis` what is new in these coordinates, if anything.
  void extend(std::vector<InvariantSubspace::Vector> &basis, Eigenspace &space,
              Eigen::VectorXd coordinates) const {
    for (int sweep = 0; sweep < 2; ++sweep)
      for (const Eigen::VectorXd &known : space.found)
        coordinates -= known.dot(coordinates) * known;
    if (coordinates.norm() <= 1e-6 * scale)
      return;
    Eigen::VectorXd vector =
        eigenvectors(space) * space.found.emplace_back(coordinates.normalized());
    // The sign is free. This one makes a vector of ones positive.
    vector *= vector.sum() < 0 ? -1 : 1;
    basis.push_back({space.fibre, {vector.begin(), vector.end()}});
  }

  InvariantSubspace generateFrom(Index start) {
    std::vector<InvariantSubspace::Vector> basis;
    extend(basis, spaces[start], Eigen::VectorXd::Unit(spaces[start].dimension, 0));
    for (std::size_t k = 0; k < basis.size(); ++k)
      for (const std::vector<double> &generator : generators) {
        const std::vector<Eigen::VectorXd> image = imageOf(basis[k], generator);
        for (Eigenspace &space : spaces)
          if (!space.isTaken && std::ssize(space.found) < space.dimension)
            extend(basis, space, eigenvectors(space).transpose() * image[space.fibre]);
      }

    Index dimension = 0;
    for (Eigenspace &space : spaces)
      if (!std::exchange(space.found, {}).empty()) {
        space.isTaken = true;
        dimension += space.dimension;
      }
    std::ranges::stable_sort(basis, {}, &InvariantSubspace::Vector::fibre);
    const auto multiplicity = static_cast<Index>(dimension / std::ssize(basis));
    return {std::move(basis), multiplicity};
  }

  const PartitionedMatrix &matrix;
  const std::span<const Fibre> fibres;
  /// The length of a typical image.
  const double scale;
  const Index firstClass;
  std::vector<Spectrum> spectra;
  std::vector<Eigenspace> spaces;
  std::vector<std::vector<double>> generators;
};

} // namespace

std::vector<InvariantSubspace> findInvariantSubspaces(const PartitionedMatrix &matrix,
                                                      std::span<const Fibre> fibres, int generators,
                                                      RandomValues &random) {
  return SubspaceSearch(matrix, fibres, generators, random).run();
}

} // namespace conepass::detail
