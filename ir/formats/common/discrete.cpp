#include "conepass/ir/formats/common/discrete.hpp"

#include "conepass/ir/check/variables.hpp"
#include "conepass/ir/formats/common/name_scope.hpp"
#include "conepass/ir/formats/common/text.hpp"
#include "conepass/ir/problem_builder.hpp"
#include "conepass/ir/tolerances.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace conepass::detail {
namespace {

std::size_t offsetIn(const Source &source, std::string_view name) {
  return name.data() - source.text.data();
}

Problem withoutFeatures(Problem problem, const DiscreteFeatures &features) {
  for (const auto &[j, name] : features.semis) {
    problem.columnLower[j] = std::min(problem.columnLower[j], 0.0);
    problem.columnUpper[j] = std::max(problem.columnUpper[j], 0.0);
  }
  for (const DiscreteFeatures::Indicator &indicator : features.indicators) {
    problem.rowLower[indicator.row] = -infinity;
    problem.rowUpper[indicator.row] = infinity;
  }
  return problem;
}

class DiscreteLowering {
public:
  DiscreteLowering(const Problem &problem, DiscreteFeatures features, const Source &source)
      : problem(problem), features(std::move(features)), source(source),
        relaxed(withoutFeatures(problem, this->features)) {}

  Problem run() && {
    Problem &result = builder.problem();
    result.name = problem.name;
    result.objectiveName = problem.objectiveName;
    result.sense = problem.sense;
    result.offset = problem.offset;
    for (const Index j : problem.columns())
      builder.addColumn(problem.columnNames[j], relaxed.columnLower[j], relaxed.columnUpper[j],
                        problem.cost[j], problem.integer[j] != 0);
    copyRows();
    for (const DiscreteFeatures::SemiContinuous &semi : features.semis)
      lower(semi);
    for (DiscreteFeatures::OrderedSet &set : features.sets)
      lower(set);
    return std::move(builder).finish();
  }

private:
  /// The column's own bound, or one that the rows imply if that is tighter.
  [[nodiscard]] double provedBound(Index j, Side side, std::string_view what,
                                   std::string_view place) const {
    const double bound = implied[j][side];
    if (!std::isfinite(bound))
      source.fail(offsetIn(source, place),
                  fmt::format("column {} needs {} bound, because {}; --relax drops that condition",
                              quote(problem.columnNames[j]),
                              side == Side::Lower ? "a lower" : "an upper", what));
    if (bound == relaxed.columnBounds(j)[side])
      return bound;
    // An implied bound has a margin for rounding in its last digits, which would only be noise.
    return std::abs(bound) < tolerance::negligible ? 0 : parseNumber(fmt::format("{:.12g}", bound));
  }

  void addRowTerms(Index i) {
    for (const auto [j, a] : rows[i])
      builder.addTerm(j, a);
  }

  /// A conditional row keeps its place and its name for its first side.
  void copyRows() {
    std::vector<const DiscreteFeatures::Indicator *> conditions(problem.numRows());
    for (const DiscreteFeatures::Indicator &indicator : features.indicators)
      if (std::exchange(conditions[indicator.row], &indicator) != nullptr)
        source.fail(offsetIn(source, indicator.name), "this row has an indicator already");
    for (const Index i : problem.rows()) {
      const Side first = std::isfinite(problem.rowUpper[i]) ? Side::Upper : Side::Lower;
      if (conditions[i] != nullptr && !problem.rowBounds(i).isWhole()) {
        lower(*conditions[i], first, problem.rowNames[i]);
      } else {
        addRowTerms(i);
        builder.addRow(problem.rowNames[i], problem.rowLower[i], problem.rowUpper[i]);
      }
    }
    for (const DiscreteFeatures::Indicator &indicator : features.indicators)
      if (problem.rowBounds(indicator.row).isBounded())
        lower(indicator, Side::Lower, rowName(problem.rowNames[indicator.row], Side::Lower));
  }

  /// a'x <= b + M (1 - z) if it holds at z = 1, and a'x <= b + M z if at z = 0.
  void lower(const DiscreteFeatures::Indicator &indicator, Side side, std::string_view name) {
    const auto &[i, z, value, place] = indicator;
    if (problem.integer[z] == 0 || problem.columnLower[z] < 0 || problem.columnUpper[z] > 1 ||
        (value != 0 && value != 1))
      source.fail(offsetIn(source, place), "an indicator is a binary column at the value 0 or 1");
    Interval sides = Interval::whole();
    sides[side] = problem.rowBounds(i)[side];
    double extreme = 0;
    for (const auto [j, a] : rows[i])
      extreme += a * provedBound(j, side * a, "it is in an indicator constraint", place);
    const double m = direction(side) * std::max(sides.excess(side, extreme), 0.0);
    addRowTerms(i);
    builder.addTerm(z, value == 1 ? m : -m);
    sides[side] += value * m;
    builder.addRow(name, sides.lower, sides.upper);
  }

  std::string rowName(std::string_view stem, Side side) {
    return rowScope.invent(fmt::format("{}_{}", stem, side == Side::Lower ? "min" : "max"));
  }
  Index addBinary(const std::string &name) {
    return builder.addColumn(columnScope.invent(name), 0, 1, 0, /*integer=*/true);
  }

  /// On `side`, the column is held by `bound` times the sum of `switches`.
  void tie(Index j, Side side, double bound, std::span<const Index> switches) {
    if (bound == 0)
      return;
    builder.addTerm(j, 1);
    for (const Index z : switches)
      builder.addTerm(z, -bound);
    Interval sides = Interval::whole();
    sides[side] = 0;
    builder.addRow(rowName(problem.columnNames[j], side), sides.lower, sides.upper);
  }

  void lower(const DiscreteFeatures::SemiContinuous &semi) {
    const Interval bounds = problem.columnBounds(semi.column);
    if (bounds.clamp(0) == 0)
      return;
    const Side far = bounds.lower > 0 ? Side::Upper : Side::Lower;
    const double furthest = provedBound(semi.column, far, "it is semi-continuous", semi.name);
    const std::array on{addBinary(fmt::format("{}_on", problem.columnNames[semi.column]))};
    tie(semi.column, opposite(far), bounds[opposite(far)], on);
    tie(semi.column, far, furthest, on);
  }

  /// One binary column for each run of neighbours, of which at most one is chosen.
  void lower(DiscreteFeatures::OrderedSet &set) {
    std::ranges::stable_sort(set.members, {}, [](const auto &member) { return member.first; });
    const auto size = static_cast<Index>(set.members.size());
    if (size <= set.width)
      return;
    std::vector<Index> runs;
    for (Index k = 0; k + set.width <= size; ++k)
      runs.push_back(addBinary(fmt::format("{}_at{}", set.name, k + 1)));
    for (Index k = 0; k < size; ++k) {
      const Index j = set.members[k].second;
      const std::span holding(runs.begin() + std::max(k - set.width + 1, 0),
                              runs.begin() + std::min<std::ptrdiff_t>(k + 1, std::ssize(runs)));
      for (const Side side : bothSides)
        if (const double bound = provedBound(j, side, "it is in an ordered set", set.name);
            direction(side) * bound > 0)
          tie(j, side, bound, holding);
    }
    for (const Index z : runs)
      builder.addTerm(z, 1);
    builder.addRow(rowScope.invent(std::string(set.name)), -infinity, 1);
  }

  static constexpr int numSweeps = 20;
  const Problem &problem;
  DiscreteFeatures features;
  const Source &source;
  const Problem relaxed;
  const std::vector<Interval> implied = impliedBounds(Variables(relaxed), numSweeps);
  const SparseMatrix rows = transpose(problem.matrix, problem.numRows());
  NameScope rowScope{problem.rowNames, anyName};
  NameScope columnScope{problem.columnNames, anyName};
  ProblemBuilder builder;
};

} // namespace

void lowerDiscreteFeatures(Problem &problem, DiscreteFeatures features, bool relaxes,
                           const Source &source, WarningList &warnings) {
  if (features.semis.empty() && features.sets.empty() && features.indicators.empty())
    return;
  if (!relaxes) {
    problem = DiscreteLowering(problem, std::move(features), source).run();
    return;
  }
  for (const DiscreteFeatures::Indicator &indicator : features.indicators)
    warnings.add(offsetIn(source, indicator.name),
                 "this indicator constraint loses its sides, which relaxes the problem");
  for (const auto &[j, name] : features.semis)
    warnings.add(offsetIn(source, name),
                 "the semi-continuous column {} is relaxed: its bounds are widened to take in 0",
                 name);
  problem = withoutFeatures(std::move(problem), features);
}

} // namespace conepass::detail
