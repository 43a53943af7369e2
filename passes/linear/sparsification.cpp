#include "conepass/passes/linear/sparsification.hpp"

namespace conepass::detail {

void Sparsification::run(Rewriter &rewriter) {
  if (rewriter.keepsBasis())
    return;
  overlaps.growTo(rewriter.numRowIds(), 0);
  std::vector<std::pair<Index, Row>> equations;
  for (const Row row : rewriter.changedRows())
    if (rewriter.isEquation(row) && rewriter.size(row) > 1)
      equations.emplace_back(rewriter.size(row), row);
  std::ranges::sort(equations);

  for (const auto &[size, row] : equations) {
    if (!findTargets(rewriter, row))
      return;
    if (!targets.empty())
      equation.load(rewriter, rewriter.entries(row));
    for (const Row target : targets)
      if (const double multiple = bestMultiple(rewriter, target); multiple != 0)
        rewriter.addEquation(target, row, multiple);
  }
}

/// To gain anything, a target must share more than half of the equation's columns.
bool Sparsification::findTargets(Rewriter &rewriter, Row row) {
  targets.clear();
  std::int64_t work = 0;
  for (const Entry<Col> &entry : rewriter.entries(row)) {
    work += rewriter.size(entry.id);
    for (const Entry<Row> &other : rewriter.entries(entry.id))
      if (overlaps[other.id]++ == 0)
        targets.push_back(other.id);
  }
  std::erase_if(targets, [&](Row target) {
    return 2 * std::exchange(overlaps[target], 0) <= rewriter.size(row) || target == row;
  });
  return rewriter.spend(work);
}

/// The multiple that cancels the most, or zero if none gains.
double Sparsification::bestMultiple(Rewriter &rewriter, Row target) {
  if (!rewriter.spend(rewriter.size(target)))
    return 0;
  multiples.clear();
  for (const auto [col, value] : rewriter.entries(target))
    if (equation[col] != 0)
      multiples.push_back(-value / equation[col]);
  std::ranges::sort(multiples);

  double best = 0;
  std::size_t toBeat = equation.entries().size() - multiples.size();
  for (std::size_t first = 0, last = 0; first < multiples.size(); first = last) {
    while (last < multiples.size() &&
           tolerance::cancellingSum(multiples[first], -multiples[last]) == 0)
      ++last;
    if (last - first > toBeat && isSafe(multiples[first])) {
      toBeat = last - first;
      best = multiples[first];
    }
  }
  return best;
}

/// The equation's error enters the target times the multiple, and an entry that nearly cancels is
/// mostly noise.
bool Sparsification::isSafe(double multiple) const {
  constexpr Interval usableMultiples{1e-3, 1e3};
  constexpr double nearCancellation = 1e-5;
  return usableMultiples.clamp(std::abs(multiple)) == std::abs(multiple) &&
         std::ranges::none_of(multiples, [&](double other) {
           const double left = std::abs(tolerance::cancellingSum(multiple, -other));
           return left != 0 && left < nearCancellation * std::abs(multiple);
         });
}

} // namespace conepass::detail
