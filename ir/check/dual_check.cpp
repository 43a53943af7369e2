#include "conepass/ir/check/dual_check.hpp"

#include "conepass/ir/check/check.hpp"
#include "conepass/ir/tolerances.hpp"

namespace conepass::detail {
namespace {

/// What is left of a sum after the rounding error of its terms.
double beyondRounding(double sum, double terms) {
  return std::copysign(std::max(std::abs(sum) - tolerance::roundoff * terms, 0.0), sum);
}

/// The distance between the two objectives, in parts that may not cancel each other.
struct Gap {
  /// Multipliers times the distances from their bounds.
  double complementarity = 0;
  /// To first order, what the violated constraints have gained: multipliers times violations.
  double primalResidual = 0;
  /// Likewise the violated dual constraints, times the reaches of their columns. A solver makes
  /// these cancel, so their squares are summed too.
  double dualResidual = 0;
  double dualSquares = 0;
};

/// All multipliers here are those of the minimisation.
class DualCheck {
public:
  DualCheck(const Variables &variables, const Solution &solution, const PointCheck &point,
            double objectiveScale, CheckReport &report)
      : variables(variables), problem(variables.problem), solution(solution), point(point),
        objectiveScale(objectiveScale), report(report) {}

  void run() {
    measure("stationarity", variables.numColumns,
            [&](Index j) { return relative(j, std::abs(sums.value[j] - stated(j))); });
    if (problem.hasCones())
      checkCones();
    measure(finding::dualSign, variables.count,
            [&](Index v) { return variables.isInCone(v) || !matters(v) ? 0 : weighAtBounds(v); });
    addInterval();
    if (!solution.columns.basis.empty() || !solution.rows.basis.empty())
      checkBasis();
  }

private:
  void measure(std::string_view kind, Index end, auto errorAt) {
    report.findings.push_back(worstOver(variables, end, kind, errorAt));
  }

  /// (c + Qx - A'y, y)
  [[nodiscard]] Sums multipliers() const {
    Sums dual = variables.extendDual(solution.rows.dual);
    for (Index j = 0; j < variables.numColumns; ++j) {
      dual.value[j] += problem.cost[j];
      dual.terms[j] += std::abs(problem.cost[j]);
      for (const auto [k, q] : problem.quadraticTerms(j)) {
        dual.value[j] += q * point.value(k);
        dual.terms[j] += std::abs(q * point.value(k));
      }
    }
    for (double &value : dual.value)
      value *= sign(problem.sense);
    return dual;
  }

  /// Magnitudes come from the costs that the rows' multipliers are near, and then from the others.
  [[nodiscard]] ErrorScale findScale() const {
    std::array<Anchors, 2> tiers;
    tiers.fill(Anchors(variables.count));
    auto &[near, costs] = tiers;
    for (Index j = 0; j < variables.numColumns; ++j) {
      const double cost = std::abs(problem.cost[j]);
      double curvature = 0;
      for (const auto [k, q] : problem.quadraticTerms(j))
        curvature += std::abs(q) * point.scale().magnitude(k);
      costs[j] = cost + curvature;
      const double rest = sums.terms[j] - cost;
      if (curvature > 0 ||
          (rest <= nearFactor * cost && (cost <= nearFactor * rest || variables.isInCone(j))))
        near[j] = costs[j];
    }
    return {variables, ConeSide::Dual, sums, costs, tiers};
  }

  [[nodiscard]] double stated(Index v) const {
    return variables.isColumn(v) ? sign(problem.sense) * solution.columns.dual[v] : sums.value[v];
  }

  /// In a part of the problem that has no costs, every feasible point is optimal, and the
  /// multipliers are noise with nothing to be measured against.
  [[nodiscard]] bool matters(Index v) const {
    return scale.magnitude(v) > 0 || !std::isfinite(stated(v));
  }
  [[nodiscard]] double relative(Index v, double error) const {
    return matters(v) ? scale.relative(v, error) : 0;
  }

  /// A multiplier counts in the gap by how far its variable can move, or by itself as an error,
  /// whichever is the smaller. Returns that error.
  double weighAtBounds(Index v) {
    const double multiplier = beyondRounding(sums.value[v], sums.terms[v]);
    const double size = std::abs(multiplier);
    if (size == 0)
      return 0;
    const Side side = pressedSide(multiplier);
    double distance = distanceTo(variables.bounds(v), side, v);
    if (distance <= 0 || variables.bounds(v).isPoint()) {
      gap.primalResidual += size * distance;
      return 0;
    }
    // A column with a square of its own moves only until that has used up the multiplier.
    if (const SparseView q = variables.isColumn(v) ? problem.quadraticTerms(v) : SparseView();
        q.size() == 1 && (*q.begin()).index == v) {
      gap.complementarity += size * std::min(distance, size / std::abs((*q.begin()).value) / 2);
      return 0;
    }
    // Too small to count either way, so the dear search for what holds the variable is spared.
    if (size <= tolerance::cancellation * scale.own(v) &&
        size * point.terms(v) <= tolerance::cancellation * objectiveScale)
      return size / scale.own(v);
    if (distance * scale.own(v) > objectiveScale)
      distance = std::max(distanceTo(impliedBoundsOf(v), side, v), 0.0);
    if (distance * scale.own(v) <= objectiveScale) {
      gap.complementarity += size * distance;
      return 0;
    }
    addResidual(v, multiplier);
    // Where the model says how far that is, even a tiny cost is meant.
    return size / (distance < infinity ? scale.own(v) : scale[v]);
  }

  [[nodiscard]] double distanceTo(Interval bounds, Side side, Index v) const {
    return beyondRounding(-bounds.excess(side, point.value(v)), point.terms(v));
  }

  Interval impliedBoundsOf(Index v) {
    constexpr int numSweeps = 2;
    if (implied.empty())
      implied = impliedBounds(variables, numSweeps);
    return implied[v];
  }

  void addResidual(Index v, double residual) {
    if (residual == 0)
      return;
    if (reaches.empty())
      reaches = point.findReaches();
    gap.dualResidual += residual * std::copysign(reaches[v], point.value(v));
    gap.dualSquares += std::pow(residual * reaches[v], 2);
  }

  void checkCones() {
    WorstError worst;
    for (Index k = 0; k < std::ssize(variables.cones()); ++k)
      if (const PlacedCone &cone = variables.cones()[k];
          !cone.block->members.empty() && matters(cone.shift + cone.block->members[0].index))
        worst.note(weighInCone(cone, point.coneMisses()[k]), k);
    report.findings.push_back(worst.atCone("dual cone", variables));
  }

  /// Adds a cone to the gap, and returns how far its multipliers lie outside the dual cone.
  double weighInCone(const PlacedCone &cone, const ConeMiss &primalMiss) {
    const ConePoint dual(
        cone, ConeSide::Dual, OpenEntries::ofPoint(solution.rows),
        [&](Index v) { return stated(v); }, sign(problem.sense));
    const ConePoint primal = point.pointIn(cone);
    const ConeMiss miss = measureMiss(cone, dual, [&](Index v) { return scale[v]; });

    double product = 0;
    double terms = 0;
    for (const ConeMember &member : cone.block->members) {
      const Index v = cone.shift + member.index;
      product += stated(v) * point.entry(v);
      terms += sums.terms[v] * point.terms(v);
      addResidual(v, beyondRounding(sums.value[v] - stated(v), sums.terms[v]));
    }
    double part = std::abs(product);
    for (Index i = 0; i < std::ssize(miss.scales); ++i)
      part += primalMiss.relative * primalMiss.scales[i] * std::abs(dual.head(i)) +
              miss.relative * miss.scales[i] * std::abs(primal.head(i));
    gap.complementarity += std::max(beyondRounding(part, terms), 0.0);
    return miss.relative;
  }

  /// Far out along a flat direction, the terms cancel so far that the objective has no digits left.
  [[nodiscard]] double lostDigits(double objective) const {
    double linear = std::abs(objective - problem.offset);
    double quadratic = 0;
    double beyondData = 0;
    for (const Index j : problem.columns()) {
      linear += std::abs(problem.cost[j] * point.value(j));
      beyondData +=
          sums.terms[j] *
          std::max(std::abs(point.value(j)) - nearFactor * point.scale().magnitude(j), 0.0);
      for (const auto [k, q] : problem.quadraticTerms(j))
        quadratic += std::abs(q * point.value(k) * point.value(j)) / 2;
    }
    constexpr double epsilon = std::numeric_limits<double>::epsilon();
    return std::max(beyondRounding(epsilon * quadratic, linear), 0.0) + epsilon * beyondData;
  }

  void addInterval() {
    const double objective = problem.objectiveAt(solution.columns.value);
    const double below = gap.complementarity +
                         std::max(std::abs(gap.dualResidual), std::sqrt(gap.dualSquares)) +
                         lostDigits(objective);
    const double above = std::abs(gap.primalResidual);
    report.gap = below + above;
    report.optimum = Interval::point(objective) + Interval{-below, above} * sign(problem.sense);
    report.findings.push_back({finding::gap, report.gap / objectiveScale});
  }

  void checkBasis() {
    if (std::ssize(solution.columns.basis) != variables.numColumns ||
        std::ssize(solution.rows.basis) != problem.numRows()) {
      report.findings.push_back({"basis", infinity, "it is missing from the solution"});
      return;
    }
    const auto status = [&](Index v) {
      return variables.isColumn(v) ? solution.columns.basis[v]
                                   : solution.rows.basis[v - variables.numColumns];
    };
    measure("nonbasic value", variables.count, [&](Index v) {
      if (status(v) == BasisStatus::Basic)
        return 0.0;
      const Side side = status(v) == BasisStatus::Lower ? Side::Lower : Side::Upper;
      const double rest = status(v) == BasisStatus::Zero ? 0 : variables.bounds(v)[side];
      return point.scale().relative(v, std::abs(point.value(v) - rest));
    });
    measure("basic dual", variables.count, [&](Index v) {
      return status(v) == BasisStatus::Basic ? relative(v, std::abs(stated(v))) : 0;
    });
    if (!isBasis(problem, solution))
      report.findings.push_back(
          {"basis", infinity, "the basic columns and slacks are not a nonsingular square matrix"});
  }

  const Variables &variables;
  const Problem &problem;
  const Solution &solution;
  const PointCheck &point;
  const double objectiveScale;
  CheckReport &report;
  const Sums sums = multipliers();
  const ErrorScale scale = findScale();
  /// These two are found when they are first needed.
  std::vector<Interval> implied;
  std::vector<double> reaches;
  Gap gap;
};

} // namespace

void checkDuals(const Variables &variables, const Solution &solution, const PointCheck &point,
                double objectiveScale, CheckReport &report) {
  DualCheck(variables, solution, point, objectiveScale, report).run();
}

} // namespace conepass::detail
