#include "conepass/ir/repair/optimum_repair.hpp"

#include "conepass/ir/check/check.hpp"
#include "conepass/ir/check/variables.hpp"
#include "conepass/ir/tolerances.hpp"

#include <utility>

namespace conepass::detail {
namespace {

bool hasSide(const Variables &variables, Index v) {
  const auto counts = [](double side) {
    return std::isfinite(side) && std::abs(side) > tolerance::noise;
  };
  return variables.isInCone(v)
             ? counts(variables.coneConstant(v))
             : counts(variables.bounds(v).lower) || counts(variables.bounds(v).upper);
}

} // namespace

bool moveToOrigin(const Problem &problem, Solution &optimum) {
  const Variables variables(problem);
  std::vector<bool> isSized(variables.count);
  std::vector<bool> isPriced(variables.count);
  for (Index v = 0; v < variables.count; ++v) {
    isSized[v] = hasSide(variables, v);
    isPriced[v] = isSized[v] || (variables.isColumn(v) && problem.cost[v] != 0);
  }
  isSized = connectedTo(variables, std::move(isSized));
  isPriced = connectedTo(variables, std::move(isPriced));
  if (std::ranges::count(isSized, false) == 0 || !hasDuals(problem, optimum))
    return false;

  // Without linear costs the multipliers are zero there too.
  for (Index v = 0; v < variables.count; ++v) {
    SolutionPart &part = variables.isColumn(v) ? optimum.columns : optimum.rows;
    if (variables.isColumn(v) && !isSized[v])
      part.value[v] = 0;
    if (!isPriced[v])
      part.dual[variables.isColumn(v) ? v : v - variables.numColumns] = 0;
  }
  for (const PlacedCone &cone : variables.cones()) {
    ConeMatrices &matrices = (cone.onRows ? optimum.rows : optimum.columns).matrices;
    if (cone.position < matrices.size() && !cone.block->members.empty() &&
        !(cone.onRows ? isPriced : isSized)[cone.shift + cone.block->members[0].index])
      std::ranges::fill(matrices[cone.position], 0);
  }
  optimum.rows.value = problem.multiply(optimum.columns.value);
  optimum.objective = problem.objectiveAt(optimum.columns.value);
  return true;
}

bool dropIdleMultipliers(const Problem &problem, Solution &optimum) {
  constexpr double farFactor = 1e3;
  if (optimum.status != Status::Optimal || !hasDuals(problem, optimum))
    return false;
  const Variables variables(problem);
  const Sums sums = variables.extendPrimal(optimum.columns.value);
  bool hasChanged = false;
  for (Index v = 0; v < variables.count; ++v) {
    double &multiplier = variables.isColumn(v) ? optimum.columns.dual[v] : optimum.rows.dual[v - variables.numColumns];
    const double distance = -variables.bounds(v).excess(pressedSide(sign(problem.sense) * multiplier), sums.value[v]);
    if (farFactor * (1 + sums.terms[v]) < distance && distance < infinity)
      hasChanged |= std::exchange(multiplier, 0) != 0;
  }
  return hasChanged;
}

bool rescaleDuals(const Problem &problem, Solution &solution) {
  if (!hasDuals(problem, solution))
    return false;
  // Each column counts by its value, as it does in the gap.
  const std::vector<double> &x = solution.columns.value;
  const std::vector<double> gradient = problem.gradientAt(x);
  double squaredErrors = 0;
  double products = 0;
  double squaredPrices = 0;
  for (const Index j : problem.columns()) {
    double price = solution.columns.dual[j];
    for (const auto [i, a] : problem.matrix[j])
      price += a * solution.rows.dual[i];
    const double error = (gradient[j] - price) * x[j];
    squaredErrors += error * error;
    products += error * price * x[j];
    squaredPrices += std::pow(price * x[j], 2);
  }
  const double step = products / squaredPrices;
  constexpr double longestStep = 1e-2;
  constexpr double leastShareRemoved = 0.75;
  if (!(std::abs(step) < longestStep && step * products > leastShareRemoved * squaredErrors))
    return false;

  const auto stretch = [&](std::vector<double> &values) {
    for (double &value : values)
      value *= 1 + step;
  };
  stretch(solution.columns.dual);
  stretch(solution.rows.dual);
  std::ranges::for_each(solution.rows.matrices, stretch);
  return true;
}

} // namespace conepass::detail
