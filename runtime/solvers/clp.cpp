#include "conepass/runtime/solvers/clp.hpp"

#include "conepass/ir/support/interval.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/cost.hpp"
#include "conepass/runtime/solvers/options.hpp"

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

void load(ClpSimplex &model, const Problem &problem, double tolerance) {
  model.setLogLevel(0);
  model.loadProblem(problem.numColumns(), problem.numRows(), problem.matrix.start.data(),
                    problem.matrix.index.data(), problem.matrix.value.data(),
                    problem.columnLower.data(), problem.columnUpper.data(), problem.cost.data(),
                    problem.rowLower.data(), problem.rowUpper.data());
  model.setOptimizationDirection(sign(problem.sense));
  model.setPrimalTolerance(tolerance);
  model.setDualTolerance(tolerance);
}

std::int64_t workPerIteration(const Problem &problem) {
  return 1000 + 3 * std::int64_t{problem.numRows()} + problem.numNonzeros() / 3;
}

void limitWork(ClpSimplex &model, const Problem &problem, std::int64_t work) {
  model.setMaximumIterations(static_cast<int>(
      std::clamp<std::int64_t>(work / workPerIteration(problem), 0, 1'000'000'000)));
}

void setBasis(ClpSimplex &model, const Solution &vertex) {
  model.createStatus();
  for (Index j = 0; j < model.numberColumns(); ++j)
    model.setColumnStatus(j, toClp(vertex.columns.basis[j]));
  for (Index i = 0; i < model.numberRows(); ++i)
    model.setRowStatus(i, toClp(vertex.rows.basis[i]));
}

void startFrom(ClpSimplex &model, const Solution &start) {
  std::ranges::copy(start.columns.value, model.primalColumnSolution());
  if (start.columns.basis.empty()) {
    constexpr int valuesPass = 1;
    model.primal(valuesPass);
    return;
  }
  setBasis(model, start);
  model.primal();
}

/// Clp may call a point optimal with nonbasic variables between their bounds, which is no vertex.
void restNonbasics(ClpSimplex &model, const Problem &problem) {
  bool moved = false;
  const auto rest = [&](int sequence, double &value, Interval bounds) {
    const ClpSimplex::Status status = model.getStatus(sequence);
    if (status == ClpSimplex::basic ||
        (status != ClpSimplex::superBasic && status != ClpSimplex::isFree && !bounds.isWhole()))
      return;
    const BasisStatus nearest = fromClp(status, value, bounds);
    const double place = bounds.isWhole()                ? 0
                         : nearest == BasisStatus::Lower ? bounds.lower
                                                         : bounds.upper;
    model.setStatus(sequence, toClp(nearest));
    moved |= std::exchange(value, place) != place;
  };
  for (Index j = 0; j < problem.numColumns(); ++j)
    rest(j, model.primalColumnSolution()[j], {problem.columnLower[j], problem.columnUpper[j]});
  for (Index i = 0; i < problem.numRows(); ++i)
    rest(problem.numColumns() + i, model.primalRowSolution()[i],
         {problem.rowLower[i], problem.rowUpper[i]});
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

/// With the names that they have in Clp's own command.
struct ClpOptions {
  double primalTolerance = 0;
  double dualTolerance = 0;
  int maxIterations = std::numeric_limits<int>::max();
  /// Automatic.
  int perturbation = 50;

  bool assign(const SolverOption &option) {
    const auto fields = std::to_array<OptionField>({{"primalTolerance", &primalTolerance},
                                                    {"dualTolerance", &dualTolerance},
                                                    {"maxIterations", &maxIterations},
                                                    {"perturbation", &perturbation}});
    return assignOption(fields, option) && option.number() >= 0;
  }
};

Solution readAnswer(ClpSimplex &model, const Problem &problem) {
  if (model.isProvenOptimal())
    restNonbasics(model, problem);
  if (model.isProvenOptimal())
    return readOptimum(model, problem);
  if (model.isProvenPrimalInfeasible())
    return readInfeasibility(model);
  if (model.isProvenDualInfeasible())
    return {.status = Status::InfeasibleOrUnbounded,
            .columns = {.ray = takeRay(model.unboundedRay(), problem.numColumns())}};
  return {.status = model.isAbandoned() ? Status::Failed : Status::Limit};
}

SolveResult solveByDualSimplex(ClpSimplex &model, const Problem &problem, std::int64_t *work) {
  const auto findProof = [&]() -> std::optional<Solution> {
    if (model.isProvenPrimalInfeasible())
      if (Solution claim = readInfeasibility(model); orientRay(problem, claim))
        return claim;
    return std::nullopt;
  };
  model.dual();
  Effort effort{model.numberIterations()};
  if (work != nullptr)
    *work -= workPerIteration(problem) * effort.iterations;
  else
    model.setMaximumIterations(model.maximumIterations() - model.numberIterations());
  std::optional<Solution> proof = findProof();
  // The dual method gives free columns artificial bounds, which can spoil any of its answers. So
  // can the basis that it leaves, and an infeasibility without a proof gets a fresh start.
  if (!proof) {
    model.primal();
    proof = findProof();
    if (!proof && model.isProvenPrimalInfeasible()) {
      model.allSlackBasis(/*resetSolution=*/true);
      model.primal();
    }
    effort.iterations += model.numberIterations();
  }
  return {.solution = proof ? std::move(*proof) : readAnswer(model, problem), .effort = effort};
}

} // namespace

double Clp::cost(const Structure &structure) { return 2 * simplexCost(structure); }

bool Clp::takesOption(const SolverOption &option) { return ClpOptions().assign(option); }

SolveResult Clp::solve(const Problem &problem, const SolveRequest &request) {
  OptionList list(request);
  list.setTolerance("primalTolerance", request.tolerance);
  list.setTolerance("dualTolerance", request.tolerance);
  list.spend("maxIterations", request.spent.iterations);
  if (list.isSpent())
    return {{Status::Limit}};
  ClpOptions options;
  for (const SolverOption &option : list.list())
    options.assign(option);

  ClpSimplex model;
  load(model, problem, options.primalTolerance);
  model.setDualTolerance(options.dualTolerance);
  model.setMaximumIterations(options.maxIterations);
  model.setPerturbation(options.perturbation);
  model.setLogLevel(request.verbose ? 1 : 0);
  const StopHandler handler(request.shouldStop);
  model.passInEventHandler(&handler);
  if (request.work != nullptr)
    limitWork(model, problem, *request.work);

  SolveResult result;
  if (request.start != nullptr) {
    // What is left to mend may be invisible in the scaled problem.
    model.scaling(0);
    startFrom(model, *request.start);
    result.effort.iterations = model.numberIterations();
    result.solution = readAnswer(model, problem);
  } else {
    if (matrix == problem.matrix && std::ssize(optimum.rows.basis) == problem.numRows())
      setBasis(model, optimum);
    result = solveByDualSimplex(model, problem, request.work);
  }
  if (result.solution.status == Status::Optimal) {
    matrix = problem.matrix;
    optimum = result.solution;
  }
  return result;
}

WarmLp::WarmLp(const Problem &problem, const Solution &start)
    : problem(problem), model(std::make_unique<ClpSimplex>()) {
  load(*model, problem, 1e-9);
  startFrom(*model, start);
}

WarmLp::~WarmLp() = default;

Solution WarmLp::minimize(Index column, double cost, std::int64_t &work) {
  limitWork(*model, problem, work);
  model->setObjectiveCoefficient(column, cost);
  model->primal();
  work -= workPerIteration(problem) * (model->numberIterations() + 5);
  Solution solution{.status = Status::Failed};
  if (model->isProvenOptimal())
    solution = readOptimum(*model, problem);
  else if (model->isProvenDualInfeasible())
    solution.status = Status::Unbounded;
  model->setObjectiveCoefficient(column, 0);
  return solution;
}

} // namespace conepass::detail
