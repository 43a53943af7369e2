#include "conepass/runtime/driver/big_m.hpp"

#include "conepass/ir/check/variables.hpp"

namespace conepass::detail {
namespace {

/// The problem with one more row, which keeps the objective from being worse than `cutoff`.
Problem withCutoff(Problem problem, double cutoff) {
  SparseMatrix rows = transpose(problem.matrix, problem.numRows());
  for (const Index j : problem.columns())
    if (problem.cost[j] != 0) {
      rows.index.push_back(j);
      rows.value.push_back(sign(problem.sense) * problem.cost[j]);
    }
  rows.start.push_back(static_cast<Index>(rows.index.size()));
  problem.matrix = transpose(rows, problem.numColumns());
  const double limit = sign(problem.sense) * (cutoff - problem.offset);
  problem.rowLower.push_back(-infinity);
  constexpr double margin = 1e-6;
  problem.rowUpper.push_back(limit + margin * std::abs(limit));
  return problem;
}

class BigMTightener {
public:
  BigMTightener(Problem &problem, std::vector<Interval> implied)
      : problem(problem), implied(std::move(implied)),
        rows(transpose(problem.matrix, problem.numRows())) {}

  double run() && {
    for (const Index i : problem.rows())
      if (const Interval sides{problem.rowLower[i], problem.rowUpper[i]};
          sides.isFinite(Side::Lower) != sides.isFinite(Side::Upper))
        tightenRow(i, sides.isFinite(Side::Lower) ? Side::Lower : Side::Upper);
    if (saved > 0)
      problem.matrix = transpose(rows, problem.numColumns());
    return saved;
  }

private:
  [[nodiscard]] Interval boundsOf(Index j) const {
    return problem.integer[j] != 0 ? problem.columnBounds(j) : implied[j];
  }

  /// Written as  rest + a x <= b  with a > 0, the row binds at x = u only, if rest can exceed
  /// b - a u by less than a. That excess then serves as the coefficient.
  void tightenRow(Index i, Side side) {
    const auto magnitudeAt = [&](Index k) {
      return problem.integer[rows.index[k]] != 0 ? std::abs(rows.value[k]) : 0;
    };
    double largest = 0;
    for (Index k = rows.start[i]; k < rows.start[i + 1]; ++k)
      largest = std::max(largest, magnitudeAt(k));
    constexpr double leastGain = 100;
    constexpr int maxTries = 4;
    for (Index k = rows.start[i], tries = 0; k < rows.start[i + 1] && tries < maxTries; ++k) {
      if (magnitudeAt(k) < largest / 2 || largest == 0)
        continue;
      ++tries;
      double &bound = side == Side::Lower ? problem.rowLower[i] : problem.rowUpper[i];
      const double binding = boundsOf(rows.index[k])[side * rows.value[k]];
      const double left = bound - rows.value[k] * binding;
      const double excess = direction(side) * (extremeWithout(i, k, side) - left);
      // The margin keeps the row slack, as it was, when it is switched off.
      const double needed = 2 * excess;
      if (!std::isfinite(needed) || needed <= 0 || leastGain * needed > magnitudeAt(k))
        continue;
      saved += std::log(magnitudeAt(k) / needed);
      rows.value[k] = std::copysign(needed, rows.value[k]);
      bound = left + rows.value[k] * binding;
    }
  }

  [[nodiscard]] double extremeWithout(Index i, Index skipped, Side side) const {
    double sum = 0;
    for (Index k = rows.start[i]; k < rows.start[i + 1]; ++k)
      if (k != skipped)
        sum += (boundsOf(rows.index[k]) * rows.value[k])[side];
    return sum;
  }

  Problem &problem;
  const std::vector<Interval> implied;
  SparseMatrix rows;
  double saved = 0;
};

} // namespace

double tightenBigMs(Problem &problem, std::optional<double> cutoff) {
  constexpr int rounds = 20;
  const Problem source = cutoff && !problem.isQuadratic() ? withCutoff(problem, *cutoff) : problem;
  return BigMTightener(problem, impliedBounds(Variables(source), rounds)).run();
}

} // namespace conepass::detail
