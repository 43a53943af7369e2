#include "conepass/runtime/solvers/csdp.hpp"

#include "conepass/ir/check/check.hpp"
#include "conepass/ir/repair/ray_repair.hpp"
#include "conepass/runtime/builtin/catalog.hpp"
#include "conepass/runtime/pipeline/pass_manager.hpp"
#include "conepass/runtime/solvers/clarabel.hpp"
#include "conepass/runtime/solvers/cost.hpp"
#include "conepass/runtime/solvers/csdp_call.hpp"
#include "conepass/runtime/solvers/options.hpp"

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

  [[nodiscard]] SolveResult solve(const CsdpParameters &parameters,
                                  const SolveRequest &request) const {
    constexpr double briefFlops = 5e9;
    SolveResult result{reduction.verdict.value_or(Solution{})};
    Solution &solution = result.solution;
    if (!reduction.verdict && !hasEmptyConstraint()) {
      const bool isInChild =
          request.shouldStop && (flops() > briefFlops || request.secondsLeft < infinity);
      SdpaPoint point;
      result = runCsdp(form.data(), {parameters, isInChild, request.shouldStop}, point);
      if (solution.status == Status::Failed || solution.status == Status::Limit)
        return result;
      solution = postsolve(equations.problem(), reduction, form.recover(solution.status, point));
    }
    solution = equations.recover(solution);
    if (dual)
      solution = dual->recover(solution);
    return result;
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

bool assignCsdpOption(CsdpParameters &p, const SolverOption &option) {
  const auto fields = std::to_array<OptionField>({{"axtol", &p.axtol},
                                                  {"atytol", &p.atytol},
                                                  {"objtol", &p.objtol},
                                                  {"pinftol", &p.pinftol},
                                                  {"dinftol", &p.dinftol},
                                                  {"maxiter", &p.maxiter},
                                                  {"minstepfrac", &p.minstepfrac},
                                                  {"maxstepfrac", &p.maxstepfrac},
                                                  {"perturbobj", &p.perturbobj},
                                                  {"printlevel", &p.printlevel}});
  return assignOption(fields, option) && option.number() >= 0;
}

/// Nothing if the user's limit is used up.
std::optional<CsdpParameters> parametersFor(const SolveRequest &request, bool perturbsObjective,
                                            std::int64_t spent) {
  OptionList options(request);
  for (const std::string_view name : {"axtol", "atytol", "objtol"})
    options.setTolerance(name, std::min(request.tolerance, 1e-8));
  options.suggest("perturbobj", perturbsObjective);
  options.suggest("printlevel", request.verbose);
  options.spend("maxiter", request.spent.iterations + spent);
  CsdpParameters parameters;
  for (const SolverOption &option : options.list())
    assignCsdpOption(parameters, option);
  return options.isSpent() ? std::nullopt : std::optional(parameters);
}

} // namespace

/// Second-order cones lose digits as matrices, so CSDP comes first only for semidefinite blocks.
double Csdp::cost(const Structure &structure) {
  const Problem &problem = structure.problem;
  if (isLp(problem))
    return infinity;
  return denseInteriorCost(structure) +
         (hasMatrixCone(problem) ? 0 : 2 * Clarabel::cost(structure));
}

bool Csdp::takesOption(const SolverOption &option) {
  CsdpParameters parameters;
  return assignCsdpOption(parameters, option);
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): the concept asks for a member
SolveResult Csdp::solve(const Problem &problem, const SolveRequest &request) {
  const auto routes = planRoutes(problem);
  if (routes.front()->bytes() > physicalMemory())
    return {.cause = fmt::format(
                "CSDP would need {:.0f} GB for this problem, since its linear algebra is dense; "
                "'presolve' writes the reduced problem for another solver",
                routes.front()->bytes() / 1e9)};

  // CSDP's return code says little, so each run is judged by its errors. The driver comes back with
  // a tighter tolerance if need be, and a pass does not.
  const bool isForPass = request.work != nullptr;
  SolveResult best;
  Effort effort;
  double leastError = infinity;
  for (const bool perturbsObjective : {true, false})
    for (const auto &route : routes) {
      if ((!isForPass && perturbsObjective == request.isTight()) ||
          route->bytes() > physicalMemory() || !afford(route->flops(), request.work))
        continue;
      const auto parameters = parametersFor(request, perturbsObjective, effort.iterations);
      SolveResult result =
          parameters ? route->solve(*parameters, request) : SolveResult{{Status::Limit}};
      result.effort = effort += result.effort;
      repairRay(problem, result.solution, slightRepair);
      const CheckReport report =
          check(problem, result.solution, std::max(request.tolerance, conicCheckTolerance));
      if (result.solution.status == Status::Limit || report.proves())
        return result;
      if (best.solution.status == Status::Failed || report.largestError() < leastError) {
        best = std::move(result);
        leastError = report.largestError();
      }
    }
  best.effort = effort;
  return isForPass ? SolveResult() : best;
}

} // namespace conepass::detail
