// The coarsest admissible partition of a problem with semidefinite cones.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"
#include "conepass/ir/transforms/matrix_folding.hpp"

namespace conepass::detail {

struct PartitionedMatrix {
  Cone cone;
  Index order;
  /// The whole square. Cones that are copies of each other share their classes.
  std::vector<Index> classes;

  [[nodiscard]] std::span<const Index> row(Index i) const {
    return std::span(classes).subspan(static_cast<std::size_t>(i) * order, order);
  }
  /// Up to the diagonal.
  [[nodiscard]] std::span<const Index> lowerRow(Index i) const { return row(i).first(i + 1); }
};

/// The classes of the rows, or of the columns. One that neither list has is alone in its class.
template <RowOrCol Id>
struct Classes {
  std::vector<FoldMatrices::Follower> followers;
  std::vector<PartitionedMatrix> matrices;
  /// The number of classes that the matrices have.
  Index numOfMatrices = 0;
};

/// It is equitable, as for `fold`, once each follower is scaled by its factor. Also, a matrix that
/// is constant on the classes has a square that is, and no class lies both on and off the diagonal.
struct AdmissiblePartition {
  Classes<Col> columns;
  Classes<Row> rows;
};

/// The members of all but `cones` stay alone. Gives up as soon as the blocks must hold more than
/// `mostEntries`, which for most problems is before anything dense is formed.
///
/// Classes are told apart by hashes and random products, so the result has yet to be verified.
std::optional<AdmissiblePartition> coarsestAdmissiblePartition(Rewriter &rewriter,
                                                               std::span<const Cone> cones,
                                                               double mostEntries,
                                                               std::uint64_t seed);

} // namespace conepass::detail
