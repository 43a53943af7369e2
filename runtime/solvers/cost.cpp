#include "conepass/runtime/solvers/cost.hpp"

#include <cmath>

namespace conepass::detail {
namespace {

constexpr Measures simplexWeights{.one = 2400, .entries = 2500, .rowsByEntries = 0.81};
constexpr Measures iterativeInteriorWeights{.one = 2.2e5, .entries = 5400, .rowsByEntries = 1.5};
constexpr Measures quadraticInteriorWeights{
    .one = 430, .entries = 1100, .factorNonzeros = 740, .factorFlops = 14};
constexpr Measures sparseInteriorWeights{.one = 1500,
                                         .entries = 2300,
                                         .nonsymmetricCones = 990,
                                         .blockFactorNonzeros = 880,
                                         .blockFactorFlops = 0.0048};
constexpr Measures denseInteriorWeights{
    .one = 9.1e6, .entries = 7300, .denseCubes = 38, .denseForming = 0.03, .denseFactoring = 0.045};
constexpr Measures firstOrderWeights{.one = 1.5e6,
                                     .entries = 2600,
                                     .nonsymmetricCones = 3.5e4,
                                     .matrixSquares = 3.6e4,
                                     .matrixCubes = 1.7,
                                     .factorNonzeros = 1100,
                                     .factorFlops = 0.56};

double weigh(const Measures &weights, const Structure &structure) {
  double cost = 0;
  for (const auto &[name, measure] : allMeasures)
    cost += weights.*measure * structure.measures().*measure;
  return cost;
}

/// An LP is analysed only on request. Until then its fill counts as bad.
double weighWithFactor(const Measures &weights, const Structure &structure) {
  if (!isLp(structure.problem))
    structure.analyse();
  return structure.isAnalysed() ? weigh(weights, structure)
                                : 2 * weigh(iterativeInteriorWeights, structure);
}

} // namespace

double simplexCost(const Structure &structure) { return weigh(simplexWeights, structure); }

double iterativeInteriorCost(const Structure &structure) {
  return weigh(iterativeInteriorWeights, structure);
}

double quadraticInteriorCost(const Structure &structure) {
  return weighWithFactor(quadraticInteriorWeights, structure);
}

double leastInteriorCost(const Structure &structure) {
  const Measures &weights = quadraticInteriorWeights;
  return (weights.entries + weights.factorNonzeros) * structure.measures().entries;
}

/// The weights come from other problems than LPs, whose check asks for more digits.
double sparseInteriorCost(const Structure &structure) {
  constexpr double mostFactorNonzeros = 2e8; // which take some gigabytes
  constexpr double lpSlowdown = 3;
  const double cost = weighWithFactor(sparseInteriorWeights, structure);
  return structure.measures().blockFactorNonzeros > mostFactorNonzeros ? infinity
         : isLp(structure.problem)                                     ? lpSlowdown * cost
                                                                       : cost;
}

double denseInteriorCost(const Structure &structure) {
  return weigh(denseInteriorWeights, structure);
}

/// The weights are for 300 steps, which often do for a few matrices. Many, as of cliques, come to
/// agree only step by step. Vector cones take more steps, and an LP seldom gets its digits at all.
double firstOrderCost(const Structure &structure) {
  constexpr double fewMatrices = 10;
  constexpr double vectorSlowdown = 4;
  constexpr double lpSlowdown = 100;
  // Saving less than this is not worth the digits that the method lacks.
  constexpr double leastCost = 1e8;
  const double matrices = structure.measures().matrices;
  const double slowdown = isLp(structure.problem) ? lpSlowdown
                          : matrices == 0         ? vectorSlowdown
                                          : std::sqrt(std::max(matrices / fewMatrices, 1.0));
  return std::max(slowdown * weighWithFactor(firstOrderWeights, structure), leastCost);
}

} // namespace conepass::detail
