#include "conepass/passes/linear/sparsify.hpp"

#include <bit>

namespace conepass::detail {

void Sparsify::run(Rewriter &rewriter) {
  if (rewriter.keepsBasis() || rewriter.numConeIds() > 0)
    return;
  hits.growTo(rewriter.numRowIds(), 0);
  std::vector<std::pair<Index, Row>> equations;
  for (const Row row : rewriter.changedRows())
    if (rewriter.isEquation(row))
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

/// To gain anything, a target must share more than half of the equation's columns. Those that share
/// nearly all are found by a look at the few shortest.
bool Sparsify::findTargets(Rewriter &rewriter, Row row) {
  const Index size = rewriter.size(row);
  targets.clear();
  shared.clear();
  for (const Entry<Col> &entry : rewriter.entries(row))
    if (rewriter.size(entry.id) > 1)
      shared.emplace_back(rewriter.size(entry.id), entry.id);
  const auto numShared = static_cast<Index>(shared.size());
  const Index allowedMisses = numShared - (size / 2 + 1);
  if (size < 2 || allowedMisses < 0)
    return rewriter.spend(size);

  const Index numProbes = std::min({numShared, allowedMisses + 2, maxProbes});
  const Index leastHits = std::max(numProbes - allowedMisses, numProbes / 2);
  std::ranges::partial_sort(shared, shared.begin() + numProbes);
  std::int64_t work = size;
  for (const auto &[length, col] : std::span(shared).first(numProbes)) {
    work += length;
    for (const Entry<Row> &entry : rewriter.entries(col))
      if (hits[entry.id]++ == 0)
        targets.push_back(entry.id);
  }
  std::erase_if(targets, [&](Row target) {
    return std::exchange(hits[target], 0) < leastHits || 2 * rewriter.size(target) <= size ||
           target == row;
  });
  return rewriter.spend(work / 2);
}

/// The multiple that cancels the most, or zero if none gains.
double Sparsify::bestMultiple(Rewriter &rewriter, Row target) {
  if (!rewriter.spend(rewriter.size(target) / 2))
    return 0;
  multiples.clear();
  Interval met{infinity, 0};
  for (const auto [col, value] : rewriter.entries(target))
    if (equation[col] != 0) {
      multiples.push_back(-value / equation[col]);
      met = {std::min(met.lower, std::abs(value)), std::max(met.upper, std::abs(value))};
    }
  std::size_t toBeat = equation.entries().size() - multiples.size();
  // Between dense rows the sort below is nearly all of the cost.
  const auto sortWork =
      static_cast<std::int64_t>(multiples.size() * std::bit_width(multiples.size() / 16));
  if (toBeat >= multiples.size() || !rewriter.spend(sortWork))
    return 0;

  double best = 0;
  std::ranges::sort(multiples);
  for (std::size_t first = 0, last = 0; first < multiples.size(); first = last) {
    while (last < multiples.size() &&
           tolerance::cancellingSum(multiples[first], -multiples[last]) == 0)
      ++last;
    if (last - first > toBeat && isSafe(multiples[first], met)) {
      toBeat = last - first;
      best = multiples[first];
    }
  }
  return best;
}

/// What is added stays near the sizes of the entries that it meets. An entry that nearly cancels
/// would be mostly noise.
bool Sparsify::isSafe(double multiple, Interval met) const {
  constexpr double spread = 1e3;
  constexpr double nearCancellation = 1e-5;
  const auto isNear = [&](Entry<Col> entry) {
    const double added = std::abs(multiple * entry.value);
    return met.lower / spread <= added && added <= met.upper * spread;
  };
  const auto nearlyCancels = [&](double other) {
    const double left = std::abs(tolerance::cancellingSum(multiple, -other));
    return left != 0 && left < nearCancellation * std::abs(multiple);
  };
  return std::ranges::all_of(equation.entries(), isNear) &&
         std::ranges::none_of(multiples, nearlyCancels);
}

} // namespace conepass::detail
