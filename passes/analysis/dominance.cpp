#include "conepass/passes/analysis/dominance.hpp"

#include "conepass/passes/analysis/batch.hpp"
#include "conepass/passes/analysis/implications.hpp"

#include <bit>

namespace conepass::detail {
namespace {

/// The ratio multiplies an error in one reduced cost on its way to the other.
constexpr Interval usableRatios{1e-3, 1e3};

std::uint64_t bitOf(Row row, Side side) {
  const std::uint32_t key = 2 * static_cast<std::uint32_t>(row) + static_cast<std::uint32_t>(side);
  return std::uint64_t{1} << (key * 0x9E3779B1U >> 26U);
}

/// Whether an integer column at its bound meets all the rows that it helps, as in set covering.
bool saturates(const WorkingProblem &problem, Col col, Side side) {
  return problem.bounds(col).excess(side, saturatingValue(problem, col, side)) <= 0;
}

/// Whether `col` never has to pass its bound for `needless` to reach its own. With duals, a bound
/// that is only implied must really go, or its multiplier could spoil that of `needless`.
bool hasRoom(Rewriter &rewriter, Col col, Side side, Col needless, Side way) {
  if (!rewriter.isInteger(col))
    return isImplied(rewriter, col, side) && rewriter.dropBound(col, side);
  return isImpliedOnceRounded(rewriter, col, side) ||
         (isFavoured(rewriter, needless, way) && saturates(rewriter, col, side));
}

bool standIn(Rewriter &rewriter, Col col, Side side, Col needless, Side way) {
  if (rewriter.isPinned(needless) || !rewriter.bounds(needless).isFinite(way) ||
      !hasRoom(rewriter, col, side, needless, way))
    return false;
  rewriter.because([&] {
    return Phrase("{}, which costs {} to its {}, can stand in for it in every row", col,
                  rewriter.cost(col), rewriter.cost(needless));
  });
  rewriter.fixColumn(needless, rewriter.bounds(needless)[way]);
  return true;
}

} // namespace

void DominanceSearch::run(Rewriter &rewriter) {
  moves.growTo(rewriter.numColumnIds(), {});
  takeAll(rewriter.changedColumns(), changed);
  if (!inspectAll(rewriter, changed, plans, [&](Col col) { return describe(rewriter, col); }))
    return;

  // Short rows first, in case the work runs out.
  for (std::vector<Search> &batch : batches)
    batch.clear();
  for (std::size_t k = 0; k < changed.size(); ++k)
    for (const Side side : bothSides)
      if (const Index lock = plans[k][indexOf(side)]; lock >= 0) {
        const auto [row, value] = rewriter.entries(changed[k])[lock];
        batches[std::bit_width(static_cast<std::uint32_t>(rewriter.size(row)))].push_back(
            {changed[k], row, side, side * value});
      }
  for (const std::vector<Search> &batch : batches)
    for (const Search &search : batch) {
      if (rewriter.isRemoved(search.col))
        continue;
      if (!rewriter.spend(rewriter.size(search.row) / 2))
        return;
      findPartners(rewriter, search);
    }
}

/// Notes what limits the column, and plans its searches.
auto DominanceSearch::describe(const WorkingProblem &problem, Col col) -> Plan {
  std::array<std::uint64_t, 2> locks{};
  std::array<Index, 2> shortest{problem.numColumnIds() + 1, problem.numColumnIds() + 1};
  Plan plan{-1, -1};
  for (Index k = 0; k < problem.size(col); ++k) {
    const auto [row, value] = problem.entries(col)[k];
    for (const Side rowSide : bothSides) {
      if (!problem.blocks(row, rowSide))
        continue;
      const std::size_t side = indexOf(rowSide * value);
      locks[side] |= bitOf(row, rowSide);
      if (problem.size(row) < shortest[side]) {
        shortest[side] = problem.size(row);
        plan[side] = k;
      }
    }
  }
  const auto isUnlimited = [&](Side side) {
    return isAmongIntegers
               ? isImpliedOnceRounded(problem, col, side) || saturates(problem, col, side)
               : problem.isContinuous(col) && isImplied(problem, col, side);
  };
  if (isAmongIntegers && (!problem.isInteger(col) || problem.isPinned(col))) {
    moves[col].fill({.isKnown = true});
    return {-1, -1};
  }
  for (const Side side : bothSides)
    moveOf(col, side) = {.locks = locks[indexOf(side)],
                         .unlimited = isUnlimited(side),
                         .limited = problem.bounds(col).isFinite(side),
                         .isKnown = true};

  // Two columns with equations alone would be parallel. A mixed pair is found from the other one.
  const bool onlyEquations =
      problem.locks(col, Side::Lower) + problem.locks(col, Side::Upper) == 2 * problem.size(col);
  return onlyEquations ? Plan{-1, -1} : plan;
}

/// A partner must relieve every row that locks the column, the shortest one too.
void DominanceSearch::findPartners(Rewriter &rewriter, const Search &search) {
  const auto [col, row, side, rowSide] = search;
  const Move forth = moveOf(col, side);
  const Move back = moveOf(col, opposite(side));
  partners.clear();
  for (const auto [other, value] : rewriter.entries(row)) {
    const Side way = opposite(rowSide) * value;
    const Move &move = moveOf(other, way);
    // The partners of a sample mostly lie outside it.
    if (!move.isKnown && !rewriter.isPinned(other) && rewriter.spend(rewriter.size(other)))
      describe(rewriter, other);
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
bool DominanceSearch::canMoveTogether(const WorkingProblem &problem, Col col, Side side, Col other,
                                      Side way) const {
  if (problem.isQuadratic(col) || problem.isQuadratic(other) ||
      (isAmongIntegers && !(problem.isInteger(col) && problem.isInteger(other))))
    return false;
  Interval ratios = isAmongIntegers ? Interval::point(1) : usableRatios;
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
