#include "conepass/passes/integer/tighten_coefficients.hpp"

#include "conepass/passes/domain.hpp"

namespace conepass::detail {
namespace {

/// By how much the row's terms can exceed `side` within `boundsOf`, rounded up.
double mostExcess(const WorkingProblem &problem, Row row, Side side, const auto &boundsOf) {
  Activity sum;
  double terms = std::abs(problem.bounds(row)[side]);
  sum.add(Interval::point(-problem.bounds(row)[side]));
  for (const auto [col, value] : problem.entries(row)) {
    const double term = (boundsOf(col) * value)[side];
    if (!std::isfinite(term))
      return infinity;
    sum.add(Interval::point(term));
    terms += std::abs(term);
  }
  const double excess = direction(side) * sum.extreme(side);
  return excess == std::round(excess) ? excess : excess + tolerance::roundoff * terms;
}

/// Each entry above that excess comes down to it, and the excess stays as it is.
void tightenRow(Rewriter &rewriter, Row row, const auto &boundsOf) {
  Interval sides = rewriter.bounds(row);
  const Side side = sides.isFinite(Side::Upper) ? Side::Upper : Side::Lower;
  if (sides.isBounded() || sides.isWhole() || !rewriter.spend(rewriter.size(row)))
    return;
  const double excess = mostExcess(rewriter, row, side, boundsOf);
  constexpr double leastGain = 1.001;
  constexpr double leastExcess = 1e-4;
  if (!(excess > leastExcess * rewriter.toleranceUnit(row, side)))
    return;
  std::vector<Entry<Col>> lowered;
  Activity newSide;
  newSide.add(Interval::point(sides[side]));
  for (const auto [col, value] : rewriter.entries(row)) {
    const double bound = rewriter.bounds(col)[side * value];
    if (!rewriter.isInteger(col) || rewriter.isPinned(col) ||
        std::abs(value) <= leastGain * excess || bound != boundsOf(col)[side * value])
      continue;
    lowered.emplace_back(col, std::copysign(excess, value));
    newSide.add(Interval::point(-value * bound));
    newSide.add(Interval::point(lowered.back().value * bound));
  }
  if (lowered.empty())
    return;
  sides[side] = newSide.extreme(side);
  rewriter.because([&] { return Phrase("its terms can exceed its side by {} at most", excess); });
  rewriter.changeRow(row, lowered, sides);
}

} // namespace

void TightenCoefficients::run(Rewriter &rewriter) {
  // Propagation reads the whole problem, so it waits until a good part of that has gone.
  const std::int64_t size = std::int64_t{rewriter.numRows()} + rewriter.numColumns();
  if (!sizeAtLastPropagation || size < *sizeAtLastPropagation * 9 / 10) {
    sizeAtLastPropagation = size;
    Domain implied(rewriter);
    if (implied.propagateAll() && rewriter.spend(implied.takeWork()))
      for (const Row row : rewriter.rows())
        tightenRow(rewriter, row, [&](Col col) { return implied.bounds(col); });
  }
  for (const Row row : rewriter.changedRows())
    tightenRow(rewriter, row, [&](Col col) { return rewriter.bounds(col); });
}

} // namespace conepass::detail
