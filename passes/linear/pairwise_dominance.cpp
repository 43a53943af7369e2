#include "conepass/passes/linear/pairwise_dominance.hpp"

#include "conepass/passes/analysis/implications.hpp"


namespace conepass::detail {
namespace {

/// The ratio multiplies an error in one reduced cost on its way to the other.
constexpr Interval usableRatios{1e-3, 1e3};

bool blocks(const WorkingProblem &problem, Row row, Side side) {
  return problem.dualSigns(row)[opposite(side)] != 0;
}

std::uint64_t bitOf(Row row, Side side) {
  const std::uint32_t key = 2 * static_cast<std::uint32_t>(row) + static_cast<std::uint32_t>(side);
  return std::uint64_t{1} << (key * 0x9E3779B1U >> 26U);
}

std::optional<Entry<Row>> shortestLock(const WorkingProblem &problem, Col col, Side side) {
  std::optional<Entry<Row>> shortest;
  for (const Entry<Row> &entry : problem.entries(col))
    if ((!shortest || problem.size(entry.id) < problem.size(shortest->id)) && blocks(problem, entry.id, side * entry.value))
      shortest = entry;
  return shortest;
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
  std::vector<Col> changed;
  for (const Col col : rewriter.changedColumns()) {
    describe(rewriter, col);
    changed.push_back(col);
  }

  // The shortest searches first, in case the work runs out.
  searches.clear();
  for (const Col col : changed)
    for (const Side side : bothSides)
      if (const std::optional<Entry<Row>> lock = shortestLock(rewriter, col, side))
        searches.push_back({rewriter.size(lock->id), col, side, *lock});
  std::ranges::stable_sort(searches, {}, &Search::length);
  for (const Search &search : searches)
    if (rewriter.spend(search.length / 4) && !rewriter.isRemoved(search.col))
      findPartners(rewriter, search);
}

void PairwiseDominance::describe(Rewriter &rewriter, Col col) {
  rewriter.spend(rewriter.size(col));
  for (const Side side : bothSides) {
    Move &move = moveOf(col, side) = {.unlimited = rewriter.isContinuous(col) && isImplied(rewriter, col, side),
                                      .limited = rewriter.bounds(col).isFinite(side)};
    for (const auto [row, value] : rewriter.entries(col))
      if (blocks(rewriter, row, side * value))
        move.locks |= bitOf(row, side * value);
  }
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
    if ((move.locks & ~back.locks) == 0 && (forth.locks & ~moveOf(other, opposite(way)).locks) == 0 &&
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
bool PairwiseDominance::canMoveTogether(const WorkingProblem &problem, Col col, Side side, Col other, Side way) const {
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
      if (!blocks(problem, row, rowSide))
        continue;
      if (!requireNoRise(direction(rowSide) * byCol, direction(rowSide) * direction(way) * value))
        return false;
      relieved += direction(rowSide) * byCol > 0 ? 1 : 0;
    }
  }
  return relieved == problem.locks(col, side);
}

} // namespace conepass::detail
