#include "conepass/ir/partial_matrix.hpp"

#include "conepass/ir/cone.hpp"
#include "conepass/ir/support/error.hpp"

#include <cmath>
#include <utility>

namespace conepass::detail {
namespace {

std::pair<Index, Index> placeOfEntry(const MatrixEntry &entry) { return {entry.i, entry.j}; }

} // namespace

std::optional<std::vector<Index>> parentsOf(std::span<const Clique> cliques, Index order) {
  std::vector<Index> firstClique(order, -1);
  std::vector<Index> parents;
  for (const Clique &clique : cliques) {
    if (clique.empty() || clique.front() < 0 || clique.back() >= order ||
        std::ranges::adjacent_find(clique, std::greater_equal{}) != clique.end())
      return std::nullopt;
    // If any clique holds all shared indices, the one that brought in the last of them does.
    Index parent = -1;
    for (const Index i : clique)
      parent = std::max(parent, firstClique[i]);
    for (const Index i : clique)
      if (firstClique[i] < 0)
        firstClique[i] = static_cast<Index>(parents.size());
      else if (!std::ranges::binary_search(cliques[parent], i))
        return std::nullopt;
    parents.push_back(parent);
  }
  return std::ranges::count(firstClique, -1) == 0 ? std::optional(parents) : std::nullopt;
}

const MatrixEntry *PartialMatrix::find(Index i, Index j) const {
  const auto found = std::ranges::lower_bound(entries, std::pair(i, j), {}, placeOfEntry);
  return found != entries.end() && found->i == i && found->j == j ? &*found : nullptr;
}

MatrixEntry *PartialMatrix::find(Index i, Index j) {
  return const_cast<MatrixEntry *>(std::as_const(*this).find(i, j));
}

std::vector<double> PartialMatrix::block(std::span<const Index> clique) const {
  std::vector<double> packed;
  for (std::size_t a = 0; a < clique.size(); ++a)
    for (const Index j : clique.first(a + 1)) {
      const MatrixEntry *entry = find(clique[a], j);
      packed.push_back(entry != nullptr ? entry->value : NAN);
    }
  return packed;
}

bool PartialMatrix::isChordal() const {
  if (!parentsOf(cliques, order))
    return false;
  std::vector<bool> isWithin(entries.size());
  for (const Clique &clique : cliques)
    for (std::size_t a = 0; a < clique.size(); ++a)
      for (const Index j : std::span(clique).first(a + 1)) {
        const MatrixEntry *entry = find(clique[a], j);
        if (entry == nullptr)
          return false;
        isWithin[entry - entries.data()] = true;
      }
  return std::ranges::count(isWithin, false) == 0;
}

std::vector<Index> PartialMatrix::components() const {
  std::vector<Index> roots(order, -1);
  for (const Clique &clique : cliques) {
    const auto shared = std::ranges::find_if(clique, [&](Index i) { return roots.at(i) >= 0; });
    for (const Index i : clique)
      roots.at(i) = shared == clique.end() ? clique.front() : roots[*shared];
  }
  return roots;
}

void PartialMatrix::addBlock(const PartialMatrix &block, std::span<const Index> indices) {
  if (block.order != std::ssize(indices))
    throw Error("a block does not fit its place in a matrix");
  for (const Clique &clique : block.cliques)
    for (Index &a : cliques.emplace_back(clique))
      a = indices[a];
  for (const auto [a, b, value] : block.entries)
    entries.push_back({indices[a], indices[b], value});
}

void PartialMatrix::addDiagonalEntry(Index i, double value) {
  cliques.push_back({i});
  entries.push_back({i, i, value});
}

void PartialMatrix::sortEntries() { std::ranges::sort(entries, {}, placeOfEntry); }

} // namespace conepass::detail
