#include "conepass/ir/check/point_check.hpp"

#include "conepass/ir/check/square_bound.hpp"
#include "conepass/ir/tolerances.hpp"

namespace conepass::detail {
namespace {

std::vector<double> withIntegersRounded(const Problem &problem, std::vector<double> x) {
  for (const Index j : problem.columns())
    if (problem.integer[j] != 0)
      x[j] = std::round(x[j]);
  return x;
}

double diagonalOfQ(const Problem &problem, Index j) {
  for (const auto [k, value] : problem.quadraticTerms(j))
    if (k == j)
      return std::abs(value);
  return 0;
}

/// The size of the finite bound nearest to zero that is not zero, or else zero.
double leastBound(Interval bounds) {
  double least = infinity;
  for (const Side side : bothSides)
    if (std::abs(bounds[side]) > tolerance::noise)
      least = std::min(least, std::abs(bounds[side]));
  return least < infinity ? least : 0;
}

} // namespace

std::optional<bool> missesInIntegers(const Variables &variables, const Sums &sums, Index row) {
  bool hasEntry = false;
  bool hasIntegersOnly = true;
  bool hasWholeNumbers = true;
  variables.forEachEntry(row, [&](Index j, double a) {
    hasEntry = true;
    hasIntegersOnly &= variables.isInteger(j);
    hasWholeNumbers &= a == std::round(a);
  });
  if (!hasEntry || !hasIntegersOnly)
    return std::nullopt;
  // A sum of whole numbers is exact, though its side may be the rounded image of a whole number.
  constexpr double largestExact = 0x1p53;
  constexpr double halfStep = 0.5;
  const double value = sums.value[row];
  const double rounding = tolerance::cancellation * sums.terms[row];
  const bool isExact = hasWholeNumbers && sums.terms[row] < largestExact;
  return !(std::abs(value - variables.bounds(row).clamp(value)) <=
           (isExact ? std::min(rounding, halfStep) : rounding));
}

PointCheck::PointCheck(const Variables &variables, const Solution &solution)
    : variables(variables), solution(solution),
      sums(variables.extendPrimal(withIntegersRounded(variables.problem, solution.columns.value))) {
  for (const PlacedCone &cone : variables.cones())
    misses.push_back(measureMiss(cone, pointIn(cone), [&](Index v) { return errorScale[v]; }));
}

ConePoint PointCheck::pointIn(const PlacedCone &cone) const {
  return {cone, ConeSide::Primal, OpenEntries::ofPoint(solution.columns),
          [&](Index v) { return entry(v); }};
}

double PointCheck::nearestSide(Index v) const {
  const Interval bounds = variables.bounds(v);
  if (bounds.isWhole())
    return variables.isInCone(v) ? variables.coneConstant(v) : 0;
  return value(v) - bounds.lower <= bounds.upper - value(v) ? bounds.lower : bounds.upper;
}

Sums PointCheck::findIntegerParts() const {
  std::vector<double> x(variables.numColumns);
  for (Index j = 0; j < variables.numColumns; ++j)
    x[j] = variables.isInteger(j) ? value(j) : 0;
  return variables.extendPrimal(x);
}

/// Magnitudes come from the sides that the point is near; then from the other sides, from where the
/// squares have their least values, and last from the user's units.
ErrorScale PointCheck::findScale() const {
  std::vector<double> sides(variables.count);
  std::array<Anchors, 4> tiers;
  tiers.fill(Anchors(variables.count));
  auto &[near, far, squares, units] = tiers;
  for (Index v = 0; v < variables.count; ++v) {
    if (variables.isInteger(v)) {
      sides[v] = near[v] = 1;
      continue;
    }
    const double side = std::abs(nearestSide(v) - integerParts.value[v]);
    if (side > tolerance::noise + tolerance::roundoff * integerParts.terms[v])
      sides[v] = side;
    const double rest = terms(v) - integerParts.terms[v];
    if (rest <= nearFactor * side && (side <= nearFactor * rest || variables.isInCone(v)))
      near[v] = sides[v];
    far[v] = variables.isInCone(v) || integerParts.terms[v] > 0 ? sides[v]
                                                                : leastBound(variables.bounds(v));
    if (const double curvature = variables.isColumn(v) ? diagonalOfQ(variables.problem, v) : 0;
        curvature > 0)
      squares[v] = std::abs(variables.problem.cost[v]) / curvature;
    units[v] = variables.isColumn(v) ? 1 : 0;
  }
  return {variables, ConeSide::Primal, sums, sides, tiers};
}

double PointCheck::objectiveScale(double addedConstant) const {
  const Problem &problem = variables.problem;
  std::vector<double> steps;
  for (const Index j : problem.columns()) {
    const double magnitude = errorScale.magnitude(j);
    if (const double slope = std::abs(problem.cost[j]) + diagonalOfQ(problem, j) * magnitude;
        slope > 0)
      steps.push_back(slope * magnitude);
  }
  const double step = steps.empty() ? 1 : quantile(steps, lowerQuartile);
  const double objective = problem.objectiveAt(solution.columns.value);
  const double shown = std::abs(objective + addedConstant);
  return std::min(1 + shown, step + std::min(shown, std::abs(objective - problem.offset)));
}

std::vector<double> PointCheck::findReaches() const {
  std::array<Anchors, 2> slacks;
  slacks.fill(Anchors(variables.count));
  for (Index v = 0; v < variables.count; ++v)
    if (const Interval bounds = variables.bounds(v);
        variables.isInCone(v) || !(bounds.isWhole() || bounds.isPoint()))
      slacks.at(variables.isColumn(v) && !variables.isInCone(v) ? 1 : 0)[v] =
          std::abs(value(v) - nearestSide(v));
  std::vector<double> reaches =
      spreadMagnitudes(variables, ConeSide::Primal, slacks, {.share = upperMedian});
  for (Index v = 0; v < variables.count; ++v)
    reaches[v] = std::min(reaches[v] > 0 ? reaches[v] : infinity, std::abs(value(v)));
  return reaches;
}

double PointCheck::violationOf(Index v) const {
  const double error = std::abs(value(v) - variables.bounds(v).clamp(value(v)));
  if (error == 0 || variables.isColumn(v))
    return errorScale.relative(v, error);
  bool isNoise = error < tolerance::noise;
  variables.forEachEntry(v, [&](Index, double a) { isNoise &= std::abs(a) < tolerance::noise; });
  if (isNoise)
    return 0;
  if (const std::optional<bool> isMissed = missesInIntegers(variables, sums, v))
    return *isMissed ? infinity : 0;
  return errorScale.relative(v, error);
}

double PointCheck::missOfSquares(const PlacedCone &cone) const {
  const std::optional<SquareBound> bound = squareBoundIn(variables, cone);
  if (!bound)
    return 0;
  double squares = 0;
  double scale = errorScale[bound->head] + errorScale[bound->twin];
  for (const ConeMember &member : cone.block->members)
    if (const Index v = cone.shift + member.index; v != bound->head && v != bound->twin) {
      squares += entry(v) * entry(v) / bound->level;
      scale += 2 * std::abs(entry(v)) * errorScale[v] / bound->level;
    }
  return (squares - (entry(bound->head) - bound->sign * entry(bound->twin))) / scale;
}

void PointCheck::addFindings(CheckReport &report) const {
  const Problem &problem = variables.problem;
  const auto measure = [&](std::string_view kind, Index end, auto errorAt) {
    report.findings.push_back(worstOver(variables, end, kind, errorAt));
  };
  measure(finding::feasibility, variables.count, [&](Index v) { return violationOf(v); });
  if (problem.hasCones()) {
    WorstError worst;
    for (Index k = 0; k < std::ssize(misses); ++k)
      worst.note(std::max(misses[k].relative, missOfSquares(variables.cones()[k])), k);
    report.findings.push_back(worst.atCone(finding::primalCone, variables));
  }
  if (std::ssize(solution.rows.value) == problem.numRows()) {
    const Sums given = variables.extendPrimal(solution.columns.value);
    measure("row value", variables.count, [&](Index v) {
      const Index i = v - variables.numColumns;
      const double error = i < 0 ? 0 : std::abs(solution.rows.value[i] - given.value[v]);
      return std::min(errorScale.relative(v, error), error / given.terms[v]);
    });
  }
  if (problem.hasIntegers())
    measure(finding::integrality, variables.numColumns,
            [&](Index j) { return std::abs(solution.columns.value[j] - value(j)); });
}

} // namespace conepass::detail
