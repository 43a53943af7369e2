#include "conepass/runtime/solvers/conic_form.hpp"

#include "conepass/ir/check/variables.hpp"
#include "conepass/ir/conic/dual_problem.hpp"
#include "conepass/ir/conic/standard_form.hpp"

#include <numbers>
#include <numeric>

namespace conepass::detail {
namespace {

/// Each slack is a combination of the problem's variables, less their bounds. Columns are added for
/// the entries that a semidefinite block of columns does not list, and for long power cones.
class ConicForm {
public:
  ConicForm(const Problem &problem, TriangleOrder order)
      : problem(problem), variables(problem), order(order), numSources(variables.count),
        matrixStarts(variables.cones().size()) {
    addLinearSlacks();
    std::vector<Index> tails;
    for (const PlacedCone &cone : variables.cones())
      if (cone.block->kind == ConeKind::SecondOrder || cone.block->kind == ConeKind::Rotated)
        addSecondOrder(cone);
      else if (cone.block->kind == ConeKind::Power)
        tails.push_back(boundTail(cone));
    for (std::size_t k = 0; k < variables.cones().size(); ++k)
      if (variables.cones()[k].block->isMatrix())
        addSemidefinite(k);
    for (const PlacedCone &cone : variables.cones())
      if (cone.block->kind == ConeKind::Exponential)
        addExponential(cone);
    for (auto tail = tails.begin(); const PlacedCone &cone : variables.cones())
      if (cone.block->kind == ConeKind::Power)
        addPower(cone, *tail++);
    // Neither solver takes a problem without rows or columns.
    if (data.b.empty()) {
      data.numZero = 1;
      endSlack();
    }
    assemble();
  }

  ConicData data;

  [[nodiscard]] Solution recover(Status status, const ConicPoint &point) const {
    const auto isUsable = [](const std::vector<double> &values, const std::vector<double> &like) {
      return values.size() == like.size() &&
             std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
    };
    const bool hasX = isUsable(point.x, data.c);
    const bool hasY = isUsable(point.y, data.b);
    const Index n = variables.numColumns;
    Solution solution{.status = status};
    if (status == Status::Infeasible && hasY) {
      const std::vector<double> multipliers = multipliersOf(point.y, 1);
      solution.rows = {.ray = {multipliers.begin() + n, multipliers.begin() + variables.count},
                       .rayMatrices = dualMatrices(point.y, 1)};
    } else if (status == Status::InfeasibleOrUnbounded && hasX) {
      solution.columns = {.ray = {point.x.begin(), point.x.begin() + n},
                          .rayMatrices = primalMatrices(point.x)};
    } else if ((status == Status::Optimal || status == Status::Limit) && hasX && hasY) {
      const double sense = sign(problem.sense);
      const std::vector<double> multipliers = multipliersOf(point.y, sense);
      solution.columns = {.value = {point.x.begin(), point.x.begin() + n},
                          .dual = {multipliers.begin(), multipliers.begin() + n},
                          .matrices = primalMatrices(point.x)};
      solution.rows = {.value = problem.multiply(solution.columns.value),
                       .dual = {multipliers.begin() + n, multipliers.begin() + variables.count},
                       .matrices = dualMatrices(point.y, sense)};
      solution.objective = problem.objectiveAt(solution.columns.value);
    } else if (status != Status::Limit) {
      solution.status = Status::Failed;
    }
    return solution;
  }

private:
  /// Adds `weight` times (`source` - `bound`) to the slack under construction.
  void addTerm(Index source, double weight, double bound) {
    slacks.index.push_back(source);
    slacks.value.push_back(weight);
    constant -= weight * bound;
  }
  void addEntry(const PlacedCone &cone, std::size_t member, double weight = 1) {
    const Index v = cone.shift + cone.block->members[member].index;
    addTerm(v, weight, variables.coneConstant(v));
  }
  void endSlack() {
    slacks.start.push_back(static_cast<Index>(slacks.index.size()));
    data.b.push_back(std::exchange(constant, 0));
  }
  void addSlack(const PlacedCone &cone, std::size_t member) {
    addEntry(cone, member);
    endSlack();
  }
  [[nodiscard]] Index numSlacks() const { return static_cast<Index>(data.b.size()); }

  /// The place in x of a source that is no row.
  [[nodiscard]] Index columnOf(Index source) const {
    return variables.isColumn(source) ? source : source - problem.numRows();
  }

  void addLinearSlacks() {
    for (const bool equations : {true, false}) {
      for (Index v = 0; v < variables.count; ++v)
        for (const Side side : bothSides)
          if (const Interval bounds = variables.bounds(v); bounds.isPoint() == equations &&
                                                           bounds.isFinite(side) &&
                                                           !(equations && side == Side::Upper)) {
            addTerm(v, -direction(side), bounds[side]);
            endSlack();
          }
      (equations ? data.numZero : data.numNonnegative) = numSlacks() - data.numZero;
    }
  }

  /// 2uv >= |w|^2 is (u + v) / root 2 >= |((u - v) / root 2, w)|.
  void addSecondOrder(const PlacedCone &cone) {
    const bool isRotated = cone.block->kind == ConeKind::Rotated;
    for (Index i = 0; i < cone.block->order; ++i) {
      if (isRotated && i < 2) {
        addEntry(cone, 0, 1 / std::numbers::sqrt2);
        addEntry(cone, 1, (i == 0 ? 1 : -1) / std::numbers::sqrt2);
      } else {
        addEntry(cone, i);
      }
      endSlack();
    }
    data.secondOrderSizes.push_back(cone.block->order);
  }

  /// The solvers' power cones have three entries. So a longer tail gets a new column that bounds
  /// its norm, and this returns that source; otherwise -1.
  Index boundTail(const PlacedCone &cone) {
    if (cone.block->order <= 3)
      return -1;
    addTerm(numSources, 1, 0);
    endSlack();
    for (Index i = 2; i < cone.block->order; ++i)
      addSlack(cone, i);
    data.secondOrderSizes.push_back(cone.block->order - 1);
    return numSources++;
  }

  void addPower(const PlacedCone &cone, Index tail) {
    addSlack(cone, 0);
    addSlack(cone, 1);
    if (tail >= 0)
      addTerm(tail, 1, 0);
    else if (cone.block->order == 3)
      addEntry(cone, 2);
    endSlack();
    data.powerExponents.push_back(cone.block->exponent);
  }

  void addExponential(const PlacedCone &cone) {
    for (const std::size_t member : {2, 1, 0})
      addSlack(cone, member);
    ++data.numExponential;
  }

  void forEachPlace(Index size, auto visit) const {
    const bool byRows = order == TriangleOrder::ByRows;
    for (Index outer = 0; outer < size; ++outer)
      for (Index inner = byRows ? 0 : outer; inner < (byRows ? outer + 1 : size); ++inner)
        visit(std::max(outer, inner), std::min(outer, inner),
              outer == inner ? 1 : std::numbers::sqrt2);
  }

  void addSemidefinite(std::size_t k) {
    const PlacedCone &cone = variables.cones()[k];
    matrixStarts[k] = numSlacks();
    forEachPlace(cone.block->order, [&](Index i, Index j, double weight) {
      if (const ConeMember *member = cone.block->find(i, j))
        addEntry(cone, member - cone.block->members.data(), weight);
      else if (!cone.onRows)
        addTerm(numSources++, weight, 0);
      endSlack();
    });
    data.semidefiniteOrders.push_back(cone.block->order);
  }

  /// A is minus the slacks' combinations of the rows of the matrix and of the identity.
  void assemble() {
    const Index width = std::max(numSources - problem.numRows(), 1);
    SparseMatrix rows;
    std::vector<Index> lastPlace(width, -1);
    const auto add = [&](Index column, double value) {
      if (lastPlace[column] >= rows.start.back()) {
        rows.value[lastPlace[column]] -= value;
        return;
      }
      lastPlace[column] = static_cast<Index>(rows.index.size());
      rows.index.push_back(column);
      rows.value.push_back(-value);
    };
    for (Index s = 0; s < numSlacks(); ++s) {
      for (const auto term : slacks[s])
        if (variables.isColumn(term.index) || term.index >= variables.count)
          add(columnOf(term.index), term.value);
        else
          variables.forEachEntry(term.index, [&](Index j, double a) { add(j, term.value * a); });
      rows.start.push_back(static_cast<Index>(rows.index.size()));
    }
    data.a = transpose(rows, width);

    const double sense = sign(problem.sense);
    data.c.resize(width);
    for (const Index j : problem.columns()) {
      data.c[j] = sense * problem.cost[j];
      for (const auto [k, value] : problem.quadraticTerms(j))
        if (k <= j) {
          data.p.index.push_back(k);
          data.p.value.push_back(sense * value);
        }
      data.p.start.push_back(static_cast<Index>(data.p.index.size()));
    }
    data.p.start.resize(width + 1, static_cast<Index>(data.p.index.size()));
  }

  [[nodiscard]] std::vector<double> multipliersOf(const std::vector<double> &y,
                                                  double factor) const {
    std::vector<double> multipliers(numSources);
    for (Index s = 0; s < numSlacks(); ++s)
      for (const auto [source, weight] : slacks[s])
        multipliers[source] += factor * weight * y[s];
    return multipliers;
  }

  /// The matrices of the cones on one axis, whose entry at a slack `valueAt` gives.
  [[nodiscard]] ConeMatrices matricesOn(bool rows, auto valueAt) const {
    ConeMatrices matrices((rows ? problem.rowCones : problem.columnCones).size());
    for (std::size_t k = 0; k < variables.cones().size(); ++k) {
      const PlacedCone &cone = variables.cones()[k];
      if (cone.onRows != rows || !cone.block->isMatrix())
        continue;
      std::vector<double> &matrix = matrices[cone.position];
      matrix.resize(packedSize(cone.block->order));
      Index slack = matrixStarts[k];
      forEachPlace(cone.block->order, [&](Index i, Index j, double weight) {
        matrix[packedIndex(i, j)] = valueAt(slack++, weight);
      });
    }
    return matrices;
  }
  [[nodiscard]] ConeMatrices primalMatrices(const std::vector<double> &x) const {
    return matricesOn(false, [&](Index s, double) { return x[columnOf(slacks[s].indices()[0])]; });
  }
  [[nodiscard]] ConeMatrices dualMatrices(const std::vector<double> &y, double factor) const {
    return matricesOn(true, [&](Index s, double weight) { return factor * y[s] / weight; });
  }

  const Problem &problem;
  const Variables variables;
  const TriangleOrder order;
  /// The variables, and then the added columns.
  Index numSources;
  /// For each slack, its sources with their weights.
  SparseMatrix slacks;
  double constant = 0;
  std::vector<Index> matrixStarts;
};

/// Each entry that a matrix variable leaves unlisted costs a column here, and nothing in the dual,
/// where the matrix is sparse and Clarabel can decompose it. The dual of many small matrix
/// variables, as of cliques, has a far smaller system too.
bool prefersDual(const Problem &problem) {
  const auto numUnlisted = [](const std::vector<ConeBlock> &cones) {
    std::size_t count = 0;
    for (const ConeBlock &cone : cones)
      count += cone.isMatrix() ? packedSize(cone.order) - cone.members.size() : 0;
    return count;
  };
  constexpr int manyBlocks = 16;
  const bool hasManyBlocks =
      problem.rowCones.empty() && problem.numRows() < problem.numColumns() &&
      std::ranges::count_if(problem.columnCones, &ConeBlock::isMatrix) >= manyBlocks;
  return !problem.isQuadratic() && hasOnlySymmetricCones(problem) &&
         (hasManyBlocks ||
          numUnlisted(problem.columnCones) > numUnlisted(problem.rowCones) + problem.numColumns());
}

} // namespace

SolveResult solveInConicForm(const Problem &problem, const SolveRequest &request,
                             TriangleOrder order, const ConicSolve &solve) {
  const auto solveAsIs = [&](const Problem &given, const Solution *start) {
    const ConicForm form(given, order);
    ConicPoint point;
    if (start != nullptr) {
      point.x = start->columns.value;
      point.x.resize(form.data.c.size());
    }
    SolveResult result = solve(form.data, point);
    result.solution = form.recover(result.solution.status, point);
    return result;
  };
  if (!prefersDual(problem))
    return solveAsIs(problem, request.start);
  const DualProblem dual(problem);
  SolveResult result = solveAsIs(dual.problem(), nullptr);
  result.solution = dual.recover(result.solution);
  return result;
}

SolveResult resultOf(const ConicOutcome &outcome, std::span<const StatusMeaning> meanings) {
  if (outcome.unanswered)
    return *outcome.unanswered;
  SolveResult result{.effort = {outcome.iterations}};
  if (const auto meaning = std::ranges::find(meanings, outcome.status, &StatusMeaning::word);
      meaning != meanings.end()) {
    result.solution.status = meaning->status;
    result.shortfall = meaning->shortfall;
  }
  return result;
}

} // namespace conepass::detail
