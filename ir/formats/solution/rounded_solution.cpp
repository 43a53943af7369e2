#include "conepass/ir/formats/solution/rounded_solution.hpp"

#include "conepass/ir/formats/common/text.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>
#include <numeric>

namespace conepass::detail {
namespace {

constexpr double fileRounding = 1e-13;
/// The error in an equation that matters, as a part of its terms.
constexpr double visibleError = 1e-7;

/// The equations  matrix * x = targets,  which held before x was rounded.
class RoundedSystem {
public:
  struct Target {
    double value;
    /// It comes from the problem, and not from the file.
    bool isExact;
  };
  /// The values that an unknown may have had.
  struct Leeway {
    double lower;
    double upper;
  };

  RoundedSystem(const SparseMatrix &matrix, std::vector<Target> targets,
                std::vector<Leeway> leeways)
      : matrix(matrix), targets(std::move(targets)), leeways(std::move(leeways)) {}

  /// The unknown whose rounding does the most visible harm, if any does.
  [[nodiscard]] std::optional<Index> culprit(std::span<const double> x) const {
    const std::vector<Balance> balances = balancesAt(x);
    std::optional<Index> worst;
    double largest = 0;
    for (Index j = 0; j < std::ssize(x); ++j)
      if (const double harm = harmOf(j, balances); harm > largest) {
        worst = j;
        largest = harm;
      }
    return worst;
  }

  /// Moves the harmful unknowns by least squares. Changes nothing unless all harm is then gone.
  bool repair(std::vector<double> &x) const {
    const std::vector<Balance> balances = balancesAt(x);
    std::vector<Index> unknowns;
    for (Index j = 0; j < std::ssize(x); ++j)
      if (harmOf(j, balances) > visibleError / 100)
        unknowns.push_back(j);
    const std::vector<double> steps = leastSquares(unknowns, balances);
    std::vector<double> moved = x;
    for (std::size_t k = 0; k < unknowns.size(); ++k) {
      const Index j = unknowns[k];
      if (!std::isfinite(steps[k]))
        return false;
      moved[j] = std::clamp(x[j] + steps[k], leeways[j].lower, leeways[j].upper);
    }
    if (culprit(moved))
      return false;
    x = std::move(moved);
    return true;
  }

private:
  struct Balance {
    double residual;
    double terms;
    /// The most that rounding the unknowns can change the residual.
    double reach = 0;
    bool isSpoilt = false;
  };

  [[nodiscard]] bool canMove(Index j) const { return leeways[j].lower < leeways[j].upper; }

  void forEachEntry(Index j, auto visit) const {
    for (Index k = matrix.start[j]; k < matrix.start[j + 1]; ++k)
      visit(matrix.index[k], matrix.value[k]);
  }

  [[nodiscard]] std::vector<Balance> balancesAt(std::span<const double> x) const {
    std::vector<Balance> balances;
    balances.reserve(targets.size());
    for (const Target &target : targets)
      balances.push_back({target.value, std::abs(target.value)});
    for (Index j = 0; j < std::ssize(x); ++j)
      forEachEntry(j, [&](Index i, double value) {
        balances[i].residual -= value * x[j];
        balances[i].terms += std::abs(value * x[j]);
        balances[i].reach += canMove(j) ? std::abs(value) * fileRounding : 0;
      });
    for (std::size_t i = 0; i < balances.size(); ++i) {
      Balance &balance = balances[i];
      const double error = std::abs(balance.residual);
      // Every solver leaves some noise around zero, which lost no digits worth having.
      const bool isNoise = error < 1e-9 && !(targets[i].isExact && targets[i].value != 0);
      balance.isSpoilt =
          !isNoise && error > visibleError * balance.terms && error <= 2 * balance.reach;
    }
    return balances;
  }

  /// The largest part of a spoilt equation's terms that the rounding of unknown `j` can make.
  [[nodiscard]] double harmOf(Index j, std::span<const Balance> balances) const {
    double harm = 0;
    forEachEntry(j, [&](Index i, double value) {
      if (balances[i].isSpoilt && canMove(j))
        harm = std::max(harm, std::abs(value) * fileRounding / balances[i].terms);
    });
    return harm;
  }

  /// Conjugate gradients on the normal equations, with each equation weighed by its accuracy and
  /// each unknown scaled to a column of length one.
  [[nodiscard]] std::vector<double> leastSquares(std::span<const Index> unknowns,
                                                 std::span<const Balance> balances) const {
    std::vector<double> weights(targets.size());
    std::vector<double> residual(targets.size());
    for (std::size_t i = 0; i < targets.size(); ++i) {
      const double noise =
          1e-12 * (balances[i].terms + balances[i].reach) + (targets[i].isExact ? 0 : fileRounding);
      weights[i] = noise > 0 ? 1 / noise : 0;
      residual[i] = weights[i] * balances[i].residual;
    }
    const std::size_t count = unknowns.size();
    std::vector<double> lengths(count);
    for (std::size_t k = 0; k < count; ++k)
      forEachEntry(unknowns[k], [&](Index i, double value) {
        lengths[k] = std::hypot(lengths[k], weights[i] * value);
      });
    const auto forEachScaled = [&](auto visit) {
      for (std::size_t k = 0; k < count; ++k)
        forEachEntry(unknowns[k],
                     [&](Index i, double value) { visit(i, k, weights[i] * value / lengths[k]); });
    };
    const auto squared = [](const std::vector<double> &v) {
      return std::inner_product(v.begin(), v.end(), v.begin(), 0.0);
    };

    std::vector<double> steps(count);
    std::vector<double> direction(count);
    double previous = infinity;
    for (int iteration = 0; iteration < 200; ++iteration) {
      std::vector<double> gradient(count);
      forEachScaled(
          [&](Index i, std::size_t k, double value) { gradient[k] += value * residual[i]; });
      const double size = squared(gradient);
      if (size < 1e-6)
        break;
      for (std::size_t k = 0; k < count; ++k)
        direction[k] = gradient[k] + size / previous * direction[k];
      previous = size;
      std::vector<double> change(targets.size());
      forEachScaled(
          [&](Index i, std::size_t k, double value) { change[i] += value * direction[k]; });
      const double length = size / squared(change);
      for (std::size_t k = 0; k < count; ++k)
        steps[k] += length * direction[k] / lengths[k];
      for (std::size_t i = 0; i < residual.size(); ++i)
        residual[i] -= length * change[i];
    }
    return steps;
  }

  const SparseMatrix &matrix;
  std::vector<Target> targets;
  std::vector<Leeway> leeways;
};

RoundedSystem::Leeway leewayOf(double value, bool canMove, double lower = -infinity,
                               double upper = infinity) {
  // A number with more decimals was not rounded.
  const double steps = value / fileRounding;
  if (!canMove || std::abs(steps - std::round(steps)) > 1e-15 * std::abs(steps))
    return {value, value};
  return {std::clamp(lower, value - fileRounding, value),
          std::clamp(upper, value, value + fileRounding)};
}

/// Ax is the row's value, or its side if the two differ only by rounding.
RoundedSystem primalSystem(const Problem &problem, const Solution &solution) {
  std::vector<RoundedSystem::Target> targets;
  for (Index i = 0; i < problem.numRows(); ++i) {
    const double value = solution.rows.value[i];
    const double side = value - problem.rowLower[i] < problem.rowUpper[i] - value
                            ? problem.rowLower[i]
                            : problem.rowUpper[i];
    const bool isAtSide = std::abs(value - side) <= fileRounding;
    targets.push_back({isAtSide ? side : value, isAtSide});
  }
  std::vector<RoundedSystem::Leeway> leeways;
  const SolutionPart &columns = solution.columns;
  for (Index j = 0; j < problem.numColumns(); ++j) {
    const bool isAtZero =
        columns.value[j] == 0 && !columns.basis.empty() && columns.basis[j] != BasisStatus::Basic;
    leeways.push_back(leewayOf(columns.value[j], problem.integer[j] == 0 && !isAtZero,
                               problem.columnLower[j], problem.columnUpper[j]));
  }
  return {problem.matrix, std::move(targets), std::move(leeways)};
}

/// A'y is the cost less the reduced cost.
RoundedSystem dualSystem(const Problem &problem, const SparseMatrix &byRow,
                         const Solution &solution) {
  std::vector<RoundedSystem::Target> targets;
  targets.reserve(problem.numColumns());
  for (Index j = 0; j < problem.numColumns(); ++j)
    targets.push_back({problem.cost[j] - solution.columns.dual[j], solution.columns.dual[j] == 0});
  std::vector<RoundedSystem::Leeway> leeways;
  const SolutionPart &rows = solution.rows;
  leeways.reserve(problem.numRows());
  for (Index i = 0; i < problem.numRows(); ++i)
    leeways.push_back(
        leewayOf(rows.dual[i], rows.basis.empty() || rows.basis[i] != BasisStatus::Basic));
  return {byRow, std::move(targets), std::move(leeways)};
}

} // namespace

void restoreDigits(std::string_view file, const Problem &problem, Solution &solution,
                   const WarningHandler &warn) {
  const auto restore = [&](const RoundedSystem &system, std::vector<double> &numbers,
                           std::string_view what, const NameList &names) {
    const std::optional<Index> culprit = system.culprit(numbers);
    if (!culprit)
      return;
    const double written = numbers[*culprit];
    const bool isRepaired = system.repair(numbers);
    if (warn)
      warn(fmt::format("{}: warning: HiGHS rounds this file to 1e-13, which leaves too few digits "
                       "of the {} {}, {}; {}",
                       file, what, quote(names[*culprit]), written,
                       isRepaired ? "the lost digits are worked out from the rest of the solution"
                                  : "a check may therefore reject a right answer, so change the "
                                    "model's units to make that number larger"));
  };
  const auto isListed = [&](std::vector<double> SolutionPart::*field) {
    return std::ssize(solution.columns.*field) == problem.numColumns() &&
           std::ssize(solution.rows.*field) == problem.numRows();
  };
  if (problem.hasCones())
    return;
  if (isListed(&SolutionPart::value))
    restore(primalSystem(problem, solution), solution.columns.value, "value of column",
            problem.columnNames);
  // With Q, the equations of the duals hold the rounded values too.
  if (isListed(&SolutionPart::dual) && !problem.isQuadratic()) {
    const SparseMatrix byRow = transpose(problem.matrix, problem.numRows());
    restore(dualSystem(problem, byRow, solution), solution.rows.dual, "dual of row",
            problem.rowNames);
  }
}

} // namespace conepass::detail
