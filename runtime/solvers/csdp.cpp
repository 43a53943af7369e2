// The back end for CSDP, which takes only independent, nonempty equations over semidefinite blocks.
// A problem can be brought to that form as it is, or through its dual.
#include "conepass/ir/check/check.hpp"
#include "conepass/ir/repair/ray_repair.hpp"
#include "conepass/runtime/builtin/catalog.hpp"
#include "conepass/runtime/pipeline/pass_manager.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/solvers/csdp_call.hpp"

#include <fmt/core.h>
#include <memory>
#include <unistd.h>

namespace conepass::detail {
namespace {

/// A free column that stays is split in two, which leaves the dual without an interior. Eliminating
/// it instead is worth much fill, since CSDP's linear algebra is dense anyway.
constexpr std::string_view preparation = R"(
  fixpoint(trivial-cones, fixed-columns, empty-rows, empty-columns, free-singletons,
           duplicate-columns, aggregate<fill=300>, dependent-equations<effort=2000>))";

/// The number of equations on one side, before any column is eliminated.
double numEquations(const Problem &problem, SdpaSide side) {
  double count = side == SdpaSide::Y ? problem.numRows() : problem.numColumns();
  for (const ConeBlock &cone : side == SdpaSide::Y ? problem.rowCones : problem.columnCones)
    if (cone.isMatrix())
      count += static_cast<double>(packedSize(cone.order) - cone.members.size());
  return count;
}

/// The way from a problem to CSDP's input, and back.
class Route {
public:
  Route(const Problem &problem, SdpaSide side)
      : dual(side == SdpaSide::X ? std::optional<DualProblem>(problem) : std::nullopt),
        equations(dual ? dual->problem() : problem, StandardForm::Kind::WithFreeColumns),
        reduction(runPipeline(equations.problem(), {parsePipeline(preparation, builtinCatalog())})
                      .reduction),
        form(reduction.reduced, SdpaSide::Y) {}

  [[nodiscard]] double flops() const { return reduction.verdict ? 0 : csdpFlops(form.data()); }
  [[nodiscard]] double bytes() const { return reduction.verdict ? 0 : csdpBytes(form.data()); }

  [[nodiscard]] Solution solve(bool perturbObjective, const SolverSettings &settings) const {
    constexpr double briefFlops = 5e9;
    Solution solution = reduction.verdict.value_or(Solution{});
    if (!reduction.verdict && !hasEmptyConstraint()) {
      const auto [status, point, iterations] = runCsdp(
          form.data(), {.tolerance = std::min(settings.tolerance, 1e-8),
                        .perturbObjective = perturbObjective,
                        .inChildProcess = settings.shouldStop &&
                                          (flops() > briefFlops || settings.secondsLeft < infinity),
                        .shouldStop = settings.shouldStop});
      settings.countIterations(iterations);
      if (status == Status::Failed || status == Status::Limit)
        return {status};
      solution = postsolve(equations.problem(), reduction, form.recover(status, point));
    }
    solution = equations.recover(solution);
    return dual ? dual->recover(solution) : solution;
  }

private:
  /// One can be left if presolve stopped at a verdict that it could not prove.
  [[nodiscard]] bool hasEmptyConstraint() const {
    std::vector<bool> used(form.data().costs.size() + 1);
    used[0] = true;
    for (const SdpaData::Entry &entry : form.data().entries)
      used[entry.matrix] = true;
    return std::ranges::count(used, false) > 0;
  }

  std::optional<DualProblem> dual;
  StandardForm equations;
  Reduction reduction;
  SdpaForm form;
};

double physicalMemory() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

bool afford(double flops, std::int64_t *work) {
  if (work == nullptr)
    return true;
  const bool enough = flops <= flopsPerWork * static_cast<double>(*work);
  *work -= enough ? static_cast<std::int64_t>(flops / flopsPerWork) : 0;
  return enough;
}

/// The sides worth trying, the cheaper first.
std::vector<std::unique_ptr<Route>> planRoutes(const Problem &problem) {
  const double fewest =
      std::min(numEquations(problem, SdpaSide::Y), numEquations(problem, SdpaSide::X));
  std::vector<std::unique_ptr<Route>> routes;
  for (const SdpaSide side : {SdpaSide::Y, SdpaSide::X})
    if (numEquations(problem, side) <= 2 * fewest + 100)
      routes.push_back(std::make_unique<Route>(problem, side));
  std::ranges::stable_sort(routes, {}, [](const auto &route) { return route->flops(); });
  return routes;
}

} // namespace

Solution solveWithCsdp(const Problem &problem, const SolverSettings &settings) {
  const auto routes = planRoutes(problem);
  if (routes.front()->bytes() > physicalMemory()) {
    settings.note(fmt::format(
        "CSDP would need {:.0f} GB for this problem, since its linear algebra is dense; "
        "'presolve' writes the reduced problem for another solver",
        routes.front()->bytes() / 1e9));
    return {};
  }

  // CSDP's return code says little, so each run is judged by its errors. The driver comes back with
  // a tighter tolerance if need be, and a pass does not.
  const bool isForPass = settings.work != nullptr;
  Solution best;
  double leastError = infinity;
  for (const bool perturbObjective : {true, false})
    for (const auto &route : routes) {
      if ((!isForPass && perturbObjective != (settings.tolerance >= usualTolerance)) ||
          route->bytes() > physicalMemory() || !afford(route->flops(), settings.work))
        continue;
      Solution solution = route->solve(perturbObjective, settings);
      repairRay(problem, solution, slightRepair);
      const CheckReport report =
          check(problem, solution, std::max(settings.tolerance, conicCheckTolerance));
      if (solution.status == Status::Limit || report.proves())
        return solution;
      if (best.status == Status::Failed || report.largestError() < leastError) {
        best = std::move(solution);
        leastError = report.largestError();
      }
    }
  return isForPass ? Solution{} : best;
}

} // namespace conepass::detail
