#include "conepass/passes/integer/divide_rows.hpp"

#include "conepass/passes/analysis/divisors.hpp"

#include <numeric>

namespace conepass::detail {
namespace {

/// Nothing unless the columns are integer, and their entries in ratios of small whole numbers.
std::optional<double> commonDivisor(const WorkingProblem &problem, Row row) {
  double least = infinity;
  for (const auto [col, value] : problem.entries(row)) {
    if (!problem.isInteger(col) || problem.isPinned(col))
      return std::nullopt;
    least = std::min(least, std::abs(value));
  }
  // That has many divisors, and takes in prices with two decimals.
  constexpr double parts = 25'200;
  for (const double step : {1.0, least / parts, 1 / parts}) {
    std::int64_t divisor = 0;
    if (std::ranges::all_of(problem.entries(row), [&](Entry<Col> entry) {
          const double whole = asWhole(entry.value / step).value_or(0);
          divisor = std::gcd(divisor, static_cast<std::int64_t>(whole));
          return whole != 0;
        }))
      return step * static_cast<double>(divisor);
  }
  return std::nullopt;
}

} // namespace

void DivideRows::run(Rewriter &rewriter) {
  for (const Row row : rewriter.changedRows()) {
    if (rewriter.size(row) < 2 || !rewriter.spend(rewriter.size(row)))
      continue;
    const std::optional<double> divisor = commonDivisor(rewriter, row);
    if (!divisor)
      continue;
    const Interval divided = rewriter.bounds(row) / *divisor;
    Interval rounded = divided;
    bool gains = false;
    bool isClear = true;
    for (const Side side : bothSides) {
      // A side that a solver would take for the next multiple must stay that one.
      const double doubt = (10 * tolerance::verdict * rewriter.toleranceUnit(row, side) +
                            100 * rewriter.roundoff(row, side)) /
                           *divisor;
      rounded[side] = direction(side) * std::floor(direction(side) * divided[side] + doubt);
      constexpr double leastGain = 1e-3;
      gains |= divided.isFinite(side) && divided.excess(side, rounded[side]) < -leastGain;
      isClear &= !divided.isFinite(side) || doubt < leastGain;
    }
    if (!gains || !isClear)
      continue;
    std::vector<Entry<Col>> entries;
    for (const auto [col, value] : rewriter.entries(row))
      entries.emplace_back(col, std::round(value / *divisor));
    rewriter.because(
        [&] { return Phrase("the terms of {} add up to a multiple of {}", row, *divisor); });
    // No ray shows it, so the multiplier only names the row.
    if (const Entry culprit{row, 0.0}; rounded.lower > rounded.upper)
      rewriter.proveInfeasible({&culprit, 1});
    else
      rewriter.changeRow(row, entries, rounded);
  }
}

} // namespace conepass::detail
