#include "conepass/passes/linear/pairwise_dominance.hpp"

#include "conepass/passes/analysis/implications.hpp"

namespace conepass::detail {
namespace {

/// The ratio multiplies an error in one reduced cost on its way to the other.
constexpr Interval usableRatios{1e-3, 1e3};

std::uint64_t bitOf(Row row, Side side) {
  const std::uint32_t key = 2 * static_cast<std::uint32_t>(row) + static_cast<std::uint32_t>(side);
  return std::uint64_t{1} << (key * 0x9E3779B1U >> 26U);
}

/// A bound that is only implied must really go, or its multiplier could spoil that of `needless`.
bool standIn(Rewriter &rewriter, Col col, Side side, Col needless, Side way) {
  if (rewriter.isPinned(needless) || !rewriter.bounds(needless).isFinite(way) ||
      !isImplied(rewriter, col, side) || !rewriter.dropBound(col, side))
    return false;
  rewriter.fixColumn(needless, rewriter.bounds(needless)[way]);
  return true;
}

} // namespace

void PairwiseDominance::run(Rewriter &rewriter) {
  moves.growTo(rewriter.numColumnIds(), {});
  searches.clear();
  for (const Col col : rewriter.changedColumns())
    describe(rewriter, col);

  // Short rows first, in case the work runs out; and each row's searches together, for the cache.
  std::ranges::sort(searches, {}, [](const Search &search) { return std::tuple(search.length, search.lock.id, search.col, search.side); });
  for (const Search &search : searches) {
    if (rewriter.isRemoved(search.col))
      continue;
    if (!rewriter.spend(rewriter.size(search.lock.id) / 2))
      return;
    findPartners(rewriter, search);
  }
}

/// Notes what limits the column, and plans a search for each way it can move.
void PairwiseDominance::describe(Rewriter &rewriter, Col col) {
  rewriter.spend(rewriter.size(col));
  bool hasInequality = false;
  std::array<Search, 2> shortest;
  for (const Side side : bothSides) {
    moveOf(col, side) = {.unlimited = rewriter.isContinuous(col) && isImplied(rewriter, col, side),
                         .limited = rewriter.bounds(col).isFinite(side)};
    shortest[indexOf(side)] = {std::numeric_limits<Index>::max(), col, side, {}};
  }
  for (const Entry<Row> &entry : rewriter.entries(col))
    for (const Side rowSide : bothSides) {
      if (!rewriter.blocks(entry.id, rowSide)) {
        hasInequality = true;
        continue;
      }
      const Side side = rowSide * entry.value;
      moveOf(col, side).locks |= bitOf(entry.id, rowSide);
      if (rewriter.size(entry.id) < shortest[indexOf(side)].length)
        shortest[indexOf(side)] = {rewriter.size(entry.id), col, side, entry};
    }

  // Two columns with equations alone would be parallel. A mixed pair is found from the other one.
  for (const Side side : bothSides)
    if (hasInequality && rewriter.locks(col, side) > 0)
      searches.push_back(shortest[indexOf(side)]);
}

/// A partner must relieve every row that locks the column, the shortest one too.
void PairwiseDominance::findPartners(Rewriter &rewriter, const Search &search) {
  const auto [length, col, side, lock] = search;
  const Move forth = moveOf(col, side);
  const Move back = moveOf(col, opposite(side));
  partners.clear();
  for (const auto [other, value] : rewriter.entries(lock.id)) {
    const Side way = opposite(side) * (value * lock.value);
    const Move &move = moveOf(other, way);
    if (((move.locks & ~back.locks) | (forth.locks & ~moveOf(other, opposite(way)).locks)) == 0 &&
        ((forth.unlimited && move.limited) || (forth.limited && move.unlimited)) && other != col)
      partners.emplace_back(other, way);
  }
  if (partners.empty())
    return;

  column.load(rewriter, rewriter.entries(col));
  for (const auto &[other, way] : partners) {
    if (!rewriter.spend(rewriter.size(other)))
      return;
    if (!canMoveTogether(rewriter, col, side, other, way))
      continue;
    if (forth.unlimited && standIn(rewriter, col, side, other, way))
      continue;
    if (moveOf(other, way).unlimited && standIn(rewriter, other, way, col, side))
      return;
  }
}

/// Each row, and the objective, limits the ratio of the step of `other` to that of `col`.
bool PairwiseDominance::canMoveTogether(const WorkingProblem &problem, Col col, Side side,
                                        Col other, Side way) const {
  Interval ratios = usableRatios;
  const auto requireNoRise = [&](double byCol, double byOther) {
    if (byOther == 0)
      ratios.upper = byCol > 0 ? 0 : ratios.upper;
    else if (byOther > 0)
      ratios.upper = std::min(ratios.upper, -byCol / byOther);
    else
      ratios.lower = std::max(ratios.lower, -byCol / byOther);
    return ratios.lower <= ratios.upper * (1 + tolerance::roundoff);
  };
  if (!requireNoRise(direction(side) * problem.cost(col), direction(way) * problem.cost(other)))
    return false;

  Index relieved = 0;
  for (const auto [row, value] : problem.entries(other)) {
    const double byCol = direction(side) * column[row];
    for (const Side rowSide : bothSides) {
      if (!problem.blocks(row, rowSide))
        continue;
      if (!requireNoRise(direction(rowSide) * byCol, direction(rowSide) * direction(way) * value))
        return false;
      relieved += direction(rowSide) * byCol > 0 ? 1 : 0;
    }
  }
  return relieved == problem.locks(col, side);
}

} // namespace conepass::detail
