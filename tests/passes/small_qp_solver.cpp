#include "small_qp_solver.hpp"

#include <numeric>

namespace conepass::detail {
namespace {

using Numbers = std::vector<double>;

/// Solves a positive definite system, whose right side is its last column.
Numbers solveDense(std::vector<Numbers> system) {
  const std::size_t order = system.size();
  for (std::size_t k = 0; k < order; ++k)
    for (std::size_t i = 0; i < order; ++i)
      if (const double multiple = system[i][k] / system[k][k]; i != k && multiple != 0)
        for (std::size_t j = k; j <= order; ++j)
          system[i][j] -= multiple * system[k][j];
  Numbers solution(order);
  for (std::size_t k = 0; k < order; ++k)
    solution[k] = system[k][order] / system[k][k];
  return solution;
}

class MultiplierMethod {
public:
  explicit MultiplierMethod(const Problem &problem)
      : problem(problem), byRow(transpose(problem.matrix, problem.numRows())),
        x(problem.numColumns()), y(problem.numRows()), z(x) {}

  Solution solve() {
    for (int round = 0; round < 30; ++round, penalty = std::min(10 * penalty, 1e5)) {
      centre = x;
      minimiseLagrangian();
      Numbers nextY = rowMultipliers(x);
      Numbers nextZ = columnMultipliers(x);
      const double change =
          std::max({distance(x, centre), distance(y, nextY), distance(z, nextZ)}) / penalty;
      y = std::move(nextY);
      z = std::move(nextZ);
      if (change < 1e-13)
        return optimum();
    }
    return {};
  }

private:
  static double distance(const Numbers &a, const Numbers &b) {
    double largest = 0;
    for (std::size_t k = 0; k < a.size(); ++k)
      largest = std::max(largest, std::abs(a[k] - b[k]));
    return largest;
  }

  [[nodiscard]] double updated(double multiplier, double value, Interval bounds) const {
    const double shifted = value - multiplier / penalty;
    return penalty * (bounds.clamp(shifted) - shifted);
  }

  [[nodiscard]] Numbers rowMultipliers(const Numbers &point) const {
    Numbers result = problem.multiply(point);
    for (const Index i : problem.rows())
      result[i] = updated(y[i], result[i], problem.rowBounds(i));
    return result;
  }

  [[nodiscard]] Numbers columnMultipliers(Numbers point) const {
    for (const Index j : problem.columns())
      point[j] = updated(z[j], point[j], problem.columnBounds(j));
    return point;
  }

  [[nodiscard]] Numbers gradient(const Numbers &point) const {
    Numbers result = problem.gradientAt(point);
    const Numbers ofRows = problem.multiplyTransposed(rowMultipliers(point));
    const Numbers ofBounds = columnMultipliers(point);
    for (const Index j : problem.columns())
      result[j] = sign(problem.sense) * result[j] - ofRows[j] - ofBounds[j] +
                  (point[j] - centre[j]) / penalty;
    return result;
  }

  [[nodiscard]] Numbers newtonStep() const {
    const Numbers slope = gradient(x);
    const Numbers onRows = rowMultipliers(x);
    const Numbers onBounds = columnMultipliers(x);
    std::vector system(x.size(), Numbers(x.size() + 1));
    for (const Index j : problem.columns()) {
      system[j].back() = -slope[j];
      system[j][j] = 1 / penalty + (onBounds[j] != 0 ? penalty : 0);
      for (const auto [k, value] : problem.quadraticTerms(j))
        system[j][k] += sign(problem.sense) * value;
      for (const auto [i, left] : problem.matrix[j])
        for (const auto [k, right] : onRows[i] != 0 ? byRow[i] : SparseView())
          system[j][k] += penalty * left * right;
    }
    return solveDense(std::move(system));
  }

  /// Along a step the slope is piecewise linear. This follows it to the first piece where it turns.
  void minimiseLagrangian() {
    for (int count = 0; count < 30; ++count) {
      const Numbers step = newtonStep();
      const Numbers old = x;
      const auto slopeAt = [&](double length) {
        for (const Index j : problem.columns())
          x[j] = old[j] + length * step[j];
        const Numbers slope = gradient(x);
        return std::inner_product(slope.begin(), slope.end(), step.begin(), 0.0);
      };
      double length = 0;
      double slope = slopeAt(0);
      for (const double next : kinksAlong(step)) {
        const double nextSlope = slopeAt(next);
        if (nextSlope >= 0 && slope < 0) {
          slopeAt(length + (next - length) * slope / (slope - nextSlope));
          break;
        }
        length = next;
        slope = nextSlope;
      }
      if (distance(x, old) < 1e-11)
        return;
    }
  }

  /// The lengths at which a multiplier starts or ends, ascending, and last the full step.
  [[nodiscard]] Numbers kinksAlong(const Numbers &step) const {
    Numbers kinks{1};
    const auto add = [&](double shifted, double rate, Interval bounds) {
      for (const Side side : bothSides)
        if (const double length = (bounds[side] - shifted) / rate; 0 < length && length < 1)
          kinks.push_back(length);
    };
    const Numbers values = problem.multiply(x);
    const Numbers rates = problem.multiply(step);
    for (const Index i : problem.rows())
      add(values[i] - y[i] / penalty, rates[i], problem.rowBounds(i));
    for (const Index j : problem.columns())
      add(x[j] - z[j] / penalty, step[j], problem.columnBounds(j));
    std::ranges::sort(kinks);
    return kinks;
  }

  [[nodiscard]] Solution optimum() const {
    Solution solution{.status = Status::Optimal,
                      .objective = problem.objectiveAt(x),
                      .columns = {.value = x, .dual = z},
                      .rows = {.value = problem.multiply(x), .dual = y}};
    for (Numbers *duals : {&solution.columns.dual, &solution.rows.dual})
      for (double &dual : *duals)
        dual *= sign(problem.sense);
    return solution;
  }

  const Problem &problem;
  SparseMatrix byRow;
  Numbers x;
  Numbers y;
  Numbers z;
  Numbers centre;
  double penalty = 100;
};

} // namespace

const Solver &smallQpSolver() {
  static const Solver solver =
      Solver::of({.name = "multipliers", .method = Method::Interior, .takesQuadratic = true},
                 [](const Problem &problem, const SolveRequest & /*request*/) {
                   return SolveResult{MultiplierMethod(problem).solve()};
                 });
  return solver;
}

} // namespace conepass::detail
