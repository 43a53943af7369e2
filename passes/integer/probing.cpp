#include "conepass/passes/integer/probing.hpp"

#include "conepass/passes/analysis/case_analysis.hpp"

namespace conepass::detail {

void Probing::run(Rewriter &rewriter) {
  isDue.growTo(rewriter.numColumnIds(), 0);
  for (const Col col : rewriter.changedColumns())
    isDue[col] = 1;
  for (const Row row : rewriter.changedRows())
    if (rewriter.spend(rewriter.size(row) / 4))
      for (const Entry<Col> &entry : rewriter.entries(row))
        isDue[entry.id] = 1;

  // Those with the most rows first, in case the patience runs out.
  std::vector<CaseSplit> splits;
  for (const Col col : rewriter.columns())
    if (isDue[col] != 0 && rewriter.isBinary(col))
      splits.push_back({col});
  std::ranges::stable_sort(splits, {},
                           [&](const CaseSplit &split) { return -rewriter.size(split[0]); });
  const std::int64_t patience = 10 * std::int64_t{rewriter.numNonzeros()} + 10'000;
  for (const CaseSplit &split : std::span(splits).first(analyseCases(rewriter, splits, {patience})))
    isDue[split[0]] = 0;
}

} // namespace conepass::detail
