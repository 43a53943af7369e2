#include "conepass/passes/integer/substitute_integers.hpp"

#include "conepass/passes/analysis/divisors.hpp"
#include "conepass/passes/analysis/implications.hpp"

namespace conepass::detail {

void SubstituteIntegers::run(Rewriter &rewriter) {
  isDeclined.growTo(rewriter.numColumnIds(), 0);
  std::vector<Entry<Col>> pivots;
  for (const Row row : rewriter.changedRows()) {
    if (!rewriter.isEquation(row) || rewriter.size(row) < 2 || !rewriter.spend(rewriter.size(row)))
      continue;
    // Only an entry of the least size can divide the others, and then all of that size do.
    const auto sizeOf = [](Entry<Col> entry) { return std::abs(entry.value); };
    const Entry<Col> least = std::ranges::min(rewriter.entries(row), {}, sizeOf);
    if (!rewriter.isInteger(least.id) || !makesWhole(rewriter, row, least))
      continue;
    pivots.clear();
    for (const Entry<Col> entry : rewriter.entries(row))
      if (sizeOf(entry) == sizeOf(least) && !rewriter.isPinned(entry.id) &&
          isDeclined[entry.id] == 0)
        pivots.push_back(entry);
    const auto tried = pivots.begin() + std::min<std::ptrdiff_t>(std::ssize(pivots), 3);
    std::ranges::partial_sort(pivots, tried, {}, [&](Entry<Col> entry) {
      return std::pair(rewriter.size(entry.id), entry.id);
    });
    for (const Entry<Col> pivot : std::span(pivots.begin(), tried))
      if (eliminate(rewriter, row, pivot))
        break;
  }
}

bool SubstituteIntegers::eliminate(Rewriter &rewriter, Row row, Entry<Col> pivot) {
  const Col col = pivot.id;
  const bool isDoubleton = rewriter.size(row) == 2;
  const bool isSlack = rewriter.size(col) == 1;
  if (!isDoubleton && !isSlack) {
    const std::int64_t removed = 1 + rewriter.size(row) + rewriter.size(col);
    std::int64_t work = rewriter.size(col);
    const bool shrinks = isImpliedFree(rewriter, col) &&
                         counter.count(rewriter, row, pivot, removed, work) <= removed;
    if (!rewriter.spend(work) || !shrinks)
      return false;
  }
  if (!PivotRule{}.accepts(rewriter, row, pivot))
    return false;
  rewriter.because([&] { return Phrase("{} keeps it whole", row); });
  rewriter.setInteger(col, false);
  if (isDoubleton ? rewriter.eliminateDoubleton(col, row)
      : isSlack   ? rewriter.absorbSlack(col)
                  : rewriter.substitute(col, row))
    return true;
  isDeclined[col] = 1;
  rewriter.setInteger(col, true);
  return false;
}

} // namespace conepass::detail
