// The least subspaces that every matrix of an algebra maps into themselves.
#pragma once

#include "conepass/passes/symmetry/admissible_partition.hpp"
#include "conepass/passes/symmetry/random_values.hpp"

namespace conepass::detail {

/// The indices of a matrix whose diagonal entries are in one class.
using Fibre = std::vector<Index>;

struct InvariantSubspace {
  /// It is zero outside one fibre, which keeps the blocks as sparse as the symmetry allows.
  struct Vector {
    Index fibre;
    std::vector<double> values;
  };

  /// Orthonormal.
  std::vector<Vector> basis;
  /// The number of subspaces on which the algebra acts in the same way.
  Index multiplicity;
};

/// One subspace for each simple component, unless the random choices are unlucky. One random
/// element spans a real component, and the others need several `generators`.
std::vector<InvariantSubspace> findInvariantSubspaces(const PartitionedMatrix &matrix,
                                                      std::span<const Fibre> fibres, int generators,
                                                      RandomValues &random);

} // namespace conepass::detail
