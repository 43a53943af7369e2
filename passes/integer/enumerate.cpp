#include "conepass/passes/integer/enumerate.hpp"

#include "conepass/passes/analysis/case_analysis.hpp"

namespace conepass::detail {

void Enumerate::run(Rewriter &rewriter) {
  constexpr std::size_t mostColumns = 8;
  constexpr int mostCases = 32;
  std::vector<std::pair<std::int64_t, CaseSplit>> ranked;
  for (const Row row : rewriter.changedRows()) {
    CaseSplit split;
    std::int64_t reach = 0;
    for (const Entry<Col> &entry : rewriter.entries(row))
      if (split.size() <= mostColumns && rewriter.isBinary(entry.id)) {
        split.push_back(entry.id);
        reach += rewriter.size(entry.id);
      }
    // Equations first, since they have few solutions; then the rows whose columns reach furthest.
    if (2 <= split.size() && split.size() <= mostColumns)
      ranked.emplace_back(reach / std::ssize(split) +
                              (rewriter.isEquation(row) ? rewriter.numRows() : 0),
                          std::move(split));
  }
  std::ranges::stable_sort(ranked, {}, [](const auto &entry) { return -entry.first; });
  std::vector<CaseSplit> splits(ranked.size());
  std::ranges::transform(ranked, splits.begin(),
                         [](auto &entry) { return std::move(entry.second); });
  analyseCases(rewriter, splits, {8 * std::int64_t{rewriter.numNonzeros()} + 10'000, mostCases});
}

} // namespace conepass::detail
