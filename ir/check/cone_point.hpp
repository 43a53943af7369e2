// What one side of a solution puts into one cone.
#pragma once

#include "conepass/ir/check/variables.hpp"
#include "conepass/ir/solution.hpp"

#include <functional>

namespace conepass::detail {

/// Where a solution keeps the entries that its semidefinite blocks leave open.
struct OpenEntries {
  const ConeMatrices &full;
  const std::vector<PartialMatrix> &partial;

  static OpenEntries ofPoint(const SolutionPart &part) {
    return {part.matrices, part.partialMatrices};
  }
  static OpenEntries ofRay(const SolutionPart &part) {
    return {part.rayMatrices, part.partialRayMatrices};
  }
};

/// A vector or a matrix. A matrix that is sparse, or known by its cliques, is never made dense.
class ConePoint {
public:
  /// `valueOf` takes a variable, and gives a multiplier on the dual side. The open entries are
  /// multiplied by `openFactor`.
  ConePoint(const PlacedCone &cone, ConeSide side, OpenEntries open,
            const std::function<double(Index)> &valueOf, double openFactor = 1);

  [[nodiscard]] double at(Index i, Index j) const;
  /// A diagonal entry, or an entry of a vector.
  [[nodiscard]] double head(Index i) const { return at(i, block.isMatrix() ? i : 0); }
  /// Those of a vector cone.
  [[nodiscard]] std::span<const double> entries() const { return dense; }

  /// The violation of the cone, after each head is divided by its scale.
  [[nodiscard]] double violation(std::span<const double> scales) &&;

  /// Multiplies all but the heads by `factor`, or by zero beside a head that is not positive.
  void shrinkTail(double factor);
  /// Becomes the matrix of this cone in a ray, if that has one.
  void storeIn(SolutionPart &ray, std::size_t position) &&;

private:
  enum class Form : std::uint8_t {
    Dense,
    Sparse,  ///< zero but for the entries of `listed`
    Cliques, ///< open but for those
  };

  const ConeBlock &block;
  ConeSide side;
  Form form = Form::Dense;
  std::vector<double> dense;
  PartialMatrix listed;
  /// The members that lie between two components of the cliques, where the matrix should be zero.
  std::vector<MatrixEntry> strays;
};

} // namespace conepass::detail
