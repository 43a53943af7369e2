#include "conepass/runtime/driver/checked_postsolve.hpp"

#include "conepass/ir/check/ray.hpp"
#include "conepass/ir/cones/completion.hpp"
#include "conepass/ir/repair/optimum_repair.hpp"
#include "conepass/ir/repair/ray_repair.hpp"
#include "conepass/ir/transforms/faces.hpp"
#include "conepass/ir/transforms/folding.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"

namespace conepass::detail {
namespace {

/// The duals at a limit are as good as the point, so they come back too.
Solution postsolveAnyPoint(const Problem &original, const Reduction &reduction, Solution reduced) {
  const Status status = reduced.status;
  if (status == Status::Limit && !reduced.columns.value.empty()) {
    reduced.status = Status::Optimal;
    reduced.columns.basis = reduced.rows.basis = {};
  }
  Solution solution = postsolve(original, reduction, reduced, MatrixForm::ByCliques);
  solution.status = status;
  return solution;
}

/// An optimum that comes back through a fold or a face has no basis.
bool owesBasis(const Problem &original, const Reduction &reduction, const Solution &reduced,
               const Solution &solution) {
  return reduction.keepsBasis && solution.status == Status::Optimal &&
         solution.columns.basis.empty() && hasDuals(original, solution) && !original.hasCones() &&
         !original.isQuadratic() &&
         (!reduced.columns.basis.empty() || reduction.log.contains<Fold>() ||
          restrictsFaces(reduction));
}

bool lacksCertificate(const Problem &original, const Solution &solution) {
  return solution.status == Status::Optimal
             ? !hasDuals(original, solution)
             : solution.status == Status::Infeasible && solution.rows.ray.empty();
}

void dropCertificate(Solution &solution) {
  solution.columns.dual.clear();
  solution.rows = {.value = std::move(solution.rows.value)};
}

/// Across a face, a certificate may have no counterpart in the original. The proof is then a chain:
/// the certificate of each face, which the rewriter has verified, and that of the problem on the
/// last.
CheckReport checkChain(const Problem &original, const Solution &solution, CheckReport onLastFace,
                       const CheckOptions &options) {
  CheckReport report = check(original, solution, onLastFace.tolerance, options.addedConstant);
  for (Finding &finding : onLastFace.findings)
    if (std::ranges::count(report.findings, finding.kind, &Finding::kind) == 0)
      report.findings.push_back(std::move(finding));
  report.unverified = onLastFace.unverified;
  report.gap = onLastFace.gap;
  report.optimum = onLastFace.optimum;
  return report;
}

CheckedAnswer postsolveOnce(const Problem &original, const Reduction &reduction,
                            const Solution &reduced, const CheckOptions &options,
                            const Solver &simplex, const std::function<bool()> &shouldStop) {
  constexpr double roundingRepair = 1e-9;
  Solution solution = postsolveAnyPoint(original, reduction, reduced);
  if (owesBasis(original, reduction, reduced, solution))
    solution =
        solveCertified(simplex, original, {.start = &solution, .shouldStop = shouldStop}).solution;
  repairRay(original, solution, options.repairs ? infinity : roundingRepair);

  CheckReport report = check(original, solution, options.tolerance, options.addedConstant);
  const bool isInfeasible = solution.status == Status::Infeasible;
  if (isInfeasible && original.hasIntegers() && !report.passes()) {
    // No ray crosses a rounded bound.
    dropCertificate(solution);
    report = check(original, solution, options.tolerance);
  } else if (original.hasCones() && !original.hasIntegers() && !report.proves() &&
             (isInfeasible || solution.status == Status::Optimal) &&
             (lacksCertificate(original, solution) || restrictsFaces(reduction))) {
    CheckReport onLastFace =
        check(reduction.reduced, reduced, report.tolerance, options.addedConstant);
    if (onLastFace.passes() || lacksCertificate(original, solution)) {
      dropCertificate(solution);
      report = checkChain(original, solution, std::move(onLastFace), options);
    }
  }
  return {std::move(solution), std::move(report)};
}

} // namespace

bool restrictsFaces(const Reduction &reduction) { return reduction.log.contains<RaiseDual>(); }

CheckedAnswer postsolveAndCheck(const Problem &original, const Reduction &reduction,
                                const Solution &reduced, const CheckOptions &options,
                                const Solver &simplex, const std::function<bool()> &shouldStop) {
  CheckedAnswer answer = postsolveOnce(original, reduction, reduced, options, simplex, shouldStop);
  for (const auto repair : {moveToOrigin, rescaleDuals, restateReducedCosts}) {
    if (answer.report.passes() || !options.repairs || !isOptimalPoint(reduced))
      break;
    if (Solution repaired = reduced; repair(reduction.reduced, repaired))
      if (CheckedAnswer other =
              postsolveOnce(original, reduction, repaired, options, simplex, shouldStop);
          other.report.largestError() < answer.report.largestError())
        answer = std::move(other);
  }
  if (options.repairs && answer.report.passes() && answer.solution.columns.basis.empty())
    if (std::optional<Solution> tidy = withoutIdleMultipliers(original, answer.solution))
      if (CheckReport report = check(original, *tidy, options.tolerance, options.addedConstant);
          report.passes())
        answer = {std::move(*tidy), std::move(report)};
  return answer;
}

bool isIllConditioned(const Problem &problem, const Solution &solution, double tolerance) {
  const std::optional<std::vector<double>> step = stepToFitFreeColumns(problem, solution);
  const auto largest = [](const std::vector<double> &values) {
    return std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); }));
  };
  return step &&
         largest(*step) > tolerance + std::sqrt(tolerance) * largest(solution.rows.dual) / 10;
}

void distrustDuals(CheckReport &report) {
  report.unverified = "optimality, since the free columns are nearly parallel";
  report.optimum[report.boundSide] = direction(report.boundSide) * infinity;
  report.gap = 0;
}

CheckReport checkForeign(const Problem &problem, Solution solution, double tolerance) {
  repairRay(problem, solution, slightRepair);
  CheckReport report = check(problem, solution, tolerance);
  if (report.proves() && isOptimalPoint(solution) &&
      isIllConditioned(problem, solution, report.tolerance))
    distrustDuals(report);
  return report;
}

CheckedAnswer restore(const Problem &problem, const Reduction &reduction, Solution reduced) {
  const Problem &small = reduction.reduced;
  const Status claimed = reduced.status;
  // A solver's answer can only sharpen an improving ray that presolve found.
  if (reduction.verdict && (reduction.verdict->status == Status::Infeasible || !needsRay(claimed)))
    return {*reduction.verdict, check(problem, *reduction.verdict)};

  repairRay(small, reduced, slightRepair);
  if (needsRay(claimed) && !small.hasCones() && !check(small, reduced).proves()) {
    std::vector<double> point = std::move(reduced.columns.value);
    reduced = certify(solvers().front(), small, {.status = claimed}, {});
    const Solution unbounded{.status = Status::Unbounded,
                             .columns = {.value = std::move(point), .ray = reduced.columns.ray}};
    if (check(small, unbounded).passes())
      reduced = unbounded;
  }
  // Its point comes back as it is.
  CheckedAnswer answer = postsolveOnce(problem, reduction, reduced, {}, solvers().front(), {});
  // A barely infeasible problem can have a ray that holds to rounding error in one form only.
  if (claimed == Status::Infeasible && !answer.report.passes() && !problem.hasCones()) {
    Solution proof = certify(solvers().front(), problem, {.status = claimed}, {});
    if (CheckReport report = check(problem, proof); report.proves())
      answer = {std::move(proof), std::move(report)};
  }
  formFullMatrices(answer.solution, problem.sense);
  return answer;
}

} // namespace conepass::detail
