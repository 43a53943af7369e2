#include "conepass/runtime/solvers/cost.hpp"

namespace conepass::detail {
namespace {

constexpr Measures simplexWeights{.one = 5e5, .entries = 1000, .rowsByEntries = 0.5};
constexpr Measures iterativeInteriorWeights{.one = 2e6, .entries = 8000, .rowsByEntries = 0.2};
constexpr Measures quadraticInteriorWeights{.one = 1e5, .entries = 2000, .factorFlops = 15};
constexpr Measures sparseInteriorWeights{.one = 1e6, .entries = 4000, .blockFactorFlops = 10};
constexpr Measures denseInteriorWeights{.one = 2e6, .denseCubes = 100, .denseFactoring = 1};
constexpr Measures firstOrderWeights{.one = 1e6, .entries = 1e5, .matrixCubes = 3000};

double weigh(const Measures &weights, const Structure &structure) {
  double cost = 0;
  for (const auto &[name, measure] : allMeasures)
    cost += weights.*measure * structure.measures().*measure;
  return cost;
}

double weighWithFactor(const Measures &weights, const Structure &structure) {
  // Where even a factor without fill loses to the simplex method, the fill does not matter.
  if (!isLp(structure.problem) || weigh(weights, structure) < weigh(simplexWeights, structure))
    structure.analyse();
  return weigh(weights, structure);
}

} // namespace

double simplexCost(const Structure &structure) { return weigh(simplexWeights, structure); }

double iterativeInteriorCost(const Structure &structure) {
  return weigh(iterativeInteriorWeights, structure);
}

double quadraticInteriorCost(const Structure &structure) {
  return weighWithFactor(quadraticInteriorWeights, structure);
}

double sparseInteriorCost(const Structure &structure) {
  return weighWithFactor(sparseInteriorWeights, structure);
}

double denseInteriorCost(const Structure &structure) {
  return weigh(denseInteriorWeights, structure);
}

double firstOrderCost(const Structure &structure) {
  return weighWithFactor(firstOrderWeights, structure);
}

} // namespace conepass::detail
