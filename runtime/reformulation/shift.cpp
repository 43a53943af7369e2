#include "conepass/ir/check/variables.hpp"
#include "conepass/runtime/reformulation/reformulation.hpp"

#include <Eigen/IterativeLinearSolvers>

namespace conepass::detail {
namespace {

/// Zero if it is no more than the rounding error of a sum with these terms.
double distanceTo(double side, double value, double terms) {
  constexpr double rounding = 4 * std::numeric_limits<double>::epsilon();
  return std::abs(side - value) <= rounding * terms ? 0 : side - value;
}

/// Shifting helps a square only if its gradient cancels. That of a residual would just get a cost.
bool cancelsInGradient(const Problem &problem, Index j, std::span<const double> x) {
  double gradient = problem.cost[j];
  double terms = std::abs(gradient);
  for (const auto [k, value] : problem.quadraticTerms(j)) {
    gradient += value * x[k];
    terms += std::abs(value * x[k]);
  }
  constexpr double cancelledShare = 0.1;
  return std::abs(gradient) < cancelledShare * terms;
}

std::vector<double> originNear(const Problem &problem, std::span<const double> x) {
  std::vector<double> origin(x.size());
  for (const Index j : problem.columns())
    if (problem.integer[j] == 0 && std::isfinite(x[j]) &&
        (problem.quadraticTerms(j).size() == 0 || cancelsInGradient(problem, j, x)))
      origin[j] = problem.columnBounds(j).clamp(x[j]);
  // A binary column would not stay one, so an integer moves only to take a large term with it.
  constexpr double largeTerm = 1e6;
  for (const Index j : problem.columns())
    if (problem.integer[j] != 0 && std::isfinite(x[j]) &&
        std::abs(problem.cost[j] * x[j]) > largeTerm)
      origin[j] = std::round(x[j]);
  for (const ConeBlock &cone : problem.columnCones)
    for (const ConeMember &member : cone.members)
      origin[member.index] = 0;
  return origin;
}

} // namespace

std::vector<double> reformulate::originOfData(const Problem &problem) {
  const Variables variables(problem);
  const auto sideOf = [&](Index v) {
    return variables.isInCone(v) ? variables.coneConstant(v) : variables.bounds(v).anchor();
  };
  const auto hasSide = [&](Index v) {
    return variables.isInCone(v) || !variables.bounds(v).isWhole();
  };
  std::vector<Eigen::Triplet<double>> entries;
  Eigen::VectorXd sides(variables.count);
  for (Index v = 0; v < variables.count; ++v)
    sides[v] = sideOf(v);
  for (const Index j : problem.columns()) {
    entries.emplace_back(j, j, hasSide(j) ? 1 : 0);
    variables.forEachEntry(
        j, [&](Index row, double a) { entries.emplace_back(row, j, hasSide(row) ? a : 0); });
  }
  Eigen::SparseMatrix<double> matrix(variables.count, variables.numColumns);
  matrix.setFromTriplets(entries.begin(), entries.end());
  constexpr int mostSteps = 200;
  Eigen::LeastSquaresConjugateGradient<Eigen::SparseMatrix<double>> fit(matrix);
  const Eigen::VectorXd x = fit.setMaxIterations(mostSteps).solve(sides);
  return {x.begin(), x.end()};
}

std::optional<Reformulation> reformulate::shift(const Problem &problem, std::span<const double> x) {
  const std::vector<double> origin = originNear(problem, x);
  if (std::ranges::count(origin, 0.0) == std::ssize(origin))
    return std::nullopt;
  Problem shifted = problem;
  shifted.cost = problem.gradientAt(origin);
  shifted.offset = problem.objectiveAt(origin);
  const Sums at = Variables(problem).extendPrimal(origin);
  const auto move = [&](double &side, Index v) {
    side = distanceTo(side, at.value[v], at.terms[v]);
  };
  for (const Index j : problem.columns()) {
    move(shifted.columnLower[j], j);
    move(shifted.columnUpper[j], j);
  }
  for (const Index i : problem.rows()) {
    move(shifted.rowLower[i], problem.numColumns() + i);
    move(shifted.rowUpper[i], problem.numColumns() + i);
  }
  const auto adding = [&](double multiple) {
    return [=](Solution solution) {
      for (std::size_t j = 0; j < solution.columns.value.size(); ++j)
        solution.columns.value[j] += multiple * origin[j];
      return solution;
    };
  };
  return Reformulation{"shift", std::move(shifted), adding(-1), adding(1)};
}

} // namespace conepass::detail
