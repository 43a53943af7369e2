// The back end for HiGHS, through its C interface, which is the stable one.
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/solvers/slack_form.hpp"

#include <algorithm>
#include <array>
#include <interfaces/highs_c_api.h>
#include <memory>

namespace conepass::detail {
namespace {

static_assert(std::same_as<HighsInt, Index>, "HiGHS must be built with 32-bit indices");

const std::array<HighsInt, 4> highsStatuses{kHighsBasisStatusBasic, kHighsBasisStatusLower,
                                            kHighsBasisStatusUpper, kHighsBasisStatusZero};

std::vector<HighsInt> toHighs(const std::vector<BasisStatus> &basis) {
  std::vector<HighsInt> result(basis.size());
  std::ranges::transform(basis, result.begin(), [](BasisStatus status) {
    return highsStatuses.at(static_cast<std::size_t>(status));
  });
  return result;
}

std::vector<BasisStatus> fromHighs(const std::vector<HighsInt> &basis) {
  std::vector<BasisStatus> result(basis.size());
  std::ranges::transform(basis, result.begin(), [](HighsInt status) {
    const auto *last = highsStatuses.end() - 1;
    return static_cast<BasisStatus>(std::find(highsStatuses.begin(), last, status) -
                                    highsStatuses.begin());
  });
  return result;
}

class HighsRun {
public:
  HighsRun(const Problem &problem, const SolverSettings &settings)
      : problem(problem), settings(settings) {}

  Solution solve() {
    configure();
    if (!load())
      return {};
    if (settings.start != nullptr && !problem.hasIntegers() && !problem.isQuadratic())
      startFrom(*settings.start);
    Highs_run(highs());

    HighsInt iterations = 0;
    Highs_getIntInfoValue(highs(), "simplex_iteration_count", &iterations);
    settings.countIterations(iterations);

    const HighsInt status = Highs_getModelStatus(highs());
    if (status == kHighsModelStatusOptimal)
      return point(Status::Optimal);
    if (status == kHighsModelStatusInfeasible)
      return {.status = Status::Infeasible,
              .rows = {.ray = ray(Highs_getDualRay, problem.numRows())}};
    if (status == kHighsModelStatusUnbounded || status == kHighsModelStatusUnboundedOrInfeasible)
      return {.status = Status::InfeasibleOrUnbounded,
              .columns = {.ray = ray(Highs_getPrimalRay, problem.numColumns())}};
    if (status != kHighsModelStatusInterrupt && status != kHighsModelStatusTimeLimit)
      return {};
    HighsInt primal = kHighsSolutionStatusNone;
    Highs_getIntInfoValue(highs(), "primal_solution_status", &primal);
    return primal == kHighsSolutionStatusFeasible ? point(Status::Limit) : Solution{Status::Limit};
  }

private:
  [[nodiscard]] void *highs() const { return instance.get(); }

  void configure() {
    Highs_setBoolOptionValue(highs(), "output_flag", 0);
    Highs_setStringOptionValue(highs(), "presolve", problem.hasIntegers() && settings.presolves ? "on" : "off");
    Highs_setDoubleOptionValue(highs(), "primal_feasibility_tolerance", settings.tolerance);
    Highs_setDoubleOptionValue(highs(), "dual_feasibility_tolerance", settings.tolerance);
    Highs_setDoubleOptionValue(highs(), "mip_feasibility_tolerance", settings.tolerance);
    // A relative gap would depend on the objective's constant, and the costs are scaled near 1.
    Highs_setDoubleOptionValue(highs(), "mip_rel_gap", 0);
    Highs_setDoubleOptionValue(highs(), "mip_abs_gap", 1e-7);
    Highs_setDoubleOptionValue(highs(), "small_matrix_value", highsRange.leastEntry);
    // The usual 1e-7 pulls a fit with large coefficients far from its optimum.
    Highs_setDoubleOptionValue(highs(), "qp_regularization_value", 1e-13);
    // Its active-set method for QPs can cycle, and asks no callback.
    Highs_setIntOptionValue(highs(), "qp_iteration_limit",
                            1000 + 10 * (problem.numRows() + problem.numColumns()));
    // Its simplex method can go on for ever if the tolerance is below the noise in its numbers.
    if (settings.tolerance < usualTolerance && !problem.hasIntegers())
      Highs_setIntOptionValue(highs(), "simplex_iteration_limit",
                              10'000 + 20 * (problem.numRows() + problem.numColumns()));
    // Its presolve asks no callback.
    Highs_setDoubleOptionValue(highs(), "time_limit", std::max(settings.secondsLeft, 0.0));
    if (!settings.shouldStop)
      return;
    Highs_setCallback(
        highs(),
        [](int, const char *, const HighsCallbackDataOut *, HighsCallbackDataIn *in, void *self) {
          in->user_interrupt = static_cast<HighsRun *>(self)->settings.shouldStop() ? 1 : 0;
        },
        this);
    for (const HighsInt kind :
         {kHighsCallbackSimplexInterrupt, kHighsCallbackIpmInterrupt, kHighsCallbackMipInterrupt})
      Highs_startCallback(highs(), kind);
  }

  bool load() {
    const std::vector<HighsInt> integrality(problem.integer.begin(), problem.integer.end());
    return Highs_passMip(highs(), problem.numColumns(), problem.numRows(), problem.numNonzeros(),
                         kHighsMatrixFormatColwise, static_cast<HighsInt>(problem.sense),
                         /*offset=*/0, problem.cost.data(), problem.columnLower.data(),
                         problem.columnUpper.data(), problem.rowLower.data(),
                         problem.rowUpper.data(), problem.matrix.start.data(),
                         problem.matrix.index.data(), problem.matrix.value.data(),
                         problem.hasIntegers() ? integrality.data() : nullptr) !=
               kHighsStatusError &&
           (!problem.isQuadratic() || loadQuadratic());
  }

  bool loadQuadratic() {
    const SparseMatrix &q = problem.quadratic;
    return Highs_passHessian(highs(), problem.numColumns(), static_cast<HighsInt>(q.value.size()),
                             kHighsHessianFormatSquare, q.start.data(), q.index.data(),
                             q.value.data()) != kHighsStatusError;
  }

  void startFrom(const Solution &start) {
    if (!start.columns.basis.empty())
      setBasis(start);
    else if (const std::optional<Solution> vertex = crossOver(start))
      setBasis(*vertex);
    else
      Highs_setSolution(highs(), start.columns.value.data(), nullptr, nullptr, nullptr);
  }

  void setBasis(const Solution &start) {
    Highs_setBasis(highs(), toHighs(start.columns.basis).data(), toHighs(start.rows.basis).data());
  }

  /// HiGHS's crossover takes only equations, and a point that is exactly complementary.
  [[nodiscard]] std::optional<Solution> crossOver(const Solution &start) const {
    if (std::ssize(start.rows.dual) != problem.numRows())
      return std::nullopt;
    const SlackForm form(problem, start);
    HighsRun run(form.equations, settings);
    run.configure();
    // Crossover needs this thread's scheduler, which only a run starts. The model is still empty.
    Highs_run(run.highs());
    if (!run.load() ||
        Highs_crossover(run.highs(), form.equations.numColumns(), problem.numRows(), form.x.data(),
                        form.z.data(), form.y.data()) == kHighsStatusError)
      return std::nullopt;
    return form.basisOfOriginal(run.point(Status::Optimal));
  }

  [[nodiscard]] Solution point(Status status) const {
    Solution solution{.status = status};
    SolutionPart &columns = solution.columns;
    SolutionPart &rows = solution.rows;
    columns.value.resize(problem.numColumns());
    Highs_getSolution(highs(), columns.value.data(), nullptr, nullptr, nullptr);
    rows.value = problem.multiply(columns.value);
    solution.objective = problem.objectiveAt(columns.value);
    if (status != Status::Optimal || problem.hasIntegers())
      return solution;

    columns.dual.resize(problem.numColumns());
    rows.dual.resize(problem.numRows());
    Highs_getSolution(highs(), nullptr, columns.dual.data(), nullptr, rows.dual.data());
    if (problem.isQuadratic())
      return solution;
    std::vector<HighsInt> columnBasis(problem.numColumns());
    std::vector<HighsInt> rowBasis(problem.numRows());
    Highs_getBasis(highs(), columnBasis.data(), rowBasis.data());
    columns.basis = fromHighs(columnBasis);
    rows.basis = fromHighs(rowBasis);
    return solution;
  }

  std::vector<double> ray(auto get, Index size) const {
    std::vector<double> values(size);
    HighsInt found = 0;
    if (!problem.hasIntegers())
      get(highs(), &found, values.data());
    return found != 0 ? values : std::vector<double>();
  }

  const Problem &problem;
  const SolverSettings &settings;
  std::unique_ptr<void, void (*)(void *)> instance{Highs_create(), Highs_destroy};
};

} // namespace

Solution solveWithHighs(const Problem &problem, const SolverSettings &settings) {
  return HighsRun(problem, settings).solve();
}

} // namespace conepass::detail
