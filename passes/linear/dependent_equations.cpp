#include "conepass/passes/linear/dependent_equations.hpp"

namespace conepass::detail {
namespace {

/// The errors of the other rows reach the dropped one times their weights.
constexpr double largestWeight = 1e4;
constexpr double leftover = 1e-11;

/// If the sides clearly do not cancel, that is a proof of infeasibility.
bool isConsistent(Rewriter &rewriter, const Dependency &dependency) {
  double sum = 0;
  double noise = 0;
  for (const auto [row, weight] : dependency.terms) {
    sum += weight * rewriter.bounds(row).lower;
    noise += std::abs(weight) * rewriter.roundoff(row, Side::Lower);
  }
  const double scale =
      std::abs(dependency.newest.value) * rewriter.toleranceUnit(dependency.newest.id, Side::Lower);
  if (std::abs(sum) >
      tolerance::verdict * scale + noise * (tolerance::verdict / tolerance::roundoff)) {
    std::vector<Entry<Row>> ray = dependency.terms;
    for (Entry<Row> &term : ray)
      term.value *= sum > 0 ? 1 : -1;
    rewriter.proveInfeasible(ray);
  }
  return std::abs(sum) <= tolerance::negligible * scale + 10 * noise;
}

} // namespace

void DependentEquations::run(Rewriter &rewriter) {
  // The search reads the whole problem, so it needs the work for that, and waits until a good part
  // has gone.
  const std::int64_t size = std::int64_t{rewriter.numRows()} + rewriter.numColumns();
  if ((sizeAtLastSearch && size > *sizeAtLastSearch * 3 / 4) ||
      rewriter.remainingWork() < rewriter.numNonzeros())
    return;
  sizeAtLastSearch = size;

  sums.growTo(rewriter.numColumnIds(), {});
  std::vector<Dependency> dependencies = findDependencies(rewriter);
  std::erase_if(dependencies, [&](const Dependency &dependency) {
    return !cancels(rewriter, dependency) || !isConsistent(rewriter, dependency);
  });
  for (const Dependency &dependency : dependencies) {
    rewriter.because([&] { return Phrase("the equations {} add up to zero", dependency.terms); });
    rewriter.dropRow(dependency.newest.id);
  }
}

/// Judged at the scale of the row that is to go, and at that of each column: one with tiny entries
/// may take huge values.
bool DependentEquations::cancels(Rewriter &rewriter, const Dependency &dependency) {
  double scale = 0;
  for (const Entry<Col> &entry : rewriter.entries(dependency.newest.id))
    scale = std::max(scale, std::abs(dependency.newest.value * entry.value));

  bool holds = true;
  double heaviest = 0;
  for (const auto [row, weight] : dependency.terms) {
    holds &= std::abs(weight) <= largestWeight * std::abs(dependency.newest.value);
    heaviest = std::max(heaviest, std::abs(weight));
    for (const auto [col, value] : rewriter.entries(row)) {
      sums[col].value += weight * value;
      sums[col].largestEntry = std::max(sums[col].largestEntry, std::abs(value));
    }
  }
  for (const Entry<Row> &term : dependency.terms) {
    rewriter.spend(rewriter.size(term.id));
    for (const Entry<Col> &entry : rewriter.entries(term.id)) {
      const auto [value, largestEntry] = std::exchange(sums[entry.id], {});
      holds &= std::abs(value) <= leftover * std::min(scale, heaviest * largestEntry);
    }
  }
  return holds;
}

} // namespace conepass::detail
