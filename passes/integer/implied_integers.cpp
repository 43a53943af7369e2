#include "conepass/passes/integer/implied_integers.hpp"

#include "conepass/passes/analysis/divisors.hpp"

namespace conepass::detail {

void ImpliedIntegers::run(Rewriter &rewriter) {
  for (const Row row : rewriter.changedRows()) {
    if (!rewriter.isEquation(row) || !rewriter.spend(rewriter.size(row)))
      continue;
    const Entries<Col> entries = rewriter.entries(row);
    const auto found = std::ranges::find_if(
        entries, [&](Entry<Col> entry) { return !rewriter.isInteger(entry.id); });
    if (found == entries.end() || !makesWhole(rewriter, row, *found))
      continue;
    const Col col = found->id;
    const Interval rounded = roundInwards(rewriter.bounds(col));
    rewriter.because([&] { return Phrase("{} makes {} whole", row, col); });
    if (rounded.lower > rounded.upper)
      rewriter.proveInfeasible({});
    else
      rewriter.narrowBounds(col, rounded);
  }
}

} // namespace conepass::detail
