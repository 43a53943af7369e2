#include "conepass/runtime/driver/integers.hpp"

#include "conepass/ir/check/check.hpp"
#include "conepass/ir/check/point_check.hpp"
#include "conepass/ir/working/working_problem.hpp"
#include "conepass/runtime/driver/big_m.hpp"
#include "conepass/runtime/driver/symptom.hpp"

namespace conepass::detail {
namespace {

/// The problem that is left when the integer columns take the values in `x`.
Problem withIntegersFixed(const Problem &problem, const std::vector<double> &x) {
  Problem lp = problem;
  lp.matrix = {};
  std::vector<double> constants(problem.numRows());
  std::vector<bool> hasEntry(problem.numRows());
  const Variables variables(problem);
  for (const ConeBlock &cone : problem.rowCones)
    for (const ConeMember &member : cone.members)
      hasEntry[member.index] = true;
  for (const Index j : problem.columns()) {
    for (const auto [i, a] : problem.matrix[j]) {
      if (problem.integer[j] != 0) {
        constants[i] += a * x[j];
      } else {
        lp.matrix.index.push_back(i);
        lp.matrix.value.push_back(a);
        hasEntry[i] = true;
      }
    }
    if (std::exchange(lp.integer[j], 0) != 0 && variables.isInCone(j)) {
      // It can have no bounds.
      lp.matrix.index.push_back(lp.numRows());
      lp.matrix.value.push_back(1);
      lp.rowLower.push_back(x[j]);
      lp.rowUpper.push_back(x[j]);
      lp.rowNames.append(problem.columnNames[j]);
    } else if (problem.integer[j] != 0) {
      lp.columnLower[j] = lp.columnUpper[j] = x[j];
      lp.offset += std::exchange(lp.cost[j], 0) * x[j];
    }
    lp.matrix.start.push_back(lp.numNonzeros());
  }
  // A row without entries is for the check to judge.
  for (const Index i : problem.rows()) {
    lp.rowLower[i] = hasEntry[i] ? lp.rowLower[i] - constants[i] : -infinity;
    lp.rowUpper[i] = hasEntry[i] ? lp.rowUpper[i] - constants[i] : infinity;
  }
  return lp;
}

class IntegerSearch {
public:
  IntegerSearch(const Problem &problem, const SolveRequest &request, const Workspace &solveMip,
                const LpSolve &solveLp, double addedConstant)
      : problem(problem), request(request), solveMip(solveMip), solveLp(solveLp),
        addedConstant(addedConstant) {}

  SolveResult run() && {
    constexpr int maxSolves = 2000;
    if (request.start != nullptr)
      best = round(request.start->columns.value).point;
    for (int count = 0; !open.empty() && count < maxSolves; ++count) {
      Node node = std::move(open.back());
      open.pop_back();
      Problem subproblem = problemAt(node);
      const double saved = tightenBigMs(subproblem, cutoff());
      savedAtRoot = node.branches.empty() ? saved : savedAtRoot;
      SolveResult result = solveNode(subproblem, node);
      const Solution &found = result.solution;
      if (found.status == Status::Infeasible && (best || count > 0 || found.rows.ray.empty()))
        continue;
      if (found.status == Status::Limit)
        return stopAt(found, node);
      if (found.status != Status::Optimal || !follow(node, subproblem, found)) {
        result.effort = effort;
        return result;
      }
    }
    if (!open.empty())
      return {.effort = effort,
              .cause = "the solver's optimum keeps resting on integer columns that are not whole"};
    return {best.value_or(Solution{.status = Status::Infeasible}), boundWith(infinity), effort};
  }

private:
  struct Branch {
    Index column;
    Interval bounds;
  };
  /// Here bounds on the objective are those of the minimisation.
  struct Node {
    std::vector<Branch> branches;
    double bound = -infinity;
  };

  /// The bound of the whole search, if that of the node in hand is given.
  [[nodiscard]] std::optional<double> boundWith(double bound) const {
    bound = std::min({bound, closedBound, best ? sense * *best->objective : infinity});
    for (const Node &node : open)
      bound = std::min(bound, node.bound);
    return std::isfinite(bound) ? std::optional(sense * bound) : std::nullopt;
  }

  /// Raises the node's bound too.
  SolveResult solveNode(const Problem &subproblem, Node &node) {
    const auto raised = [&](std::optional<double> bound) {
      return bound ? std::max(node.bound, sense * *bound) : node.bound;
    };
    SolveRequest forNode = request;
    forNode.gap = gap;
    forNode.spent += effort;
    forNode.secondsLeft -= stopwatch.seconds();
    forNode.start = !node.branches.empty() ? nullptr : best ? &*best : request.start;
    if (request.onProgress)
      forNode.onProgress = [&](const Progress &progress) {
        const bool isNew = progress.objective && promises(*progress.objective);
        request.onProgress(
            {isNew ? progress.objective : cutoff(), boundWith(raised(progress.bound))});
      };
    SolveResult result = solveMip(subproblem, forNode);
    effort += result.effort;
    effort.seconds = stopwatch.seconds();
    const bool isOptimal = result.solution.status == Status::Optimal;
    node.bound = raised(result.bound || !isOptimal ? result.bound : result.solution.objective);
    return result;
  }

  [[nodiscard]] std::optional<double> cutoff() const {
    return best ? best->objective : std::nullopt;
  }

  [[nodiscard]] Problem problemAt(const Node &node) const {
    Problem subproblem = problem;
    const auto restrict = [&](Index j, Interval bounds) {
      subproblem.columnLower[j] = bounds.lower;
      subproblem.columnUpper[j] = bounds.upper;
    };
    for (const Index j : problem.columns())
      if (problem.integer[j] != 0)
        restrict(j, roundInwards(problem.columnBounds(j)));
    for (const auto &[column, bounds] : node.branches)
      restrict(column, bounds);
    return subproblem;
  }

  [[nodiscard]] Solution pointAt(std::vector<double> x) const {
    Solution point{.status = Status::Optimal, .objective = problem.objectiveAt(x)};
    point.rows.value = problem.multiply(x);
    point.columns.value = std::move(x);
    return point;
  }

  /// What comes of making the integers of a point whole.
  struct Rounding {
    /// The best point with those integers.
    std::optional<Solution> point;
    /// Otherwise, if they are known: the rows that those integers cannot meet.
    std::vector<Index> conflict;
  };

  [[nodiscard]] Rounding round(std::vector<double> x) const {
    for (const Index j : problem.columns())
      x[j] = problem.integer[j] != 0 ? std::round(x[j]) + 0.0 : x[j];
    const Variables variables(problem);
    const Sums sums = variables.extendPrimal(x);
    for (const Index i : problem.rows())
      if (missesInIntegers(variables, sums, variables.numColumns + i).value_or(false))
        return {.conflict = {i}};

    const Solution lp = solveLp(withIntegersFixed(problem, x));
    if (lp.status == Status::Optimal) {
      // An interior-point method returns a fixed column only to its tolerance.
      std::vector<double> exact = x;
      for (const Index j : problem.columns())
        exact[j] = problem.integer[j] != 0 ? x[j] : lp.columns.value[j];
      if (Solution point = pointAt(std::move(exact)); check(problem, point).passes())
        return {std::move(point)};
    }
    Rounding rounding;
    for (Index i = 0; i < std::ssize(lp.rows.ray); ++i)
      if (lp.rows.ray[i] != 0)
        rounding.conflict.push_back(i);
    if (Solution point = pointAt(x);
        check(problem, point).passes() &&
        (rounding.conflict.empty() ||
         !(isRough(problem, x) || isCoarse(problem, point, linearCheckTolerance))))
      return {std::move(point)};
    return rounding;
  }

  /// Whether `bound` leaves room for a point that is better than the best so far.
  [[nodiscard]] bool promises(double bound) const {
    constexpr double leastGain = 1e-6;
    const double leastShare =
        problem.hasCones() || problem.isQuadratic() ? conicCheckTolerance : 1e-11;
    // A constant in the objective adds only its rounding error.
    const double size = std::min(
        {std::abs(bound), std::abs(bound - problem.offset), std::abs(bound + addedConstant)});
    return !best || sense * (*best->objective - bound) >
                        leastGain + leastShare * size + tolerance::roundoff * std::abs(bound);
  }

  [[nodiscard]] bool isWithinGap(const Node &node) const {
    return best && sense * *best->objective - node.bound <=
                       request.gap * std::min(std::abs(*best->objective),
                                              std::abs(*best->objective + addedConstant));
  }

  /// Closes the node, or opens others. Returns false if it can do neither.
  bool follow(const Node &node, const Problem &subproblem, const Solution &found) {
    constexpr double leastSaving = 3;
    const double bound = problem.objectiveAt(found.columns.value);
    auto [point, conflict] = round(found.columns.value);
    const bool isFeasible = point.has_value();
    if (point && promises(*point->objective)) {
      best = std::move(point);
      // With a big M the solver's bound may be wrong too, so smaller ones call for a new start.
      if (Problem root = problemAt({}); tightenBigMs(root, cutoff()) > savedAtRoot + leastSaving) {
        open = {Node{}};
        closedBound = infinity;
        return true;
      }
    }
    if (gap > 0 && gap == request.gap && best && promises(sense * node.bound) &&
        !isWithinGap(node) && std::abs(bound + addedConstant) < std::abs(bound) / 2) {
      // The solver has measured its gap against a constant that the user takes away again.
      gap *= std::abs((bound + addedConstant) / bound);
      open.push_back(node);
      return true;
    }
    if (!promises(bound) || isWithinGap(node)) {
      closedBound = std::min(closedBound, node.bound);
      return true;
    }
    Index j = mostLeanedOn(subproblem, found.columns.value);
    // A solver also lets a row miss its side by a tolerance, with no fraction at all.
    if (j < 0)
      j = largestIn(subproblem, conflict);
    if (j < 0) {
      closedBound = std::min(closedBound, isFeasible ? node.bound : infinity);
      return isFeasible || !conflict.empty();
    }
    const double whole = std::round(found.columns.value[j]);
    for (const Interval bounds :
         {Interval::point(whole), Interval{subproblem.columnLower[j], whole - 1},
          Interval{whole + 1, subproblem.columnUpper[j]}})
      if (bounds.lower <= bounds.upper)
        open.emplace_back(node).branches.push_back({j, bounds});
    return true;
  }

  /// The integer column whose fraction moves a row or the objective most, or -1.
  [[nodiscard]] static Index mostLeanedOn(const Problem &subproblem, const std::vector<double> &x) {
    Index worst = -1;
    double largest = tolerance::negligible;
    for (const Index j : subproblem.columns()) {
      if (subproblem.integer[j] == 0 || subproblem.columnLower[j] == subproblem.columnUpper[j])
        continue;
      double weight = std::abs(subproblem.cost[j]);
      for (const auto [i, a] : subproblem.matrix[j])
        weight = std::max(weight, std::abs(a));
      if (const double effect = weight * std::abs(x[j] - std::round(x[j])); effect > largest) {
        largest = effect;
        worst = j;
      }
    }
    return worst;
  }

  /// The integer column with the largest entry in `rows` that is not fixed, or -1.
  [[nodiscard]] Index largestIn(const Problem &subproblem, std::span<const Index> rows) const {
    std::pair<double, Index> largest{0, -1};
    for (const Index j : problem.columns())
      if (problem.integer[j] != 0 && subproblem.columnLower[j] < subproblem.columnUpper[j])
        for (const auto [i, a] : problem.matrix[j])
          if (std::ranges::binary_search(rows, i))
            largest = std::max(largest, {std::abs(a), j});
    return largest.second;
  }

  SolveResult stopAt(const Solution &found, const Node &node) {
    if (std::ssize(found.columns.value) == problem.numColumns())
      if (std::optional<Solution> point = round(found.columns.value).point;
          point && promises(*point->objective))
        best = std::move(point);
    Solution solution = best.value_or(Solution{});
    solution.status = Status::Limit;
    return {std::move(solution), boundWith(node.bound), effort};
  }

  const Problem &problem;
  const SolveRequest &request;
  const Workspace &solveMip;
  const LpSolve &solveLp;
  const double addedConstant;
  double gap = request.gap;
  const double sense = sign(problem.sense);
  const Stopwatch stopwatch;
  std::vector<Node> open{Node{}};
  std::optional<Solution> best;
  double closedBound = infinity;
  double savedAtRoot = 0;
  Effort effort;
};

} // namespace

SolveResult solveWithIntegers(const Problem &problem, const SolveRequest &request,
                              const Workspace &solveMip, const LpSolve &solveLp,
                              double addedConstant) {
  return IntegerSearch(problem, request, solveMip, solveLp, addedConstant).run();
}

} // namespace conepass::detail
