// Cholesky's method with pivoting, on the rows that the matrix uses.
#include "conepass/passes/conic/sum_of_squares.hpp"

namespace conepass::detail {
namespace {

Index largestDiagonal(const std::vector<double> &packed, Index order) {
  Index best = 0;
  for (Index i = 1; i < order; ++i)
    best = packed[packedIndex(i, i)] > packed[packedIndex(best, best)] ? i : best;
  return best;
}

/// Takes the square of the pivot's column from the matrix, and returns that column over the pivot.
std::vector<Coordinate> eliminate(std::vector<double> &packed, Index order, Index pivot,
                                  double noise) {
  const double weight = packed[packedIndex(pivot, pivot)];
  std::vector<Coordinate> column;
  for (Index i = 0; i < order; ++i)
    if (const double value = packed[packedIndex(i, pivot)]; std::abs(value) > noise)
      column.push_back({i, value / weight});
  for (const auto [i, left] : column)
    for (const auto [j, right] : column)
      packed[packedIndex(i, j)] -= j <= i ? weight * left * right : 0;
  return column;
}

} // namespace

bool splitIntoSquares(Rewriter &rewriter, Cone cone, std::span<const MatrixEntry> entries,
                      std::vector<Generator> &generators) {
  std::vector<Index> support;
  double largest = 0;
  for (const auto [i, j, value] : entries)
    if (i == j && value > 0) {
      support.push_back(i);
      largest = std::max(largest, value);
    }
  if (support.size() == entries.size()) {
    for (const auto [i, j, value] : entries)
      generators.push_back({cone, {{i, 1}}, value});
    return true;
  }

  // A large sparse matrix is left to the auxiliary problems.
  const auto order = static_cast<Index>(support.size());
  const auto isSupported = [&](MatrixEntry entry) {
    return std::ranges::binary_search(support, entry.i) &&
           std::ranges::binary_search(support, entry.j);
  };
  if (packedSize(order) > 100 * entries.size() || !std::ranges::all_of(entries, isSupported))
    return false;
  const auto positionOf = [&](Index i) {
    return static_cast<Index>(std::ranges::lower_bound(support, i) - support.begin());
  };
  std::vector<double> rest(packedSize(order));
  for (const auto [i, j, value] : entries)
    rest[packedIndex(positionOf(i), positionOf(j))] = value;

  while (rewriter.spend(std::ssize(rest) / 4)) {
    const Index pivot = largestDiagonal(rest, order);
    const double weight = rest[packedIndex(pivot, pivot)];
    if (weight < tolerance::verdict * largest)
      return std::ranges::all_of(
          rest, [&](double value) { return std::abs(value) <= tolerance::cancellation * largest; });
    std::vector<Coordinate> column = eliminate(rest, order, pivot, tolerance::roundoff * largest);
    for (Coordinate &entry : column)
      entry.i = support[entry.i];
    generators.push_back({cone, std::move(column), weight});
  }
  return false;
}

} // namespace conepass::detail
