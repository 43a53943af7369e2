#include "conepass/runtime/reformulation/reformulation.hpp"

namespace conepass::detail {
namespace {

struct RowExtent {
  double leastEntry = infinity;
  /// Of its entries, its sides, and its terms at the bounds nearest zero.
  double largest = 0;
  bool hasIntegersOnly = true;
};

std::vector<RowExtent> extentsOf(const Problem &problem) {
  std::vector<RowExtent> extents(problem.numRows());
  for (const Index i : problem.rows())
    for (const Side side : bothSides)
      if (const Interval sides = problem.rowBounds(i); sides.isFinite(side))
        extents[i].largest = std::max(extents[i].largest, std::abs(sides[side]));
  for (const Index j : problem.columns())
    for (const auto [i, a] : problem.matrix[j]) {
      RowExtent &extent = extents[i];
      extent.leastEntry = std::min(extent.leastEntry, std::abs(a));
      extent.largest =
          std::max({extent.largest, std::abs(a), std::abs(a * problem.columnBounds(j).clamp(0))});
      extent.hasIntegersOnly &= problem.integer[j] != 0;
    }
  for (const ConeBlock &cone : problem.rowCones)
    for (const ConeMember &member : cone.members)
      extents[member.index].hasIntegersOnly = false;
  return extents;
}

} // namespace

std::optional<Reformulation> reformulate::widenIntegerRows(const Problem &original,
                                                           const Reduction &reduction) {
  constexpr double rounding = 8 * std::numeric_limits<double>::epsilon();
  constexpr double mostOfAStep = 1e-4;
  double share = 0;
  for (const RowExtent &extent : extentsOf(original))
    share = std::max(share, std::min(rounding * extent.largest / extent.leastEntry, mostOfAStep));

  const Problem &reduced = reduction.reduced;
  const std::vector<RowExtent> extents = extentsOf(reduced);
  std::optional<Reformulation> step;
  for (const Index i : reduced.rows())
    for (const Side side : bothSides) {
      const double value = reduced.rowBounds(i)[side];
      const Index origin = reduction.rowOrigins[i];
      if (!extents[i].hasIntegersOnly || extents[i].leastEntry == infinity ||
          value == std::round(value) ||
          (origin < original.numRows() && value == original.rowBounds(origin)[side]))
        continue;
      if (!step)
        step = {"widen-integer-rows", reduced};
      (side == Side::Lower ? step->result.rowLower : step->result.rowUpper)[i] +=
          direction(side) * share * extents[i].leastEntry;
    }
  return step;
}

} // namespace conepass::detail
