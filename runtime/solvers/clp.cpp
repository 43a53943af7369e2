// The back end for COIN-OR's Clp.
#include "conepass/ir/support/interval.hpp"
#include "conepass/runtime/solvers/certify.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <memory>
#include <utility>

namespace conepass::detail {
namespace {

class StopHandler final : public ClpEventHandler {
public:
  explicit StopHandler(std::function<bool()> shouldStop) : shouldStop(std::move(shouldStop)) {}

  int event(Event which) override {
    constexpr int carryOn = -1;
    return which == endOfIteration && shouldStop && shouldStop() ? 0 : carryOn;
  }
  [[nodiscard]] ClpEventHandler *clone() const override { return new StopHandler(*this); }

private:
  std::function<bool()> shouldStop;
};

/// Clp's statuses for fixed and superbasic variables name no bound, so the value decides.
BasisStatus fromClp(ClpSimplex::Status status, double value, Interval bounds) {
  if (status == ClpSimplex::basic)
    return BasisStatus::Basic;
  if (bounds.isWhole())
    return BasisStatus::Zero;
  return value - bounds.lower <= bounds.upper - value ? BasisStatus::Lower : BasisStatus::Upper;
}

ClpSimplex::Status toClp(BasisStatus status) {
  constexpr std::array statuses{ClpSimplex::basic, ClpSimplex::atLowerBound,
                                ClpSimplex::atUpperBound, ClpSimplex::isFree};
  return statuses.at(static_cast<std::size_t>(status));
}

void startFrom(ClpSimplex &model, const Solution &start) {
  std::ranges::copy(start.columns.value, model.primalColumnSolution());
  if (start.columns.basis.empty()) {
    constexpr int valuesPass = 1;
    model.primal(valuesPass);
    return;
  }
  model.createStatus();
  for (Index j = 0; j < model.numberColumns(); ++j)
    model.setColumnStatus(j, toClp(start.columns.basis[j]));
  for (Index i = 0; i < model.numberRows(); ++i)
    model.setRowStatus(i, toClp(start.rows.basis[i]));
  model.primal();
}

/// Clp may call a point optimal with a free column nonbasic far from zero, which is no vertex.
void restFreeColumns(ClpSimplex &model, const Problem &problem) {
  bool moved = false;
  for (Index j = 0; j < problem.numColumns(); ++j)
    if (Interval{problem.columnLower[j], problem.columnUpper[j]}.isWhole() &&
        model.getColumnStatus(j) != ClpSimplex::basic) {
      model.setColumnStatus(j, ClpSimplex::isFree);
      moved |= std::exchange(model.primalColumnSolution()[j], 0) != 0;
    }
  if (moved)
    model.primal();
}

std::vector<double> takeRay(double *ray, Index size) {
  const std::unique_ptr<double[]> owner(ray);
  return ray == nullptr ? std::vector<double>() : std::vector<double>(ray, ray + size);
}

Solution readInfeasibility(const ClpSimplex &model) {
  return {.status = Status::Infeasible,
          .rows = {.ray = takeRay(model.infeasibilityRay(), model.numberRows())}};
}

Solution readOptimum(const ClpSimplex &model, const Problem &problem) {
  Solution solution{.status = Status::Optimal};
  auto &[status, objective, columns, rows] = solution;
  columns.value.assign(model.getColSolution(), model.getColSolution() + problem.numColumns());
  columns.dual.assign(model.getReducedCost(), model.getReducedCost() + problem.numColumns());
  rows.value = problem.multiply(columns.value);
  rows.dual.assign(model.getRowPrice(), model.getRowPrice() + problem.numRows());
  objective = problem.objectiveAt(columns.value);
  for (Index j = 0; j < problem.numColumns(); ++j)
    columns.basis.push_back(fromClp(model.getColumnStatus(j), columns.value[j],
                                    {problem.columnLower[j], problem.columnUpper[j]}));
  for (Index i = 0; i < problem.numRows(); ++i)
    rows.basis.push_back(
        fromClp(model.getRowStatus(i), rows.value[i], {problem.rowLower[i], problem.rowUpper[i]}));
  return solution;
}

} // namespace

Solution solveWithClp(const Problem &problem, const SolverSettings &settings) {
  ClpSimplex model;
  model.setLogLevel(0);
  model.loadProblem(problem.numColumns(), problem.numRows(), problem.matrix.start.data(),
                    problem.matrix.index.data(), problem.matrix.value.data(),
                    problem.columnLower.data(), problem.columnUpper.data(), problem.cost.data(),
                    problem.rowLower.data(), problem.rowUpper.data());
  model.setOptimizationDirection(sign(problem.sense));
  model.setPrimalTolerance(settings.tolerance);
  model.setDualTolerance(settings.tolerance);
  const StopHandler handler(settings.shouldStop);
  model.passInEventHandler(&handler);

  const std::int64_t workPerIteration =
      1000 + 3 * std::int64_t{problem.numRows()} + problem.numNonzeros() / 3;
  if (settings.work != nullptr)
    model.setMaximumIterations(
        static_cast<int>(std::min<std::int64_t>(*settings.work / workPerIteration, 1'000'000'000)));

  constexpr int automaticPerturbation = 50;
  model.setPerturbation(automaticPerturbation);
  if (settings.start != nullptr) {
    // What is left to mend may be invisible in the scaled problem.
    model.scaling(0);
    startFrom(model, *settings.start);
  } else {
    model.dual();
    if (settings.work != nullptr)
      *settings.work -= workPerIteration * model.numberIterations();
    if (model.isProvenPrimalInfeasible())
      if (Solution claim = readInfeasibility(model); orientRay(problem, claim))
        return claim;
    // The dual method gives free columns artificial bounds, which can spoil any of its answers.
    model.primal();
  }

  if (model.isProvenOptimal())
    restFreeColumns(model, problem);
  if (model.isProvenOptimal())
    return readOptimum(model, problem);
  if (model.isProvenPrimalInfeasible())
    return readInfeasibility(model);
  if (model.isProvenDualInfeasible())
    return {.status = Status::InfeasibleOrUnbounded,
            .columns = {.ray = takeRay(model.unboundedRay(), problem.numColumns())}};
  return {.status = model.isAbandoned() ? Status::Failed : Status::Limit};
}

} // namespace conepass::detail
