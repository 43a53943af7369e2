#include "conepass/runtime/solvers/certify.hpp"

#include "conepass/ir/check/check.hpp"
#include "conepass/ir/check/ray.hpp"
#include "conepass/ir/repair/ray_repair.hpp"
#include "conepass/ir/undo/postsolve.hpp"
#include "conepass/runtime/backend/number_range.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

/// Solvers disagree on problems without a matrix, which need none.
Solution solveSeparable(const Problem &problem, double tolerance) {
  for (const Index i : problem.rows())
    if (const double miss = problem.rowBounds(i).clamp(0); std::abs(miss) > tolerance) {
      Solution solution{.status = Status::Infeasible,
                        .rows = {.ray = std::vector<double>(problem.numRows())}};
      solution.rows.ray[i] = miss > 0 ? 1 : -1;
      return solution;
    }

  Solution solution{.status = Status::Optimal};
  for (const Index j : problem.columns()) {
    Interval bounds{problem.columnLower[j], problem.columnUpper[j]};
    if (problem.integer[j] != 0)
      bounds = {std::ceil(bounds.lower), std::floor(bounds.upper)};
    if (bounds.lower > bounds.upper)
      return {.status = Status::Infeasible};
    const Side side = pressedSide(sign(problem.sense) * problem.cost[j]);
    if (!bounds.isFinite(side) && std::abs(problem.cost[j]) > tolerance) {
      solution = {.status = Status::InfeasibleOrUnbounded,
                  .columns = {.ray = std::vector<double>(problem.numColumns())}};
      solution.columns.ray[j] = direction(side);
      return solution;
    }
    const double x = bounds.isFinite(side) ? bounds[side] : bounds.anchor();
    solution.columns.value.push_back(x);
    solution.columns.basis.push_back(Postsolve::statusAt(x, bounds));
  }
  solution.objective = problem.objectiveAt(solution.columns.value);
  solution.columns.dual = problem.cost;
  solution.rows.value.resize(problem.numRows());
  solution.rows.dual.resize(problem.numRows());
  solution.rows.basis.resize(problem.numRows(), BasisStatus::Basic);
  return solution;
}

Problem relaxation(Problem problem) {
  std::ranges::fill(problem.integer, 0);
  problem.offset = 0;
  problem.quadratic = {};
  return problem;
}

/// Minimise the total violation of the rows. Its duals are a Farkas ray if that is not zero.
Problem elasticProblem(const Problem &problem) {
  Problem elastic = relaxation(problem);
  elastic.sense = Sense::Minimize;
  std::ranges::fill(elastic.cost, 0);
  for (const Index i : problem.rows())
    for (const Side side : bothSides) {
      if (!problem.rowBounds(i).isFinite(side))
        continue;
      elastic.cost.push_back(1);
      elastic.columnLower.push_back(0);
      elastic.columnUpper.push_back(infinity);
      elastic.integer.push_back(0);
      elastic.matrix.index.push_back(i);
      elastic.matrix.value.push_back(-direction(side));
      elastic.matrix.start.push_back(elastic.numNonzeros());
    }
  return elastic;
}

/// The best direction in the unit box that meets no bound. It is a ray if it gains anything.
Problem recessionProblem(const Problem &problem) {
  Problem cone = relaxation(RayConditions(problem, ConeSide::Primal).variables().problem);
  for (std::vector<double> *sides : {&cone.rowLower, &cone.rowUpper})
    for (double &side : *sides)
      side = std::isinf(side) ? side : 0;
  for (std::vector<double> *bounds : {&cone.columnLower, &cone.columnUpper})
    for (double &bound : *bounds)
      bound = std::isinf(bound) ? std::copysign(1.0, bound) : 0;
  return cone;
}

SolveResult solveWithinRange(const Solver &solver, const Problem &problem,
                             const SolveRequest &request, const Problem *asStated = nullptr) {
  const std::optional<Problem> near = withoutFarBounds(problem, solver.range.bound);
  const Problem &given = near ? *near : problem;
  if (const std::optional<std::string> number =
          findOutOfRange(given, solver.range, asStated != nullptr ? *asStated : problem))
    return {.cause = fmt::format("{} is outside the range that {} takes", *number, solver.name)};

  SolveResult result = solver.solve(given, request);
  auto &[status, objective, columns, rows] = result.solution;
  const auto fits = [](const SolutionPart &part, std::size_t size) {
    return std::ranges::all_of(
        std::array{part.value.size(), part.dual.size(), part.basis.size(), part.ray.size()},
        [&](std::size_t count) { return count == 0 || count == size; });
  };
  if (!fits(columns, given.cost.size()) || !fits(rows, given.rowLower.size()) ||
      (status == Status::Optimal && columns.value.size() != given.cost.size()))
    return {.cause = fmt::format("the answer of {} does not fit the problem", solver.name)};
  if (!columns.value.empty() && rows.value.empty())
    rows.value = given.multiply(columns.value);
  if (!columns.value.empty() && !objective && !needsRay(status))
    objective = given.objectiveAt(columns.value);
  return result;
}

} // namespace

bool orientRay(const Problem &problem, Solution &claim) {
  if (claim.status == Status::Failed)
    return false;
  std::vector<double> &ray =
      claim.status == Status::Infeasible ? claim.rows.ray : claim.columns.ray;
  for (int turn = 0; turn < 2; ++turn) {
    if (repairRay(problem, claim))
      return true;
    std::ranges::transform(ray, ray.begin(), std::negate{});
  }
  return false;
}

SolveResult solveCertified(const Solver &solver, const Problem &problem,
                           const SolveRequest &request, const Problem *asStated,
                           const Workspace &workspace) {
  if (hasCrossedBounds(problem))
    return {{.status = Status::Infeasible, .rows = {.ray = std::vector(problem.numRows(), 0.0)}}};
  // The simplex method would end at a corner too, but the others end inside the optimal face.
  if (problem.numNonzeros() == 0 && !problem.hasCones() && !problem.isQuadratic() &&
      (solver.endsAtVertex() || problem.numColumns() == 0))
    return {solveSeparable(problem, request.tolerance)};
  SolveResult result = solveWithinRange(workspace ? Solver::of(solver, workspace) : solver, problem,
                                        request, asStated);
  Solution &solution = result.solution;
  if (solution.status == Status::Optimal || solution.status == Status::Limit)
    return result;
  if (!problem.hasCones())
    solution = certify(solver, problem, std::move(solution), request);
  else if (solution.status == Status::Infeasible && solution.rows.ray.empty() &&
           !problem.hasIntegers())
    solution = {};
  else if (solution.status != Status::Failed)
    repairRay(problem, solution);
  return result;
}

Solution certify(const Solver &solver, const Problem &problem, Solution claim,
                 const SolveRequest &request) {
  if (hasCrossedBounds(problem) || (problem.numNonzeros() == 0 && !problem.isQuadratic()))
    return solveCertified(solvers().front(), problem, request).solution;
  if (claim.status == Status::Unbounded)
    claim.status = Status::InfeasibleOrUnbounded;
  if (orientRay(problem, claim))
    return claim;

  // The least violation of a barely infeasible problem is below the usual tolerance.
  const SolveRequest precise{
      .tolerance = 1e-10, .shouldStop = request.shouldStop, .secondsLeft = request.secondsLeft};
  const Solver &simplex = solver.isSimplex() ? solver : solvers().front();
  const Solution leastViolation =
      solveWithinRange(simplex, elasticProblem(problem), precise).solution;
  if (Solution proof{.status = Status::Infeasible, .rows = {.ray = leastViolation.rows.dual}};
      repairRay(problem, proof))
    return proof;
  if (claim.status == Status::Infeasible && problem.hasIntegers())
    return {.status = Status::Infeasible};

  const Solution bestDirection =
      solveWithinRange(simplex, recessionProblem(problem), precise).solution;
  if (Solution proof{.status = Status::InfeasibleOrUnbounded,
                     .columns = {.ray = bestDirection.columns.value}};
      repairRay(problem, proof))
    return proof;
  if (leastViolation.status == Status::Limit || bestDirection.status == Status::Limit)
    return {.status = Status::Limit};
  return claim;
}

} // namespace conepass::detail
