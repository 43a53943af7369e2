// A large symmetric matrix that is kept by its cliques.
#pragma once

#include "conepass/ir/support/name_list.hpp"

#include <optional>
#include <span>
#include <vector>

namespace conepass::detail {

struct MatrixEntry {
  Index i;
  Index j;
  double value;

  bool operator==(const MatrixEntry &) const = default;
};

/// From this order on, postsolve forms no dense matrix where it can do without.
inline constexpr Index leastSparseOrder = 1000;

/// Indices of a matrix, ascending.
using Clique = std::vector<Index>;

/// For each clique, an earlier one that holds all that it shares with the earlier ones, or -1 if it
/// shares nothing. Such parents exist just if the cliques are those of a chordal pattern, listed
/// from the root down. Nothing if they are not, or do not cover exactly the indices below `order`.
std::optional<std::vector<Index>> parentsOf(std::span<const Clique> cliques, Index order);

/// The entries within some cliques of a chordal pattern. If each clique's block is semidefinite,
/// the other entries can be chosen so that the whole matrix is. Between two connected
/// components of the pattern they are zero.
struct PartialMatrix {
  /// Zero if there is no matrix.
  Index order = 0;
  std::vector<Clique> cliques;
  /// With i >= j, and ascending by (i, j).
  std::vector<MatrixEntry> entries;

  [[nodiscard]] bool empty() const { return order == 0; }
  /// The entry at a place with i >= j, or null.
  [[nodiscard]] const MatrixEntry *find(Index i, Index j) const;
  [[nodiscard]] MatrixEntry *find(Index i, Index j);
  /// The packed block of a clique.
  [[nodiscard]] std::vector<double> block(std::span<const Index> clique) const;
  /// Whether the cliques have parents, and the entries are just those within them.
  [[nodiscard]] bool isChordal() const;

  /// For each index, a number that it shares with just the indices of its connected component.
  [[nodiscard]] std::vector<Index> components() const;

  /// Adds a diagonal block, whose index a is `indices[a]` here. Those ascend.
  void addBlock(const PartialMatrix &block, std::span<const Index> indices);
  void addDiagonalEntry(Index i, double value);
  void sortEntries();

  bool operator==(const PartialMatrix &) const = default;
};

} // namespace conepass::detail
