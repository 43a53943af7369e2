#include "conepass/ir/repair/optimum_repair.hpp"

#include "conepass/ir/check/check.hpp"
#include "conepass/ir/check/variables.hpp"
#include "conepass/ir/tolerances.hpp"

#include <Eigen/Core>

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

bool restateReducedCosts(const Problem &problem, Solution &optimum) {
  if (!hasDuals(problem, optimum))
    return false;
  const Variables variables(problem);
  const std::vector<double> z = problem.reducedCosts(optimum.rows.dual, optimum.columns.value);
  for (const Index j : problem.columns())
    if (!variables.isInCone(j))
      optimum.columns.dual[j] = z[j];
  return true;
}

std::optional<std::vector<double>> stepToFitFreeColumns(const Problem &problem,
                                                        const Solution &optimum) {
  constexpr double mostFlops = 1e7;
  const Variables variables(problem);
  std::vector<Index> free;
  for (const Index j : problem.columns())
    if (problem.columnBounds(j).isWhole() && !variables.isInCone(j) &&
        problem.quadraticTerms(j).size() == 0 && problem.matrix[j].size() > 1)
      free.push_back(j);
  if (free.size() < 2 || !hasDuals(problem, optimum) ||
      problem.numRows() * std::pow(free.size(), 2) > mostFlops)
    return std::nullopt;

  const std::vector<double> z = problem.reducedCosts(optimum.rows.dual, optimum.columns.value);
  Eigen::MatrixXd columns = Eigen::MatrixXd::Zero(problem.numRows(), std::ssize(free));
  Eigen::VectorXd residuals(free.size());
  for (Index k = 0; k < std::ssize(free); ++k) {
    for (const auto [i, a] : problem.matrix[free[k]])
      columns(i, k) = a;
    residuals[k] = z[free[k]] / columns.col(k).norm();
    columns.col(k).normalize();
  }
  // Gram-Schmidt, twice for each column. One that the others span asks for nothing more.
  constexpr double dependent = 1e-12;
  Eigen::VectorXd step = Eigen::VectorXd::Zero(problem.numRows());
  for (Index k = 0; k < std::ssize(free); ++k) {
    const double left = residuals[k] - columns.col(k).dot(step);
    for (Index earlier = 0; earlier < 2 * k; ++earlier)
      columns.col(k) -= columns.col(earlier % k).dot(columns.col(k)) * columns.col(earlier % k);
    const double length = columns.col(k).norm();
    columns.col(k) *= length > dependent ? 1 / length : 0;
    step += (length > dependent ? left / length : 0) * columns.col(k);
  }
  return std::vector(step.begin(), step.end());
}

std::optional<Solution> withoutIdleMultipliers(const Problem &problem, const Solution &optimum) {
  constexpr double farAway = 1e3;
  if (optimum.status != Status::Optimal || !hasDuals(problem, optimum))
    return std::nullopt;
  const Variables variables(problem);
  const Sums sums = variables.extendPrimal(optimum.columns.value);
  const double harmless = linearCheckTolerance * std::abs(optimum.objective.value_or(0));
  const bool hasObjective =
      problem.isQuadratic() || std::ranges::any_of(problem.cost, [](double c) { return c != 0; });
  std::optional<Solution> tidy;
  for (Index v = 0; v < variables.count; ++v) {
    const auto part = variables.isColumn(v) ? &Solution::columns : &Solution::rows;
    const Index place = variables.isColumn(v) ? v : v - variables.numColumns;
    const double multiplier = sign(problem.sense) * (optimum.*part).dual[place];
    const double distance = -variables.bounds(v).excess(pressedSide(multiplier), sums.value[v]);
    if (multiplier != 0 && (!hasObjective || (farAway < distance && distance < infinity &&
                                              std::abs(multiplier) * distance > harmless)))
      ((tidy ? *tidy : tidy.emplace(optimum)).*part).dual[place] = 0;
  }
  if (tidy && !hasObjective)
    for (std::vector<double> &matrix : tidy->rows.matrices)
      std::ranges::fill(matrix, 0);
  return tidy;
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
