#include "conepass/passes/integer/dual_substitution.hpp"

#include "conepass/passes/analysis/implications.hpp"

namespace conepass::detail {
namespace {

/// The binary column, and the value at which it leaves `col` free to rest at `rest`.
std::optional<std::pair<Col, double>> findSwitch(Rewriter &rewriter, Col col, Side rest) {
  const Entries<Row> rows = rewriter.entries(col);
  const auto [row, value] = *std::ranges::find_if(
      rows, [&](Entry<Row> entry) { return rewriter.blocks(entry.id, rest * entry.value); });
  const Side side = rest * value;
  const Interval sides = rewriter.bounds(row);
  if (!sides.isFinite(side) || !rewriter.spend(rewriter.size(col) + rewriter.size(row)))
    return std::nullopt;
  const double noise = rewriter.roundoff(row, side);
  // A continuous column is forced all the way only if no slack is left. An integer one is as soon
  // as its last step is needed.
  const double forcing = rewriter.isInteger(col) ? std::abs(value) * 0.99 : noise;
  for (const auto [other, entry] : rewriter.entries(row))
    if (other != col && rewriter.isBinary(other) &&
        sides.excess(side, rewriter.activity(row)[side]) - std::abs(entry) <= noise &&
        rewriter.maxSlack(row, side) - std::abs(entry) <= forcing)
      return std::pair(other, side * entry == Side::Upper ? 0.0 : 1.0);
  return std::nullopt;
}

} // namespace

void DualSubstitution::run(Rewriter &rewriter) {
  for (const Col col : rewriter.changedColumns())
    for (const Side rest : bothSides) {
      const Interval bounds = rewriter.bounds(col);
      if (rewriter.isRemoved(col) || rewriter.locks(col, rest) != 1 || !bounds.isBounded() ||
          bounds.isPoint() || !isFavoured(rewriter, col, rest))
        continue;
      const auto found = findSwitch(rewriter, col, rest);
      if (!found)
        continue;
      const Side atZero = found->second == 0 ? rest : opposite(rest);
      rewriter.because(
          [&] { return Phrase("{} alone decides whether it is needed", found->first); });
      rewriter.substituteAffine(col, bounds[atZero],
                                {found->first, bounds[opposite(atZero)] - bounds[atZero]});
    }
}

} // namespace conepass::detail
