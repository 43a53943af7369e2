#include "conepass/runtime/reformulation/equilibration.hpp"

#include "conepass/ir/check/magnitudes.hpp"
#include "conepass/ir/tolerances.hpp"

#include <numeric>

namespace conepass::detail {
namespace {

/// How far the fit trusts each kind of number, beside an entry of the matrix.
namespace trust {
constexpr float entry = 1;
constexpr float entryOfInteger = 0.05F; // it may be a big M
constexpr float cost = 0.1F;
constexpr float demandedSide = 1;
constexpr float cap = 0.3F;
constexpr float headAtPoint = 1000;
} // namespace trust

double wholeExponent(double exponent) {
  constexpr double largest = 400;
  return std::round(std::clamp(exponent, -largest, largest));
}
double powerOfTwo(double exponent) { return std::exp2(wholeExponent(exponent)); }

/// The size that a variable's bounds give it.
struct SideSize {
  double size = 0;
  /// The bounds keep it away from zero. Otherwise they only cap it, and may be far too wide.
  bool isDemanded = false;
};

SideSize sideSizeOf(const Variables &variables, Index v) {
  const Interval bounds = variables.bounds(v);
  const double demanded =
      std::abs(variables.isInCone(v) ? variables.coneConstant(v) : bounds.clamp(0));
  if (demanded > tolerance::noise)
    return {demanded, true};
  double cap = infinity;
  for (const Side side : bothSides)
    if (std::abs(bounds[side]) > tolerance::noise)
      cap = std::min(cap, std::abs(bounds[side]));
  return {cap < infinity ? cap : 0};
}

/// The logarithm of a scale factor, as twice a weighted mean of two unknowns. This form makes the
/// scaling map each cone to itself.
struct ScaleMix {
  Index first = 0;
  Index second = 0;
  double shareOfFirst = 0.5;

  [[nodiscard]] double of(std::span<const double> values) const {
    return 2 * (shareOfFirst * values[first] + (1 - shareOfFirst) * values[second]);
  }
};

/// Unknown 0 is always zero.
class Unknowns {
public:
  explicit Unknowns(const Variables &variables) : mixes(variables.count + 2) {
    for (const PlacedCone &cone : variables.cones()) {
      const ConeBlock &block = *cone.block;
      const bool hasTwoHeads = block.kind == ConeKind::Rotated || block.kind == ConeKind::Power;
      const double share = block.kind == ConeKind::Power ? block.exponent : 0.5;
      const Index first = firstOfCone.emplace_back(count);
      count += block.isMatrix() ? block.order : hasTwoHeads ? 2 : 1;
      for (const auto [index, i, j] : block.members)
        mixes[cone.shift + index] = block.isMatrix() ? ScaleMix{first + i, first + j}
                                    : !hasTwoHeads   ? ScaleMix{first}
                                    : i < 2          ? ScaleMix{first + i, first + i}
                                                     : ScaleMix{first, first + 1, share};
    }
    for (Index v = 0; v <= variables.count; ++v)
      if (v == variables.count || !(variables.isInCone(v) || variables.isInteger(v)))
        mixes[v] = {count++};
  }

  /// For each variable, then for the objective, and last for the number 1.
  std::vector<ScaleMix> mixes;
  std::vector<Index> firstOfCone;
  Index count = 1;
};

class ScaleFit {
public:
  ScaleFit(const Problem &problem, const Solution *near)
      : problem(problem), variables(problem), unknowns(variables), objective(variables.count),
        one(objective + 1), near(near), solution(unknowns.count) {
    observeEntries();
    observeSides();
    if (near != nullptr)
      observeCones();
  }

  Scaling run() && {
    constexpr int numRounds = 4;
    for (int round = 0; round < numRounds; ++round) {
      if (round > 0)
        discountOutliers();
      solveLeastSquares();
    }
    return rounded();
  }

private:
  /// Says that the scale of `over`, divided by that of `under`, should be 2 to the `logRatio`.
  struct Observation {
    Index over;
    Index under;
    float logRatio;
    float trusted;
    float weight = trusted;
    bool isCap = false;
  };

  void observe(Index over, Index under, double ratio, float trusted) {
    if (ratio != 0 && std::isfinite(ratio))
      observations.push_back(
          {over, under, static_cast<float>(std::log2(std::abs(ratio))), trusted});
  }

  void observeEntries() {
    std::vector<double> largest(variables.count);
    for (Index j = 0; j < variables.numColumns; ++j)
      if (!variables.isInteger(j))
        variables.forEachEntry(j, [&](Index row, double a) {
          largest[j] = std::max(largest[j], std::abs(a));
          largest[row] = std::max(largest[row], std::abs(a));
        });
    for (Index j = 0; j < variables.numColumns; ++j) {
      variables.forEachEntry(j, [&](Index row, double a) {
        // The tail of a bell curve is tiny in its row and in its column, and is meant to stay so.
        if (std::abs(a) > tolerance::negligible * std::min(largest[j], largest[row]))
          observe(row, j, a,
                  variables.isInteger(j) && largest[row] > 0 ? trust::entryOfInteger
                                                             : trust::entry);
      });
      observe(objective, j, problem.cost[j], trust::cost);
    }
  }

  void observeSides() {
    constexpr double standsForNone = 1e15;
    bool hasOrdinarySide = false;
    for (Index v = 0; v < variables.count; ++v)
      if (const double size = sideSizeOf(variables, v).size; 0 < size && size < standsForNone)
        hasOrdinarySide = true;
    for (Index v = 0; v < variables.count; ++v) {
      const auto [size, isDemanded] = sideSizeOf(variables, v);
      if (size == 0 || (!isDemanded && size >= standsForNone && hasOrdinarySide))
        continue;
      observe(v, one, size, isDemanded ? trust::demandedSide : trust::cap);
      observations.back().isCap = !isDemanded;
    }
  }

  /// A head is best scaled by its own value, unless that value is only noise around zero.
  void observeCones() {
    constexpr double leastDiagonal = 1e-3;
    constexpr double leastHead = 1e-9;
    const Sums point = variables.extendPrimal(near->columns.value);
    for (const PlacedCone &cone : variables.cones()) {
      const auto entry = [&](ConeMember member) {
        const Index v = cone.shift + member.index;
        return std::abs(point.value[v] - variables.coneConstant(v));
      };
      double largest = 0;
      for (const ConeMember &member : cone.block->members)
        largest = std::max(largest, entry(member));
      const double least = (cone.block->isMatrix() ? leastDiagonal : leastHead) * largest;
      const auto count = static_cast<float>(cone.block->isMatrix() ? 1 : cone.block->order);
      for (const ConeMember &member : cone.block->members)
        if (isHead(*cone.block, member))
          observe(cone.shift + member.index, one, std::max(entry(member), least),
                  trust::headAtPoint * count);
    }
  }

  [[nodiscard]] std::vector<double> logScales(std::span<const double> values) const {
    std::vector<double> logs;
    logs.reserve(unknowns.mixes.size());
    for (const ScaleMix &mix : unknowns.mixes)
      logs.push_back(mix.of(values));
    return logs;
  }

  /// Adds up, for each unknown, what `forceOf` gives the observations; `under` gets it times
  /// `sign`.
  [[nodiscard]] std::vector<double> gather(auto forceOf, double sign = -1) const {
    std::vector<double> onScales(unknowns.mixes.size());
    for (const Observation &observation : observations) {
      const double force = observation.weight * forceOf(observation);
      onScales[observation.over] += force;
      onScales[observation.under] += sign * force;
    }
    std::vector<double> total(unknowns.count);
    for (std::size_t v = 0; v < onScales.size(); ++v) {
      const auto [first, second, share] = unknowns.mixes[v];
      total[first] += 2 * share * onScales[v];
      total[second] += 2 * (1 - share) * onScales[v];
    }
    total[0] = 0;
    return total;
  }

  /// Conjugate gradients on the normal equations, which are never formed. A scale that is off by a
  /// factor of two does no harm, so a few steps do.
  void solveLeastSquares() {
    const auto dot = [](const std::vector<double> &a, const std::vector<double> &b) {
      return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    };
    const std::vector<double> diagonal = gather([](const Observation &) { return 1.0; }, 1);
    std::vector<double> logs = logScales(solution);
    std::vector<double> residual =
        gather([&](const Observation &o) { return o.logRatio - logs[o.over] + logs[o.under]; });
    std::vector<double> direction(unknowns.count);
    std::vector<double> preconditioned(unknowns.count);
    double previous = 1;
    constexpr int maxSteps = 40;
    constexpr double converged = 1e-5;
    for (int step = 0; step < maxSteps; ++step) {
      for (Index k = 0; k < unknowns.count; ++k)
        preconditioned[k] = diagonal[k] > 0 ? residual[k] / diagonal[k] : 0;
      const double size = dot(residual, preconditioned);
      if (size < converged)
        return;
      for (Index k = 0; k < unknowns.count; ++k)
        direction[k] = preconditioned[k] + size / previous * direction[k];
      previous = size;
      logs = logScales(direction);
      const std::vector<double> image =
          gather([&](const Observation &o) { return logs[o.over] - logs[o.under]; });
      const double curvature = dot(direction, image);
      if (!(curvature > 0))
        return;
      for (Index k = 0; k < unknowns.count; ++k) {
        solution[k] += size / curvature * direction[k];
        residual[k] -= size / curvature * image[k];
      }
    }
  }

  void discountOutliers() {
    // In powers of two: a miss of this size halves the weight.
    constexpr double halvingMiss = 4;
    constexpr double wideCapDiscount = 30;
    const std::vector<double> logs = logScales(solution);
    for (Observation &o : observations) {
      const double excess = o.logRatio - logs[o.over] + logs[o.under];
      const double discount = !o.isCap     ? 1 + std::pow(excess / halvingMiss, 2)
                              : excess > 0 ? wideCapDiscount + excess * excess
                                           : 1;
      o.weight = static_cast<float>(o.trusted / discount);
    }
  }

  /// The objective is scaled by a typical cost that is no penalty, or by its value at the point if
  /// that is less. A column with a penalty gets a smaller scale, so that a solver's noise in it
  /// costs no more than in another.
  void scaleObjective(Scaling &scaling) const {
    constexpr double lowestDecile = 0.1;
    constexpr double penaltyFactor = 1e4;
    constexpr double largestCost = 1e15;
    std::vector<double> &scales = scaling.columns.scales;
    const auto costOf = [&](Index j) {
      double slope = std::abs(problem.cost[j]);
      for (const auto [k, value] : problem.quadraticTerms(j))
        slope += k == j ? std::abs(value) * scales[j] : 0;
      return slope * scales[j];
    };
    const auto keepsScale = [&](Index j) {
      return variables.isInteger(j) || variables.isInCone(j);
    };
    std::vector<double> costs;
    double least = 0;
    for (const Index j : problem.columns()) {
      if (costOf(j) > 0)
        costs.push_back(costOf(j));
      if (keepsScale(j))
        least = std::max(least, costOf(j) / largestCost);
    }
    if (costs.empty())
      return;
    const bool isLinear = !problem.hasCones() && !problem.isQuadratic();
    const double penalty = penaltyFactor * quantile(costs, lowestDecile);
    const auto isPenalty = [&](Index j) {
      return costOf(j) > penalty && !problem.hasIntegers() &&
             variables.bounds(j)[pressedSide(sign(problem.sense) * problem.cost[j])] == 0;
    };
    costs.clear();
    for (const Index j : problem.columns())
      if (costOf(j) > 0 && !isPenalty(j))
        costs.push_back(costOf(j));
    double scale = quantile(costs, isLinear ? lowerQuartile : upperQuartile);
    if (near != nullptr)
      scale = std::min(scale, std::max(std::abs(problem.objectiveAt(near->columns.value)),
                                       scale / penaltyFactor));
    // A solver's gap is all that vouches for an integer optimum, so it must not grow.
    if (problem.hasIntegers())
      scale = std::min(scale, 1.0);
    scaling.objective = powerOfTwo(std::log2(std::max(scale, least)));

    for (const Index j : problem.columns()) {
      const double cost = costOf(j) / scaling.objective;
      double factor = cost / largestCost;
      if (isPenalty(j))
        factor =
            near == nullptr ? cost : std::min(cost, scales[j] / std::abs(near->columns.value[j]));
      if (factor > 2 && !keepsScale(j))
        scales[j] /= powerOfTwo(std::log2(factor));
    }
  }

  [[nodiscard]] Scaling rounded() const {
    std::vector<double> exponents(unknowns.count);
    std::ranges::transform(solution, exponents.begin(), wholeExponent);
    std::vector<double> factors(unknowns.count);
    std::ranges::transform(solution, factors.begin(), powerOfTwo);
    Scaling scaling;
    for (Index v = 0; v < variables.count; ++v)
      (variables.isColumn(v) ? scaling.columns : scaling.rows)
          .scales.push_back(std::exp2(unknowns.mixes[v].of(exponents)));
    scaling.columns.matrixScales.resize(problem.columnCones.size());
    scaling.rows.matrixScales.resize(problem.rowCones.size());
    for (std::size_t k = 0; const PlacedCone &cone : variables.cones())
      if (const auto first = factors.begin() + unknowns.firstOfCone[k++]; cone.block->isMatrix())
        (cone.onRows ? scaling.rows : scaling.columns)
            .matrixScales[cone.position]
            .assign(first, first + cone.block->order);
    scaleObjective(scaling);
    return scaling;
  }

  const Problem &problem;
  const Variables variables;
  const Unknowns unknowns;
  const Index objective;
  const Index one;
  const Solution *near;
  std::vector<Observation> observations;
  std::vector<double> solution;
};

} // namespace

bool isWellScaled(const Problem &problem, double spread) {
  const auto isNearOne = [&](double size) {
    return size == 0 || (size <= spread && size * spread >= 1);
  };
  const Variables variables(problem);
  std::vector<double> largest(variables.count);
  std::vector<double> costs;
  for (Index j = 0; j < variables.numColumns; ++j) {
    variables.forEachEntry(j, [&](Index row, double a) {
      largest[j] = std::max(largest[j], std::abs(a));
      largest[row] = std::max(largest[row], std::abs(a));
    });
    if (problem.cost[j] != 0)
      costs.push_back(std::abs(problem.cost[j]));
  }
  for (const double value : problem.quadratic.value)
    costs.push_back(std::abs(value));

  std::array<std::vector<double>, 2> sides;
  for (Index v = 0; v < variables.count; ++v)
    if (const auto [size, isDemanded] = sideSizeOf(variables, v);
        size > 0 && !variables.isInteger(v))
      sides.at(isDemanded ? 1 : 0).push_back(size);
  const double typicalSide =
      sides[1].empty() ? quantile(sides[0], lowerQuartile) : quantile(sides[1], upperQuartile);
  const auto isOutlier = [&](double size) { return size > spread * spread; };
  return std::ranges::none_of(costs, isOutlier) && std::ranges::none_of(sides[1], isOutlier) &&
         std::ranges::all_of(largest, isNearOne) && isNearOne(typicalSide) &&
         isNearOne(quantile(costs, upperMedian));
}

Scaling equilibrate(const Problem &problem, const Solution *near) {
  return ScaleFit(problem, near).run();
}

Scaling equilibrateForExport(const Problem &problem) {
  constexpr double leastEntry = 1e-6;
  Scaling scaling = equilibrate(problem);
  const Problem scaled = scaling.apply(problem);
  const Variables variables(problem);
  for (const Index j : problem.columns()) {
    double largest = 0;
    for (const auto [i, a] : scaled.matrix[j])
      largest = std::max(largest, std::abs(a));
    if (0 < largest && largest < leastEntry && !variables.isInteger(j) && !variables.isInCone(j))
      scaling.columns.scales[j] *= powerOfTwo(std::log2(leastEntry / largest));
  }
  return scaling;
}

std::optional<Scaling> raiseSmallCosts(const Problem &problem) {
  constexpr double smallCost = 0.01;
  constexpr double largestCost = 1e9;
  std::vector<double> costs;
  for (const double cost : problem.cost)
    if (cost != 0)
      costs.push_back(std::abs(cost));
  if (costs.empty())
    return std::nullopt;
  const double scale =
      std::max(quantile(costs, lowerQuartile), std::ranges::max(costs) / largestCost);
  return scale < smallCost
             ? std::optional(Scaling::ofObjective(problem, powerOfTwo(std::log2(scale))))
             : std::nullopt;
}

} // namespace conepass::detail
