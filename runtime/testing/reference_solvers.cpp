#include "conepass/runtime/testing/reference_solvers.hpp"

#include "conepass/ir/check/check.hpp"
#include "conepass/ir/support/interval.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"

namespace conepass::detail {
namespace {

Solution solveLp(const Problem &problem) {
  return solveCertified(chooseSolver("clp", {}), problem, {.tolerance = 1e-9}).solution;
}

/// Sets all that follows from x and y.
void complete(const Problem &problem, Solution &solution) {
  solution.columns.basis = solution.rows.basis = {};
  solution.rows.value = problem.multiply(solution.columns.value);
  solution.objective = problem.objectiveAt(solution.columns.value);
  solution.columns.dual = problem.reducedCosts(solution.rows.dual);
}

/// Moves one vector of `optimum` halfway to `other`, if that is optimal too.
void blend(const Problem &problem, Solution &optimum, std::vector<double> &own,
           const std::vector<double> &other) {
  if (other.size() != own.size())
    return;
  const Solution before = optimum;
  for (std::size_t k = 0; k < own.size(); ++k)
    own[k] = (own[k] + other[k]) / 2;
  complete(problem, optimum);
  if (!check(problem, optimum).passes(1e-10))
    optimum = before;
}

} // namespace

// Nudging the costs leads to another optimal vertex, and nudging the bounds to other optimal duals.
Solution interiorOptimum(const Problem &problem, const Solution &vertex, Random &random) {
  constexpr double nudge = 1e-4;
  Solution optimum = vertex;
  complete(problem, optimum);
  for (int round = 0; round < 2; ++round) {
    Problem tilted = problem;
    for (double &cost : tilted.cost)
      cost += nudge * random.noise();
    blend(problem, optimum, optimum.columns.value, solveLp(tilted).columns.value);

    Problem widened = problem;
    for (const auto &[bounds, side] :
         {std::pair(&widened.rowLower, Side::Lower), std::pair(&widened.rowUpper, Side::Upper),
          std::pair(&widened.columnLower, Side::Lower),
          std::pair(&widened.columnUpper, Side::Upper)})
      for (double &bound : *bounds)
        bound += direction(side) * nudge * std::abs(random.noise());
    blend(problem, optimum, optimum.rows.dual, solveLp(widened).rows.dual);
  }
  return optimum;
}

Solution withNoise(const Problem &problem, Solution optimum, double size, Random &random) {
  for (std::vector<double> *values : {&optimum.columns.value, &optimum.rows.dual})
    for (double &value : *values)
      value += size * random.noise();
  complete(problem, optimum);
  return optimum;
}

static Solution branchAndBound(const Problem &problem) {
  Problem root = problem;
  std::ranges::fill(root.integer, 0);
  Solution best{.status = Status::Infeasible};
  for (std::vector<Problem> open{root}; !open.empty();) {
    Problem node = std::move(open.back());
    open.pop_back();
    Solution found = solveLp(node);
    if (found.status == Status::InfeasibleOrUnbounded ||
        (found.status == Status::Optimal && !problem.hasIntegers()))
      return found;
    if (found.status != Status::Optimal ||
        (best.objective && sign(problem.sense) * (*found.objective - *best.objective) > -1e-9))
      continue;

    const std::vector<double> &x = found.columns.value;
    Index j = 0;
    while (j < problem.numColumns() &&
           (problem.integer[j] == 0 || std::abs(x[j] - std::round(x[j])) < 1e-8))
      ++j;
    if (j == problem.numColumns()) {
      best = {.status = Status::Optimal, .objective = found.objective, .columns = {.value = x}};
      continue;
    }
    open.insert(open.end(), 2, node);
    open.end()[-1].columnUpper[j] = std::floor(x[j]);
    open.end()[-2].columnLower[j] = std::ceil(x[j]);
  }
  return best;
}

Solver branchAndBoundSolver() {
  return Solver::of({.name = "branch and bound", .takesIntegers = true},
                    [](const Problem &problem, const SolveRequest & /*request*/) {
                      return SolveResult{branchAndBound(problem)};
                    });
}

} // namespace conepass::detail
