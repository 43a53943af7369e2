#include "conepass/ir/check/check.hpp"

#include "conepass/ir/check/dual_check.hpp"
#include "conepass/ir/check/ray.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

constexpr std::string_view missing = "it is missing from the solution";

void reject(CheckReport &report, std::string_view kind, std::string why) {
  report.findings.push_back({kind, infinity, std::move(why)});
}

void checkPoint(const Problem &problem, const Solution &solution, double addedConstant,
                CheckReport &report) {
  if (std::ssize(solution.columns.value) != problem.numColumns())
    return reject(report, "primal point", std::string(missing));
  const Variables variables(problem);
  const PointCheck point(variables, solution);
  point.addFindings(report);
  if (solution.status == Status::Unbounded)
    return;

  const double objective = problem.objectiveAt(solution.columns.value);
  const double scale = point.objectiveScale(addedConstant);
  report.optimum[Side::Upper * sign(problem.sense)] = objective;
  if (solution.objective) {
    // A file may hold only a dozen digits of each number.
    constexpr double fileRounding = 1e-11;
    double terms = std::abs(problem.offset);
    for (const Index j : problem.columns())
      terms += std::abs(problem.cost[j] * point.value(j));
    const double error = std::abs(*solution.objective - objective);
    report.findings.push_back({"objective", error <= fileRounding * terms ? 0 : error / scale});
  }
  if (solution.status == Status::Limit)
    return;
  if (problem.hasIntegers())
    report.unverified = "optimality, which has no certificate with integer columns";
  else if (hasDuals(problem, solution))
    checkDuals(variables, solution, point, scale, report);
  else if (problem.hasCones())
    report.unverified = "optimality, which has no certificate without duals";
  else
    reject(report, "dual solution", std::string(missing));
}

void checkRay(const Problem &problem, const Solution &claim, CheckReport &report) {
  const bool isFarkas = claim.status == Status::Infeasible;
  const std::string_view kind = isFarkas ? "Farkas ray" : "improving ray";
  if (!hasRay(problem, claim))
    return reject(report, kind, std::string(missing));

  const RayConditions conditions(problem, raySideOf(claim.status));
  const Sums sums = conditions.extend(partWithRay(claim).ray);
  const Finding miss = conditions.worstMiss(sums, partWithRay(claim));
  report.findings.push_back(miss);
  if (!conditions.gains(sums))
    reject(report, kind,
           isFarkas ? "it proves no contradiction" : "it does not improve the objective");
  else if (!(miss.error <= rayTolerance))
    reject(report, kind,
           fmt::format("it misses {} by more than rounding ({:.1e})", miss.where, miss.error));
}

void checkInfeasibility(const Problem &problem, const Solution &claim, CheckReport &report) {
  if (hasCrossedBounds(problem))
    report.findings.push_back({"crossed bounds"});
  else if (claim.rows.ray.empty() && problem.hasIntegers())
    report.unverified = "a proof that rests on integrality, which has no ray";
  else if (claim.rows.ray.empty() && problem.hasCones())
    report.unverified = "a proof that rests on a face of a cone, which has no ray";
  else
    checkRay(problem, claim, report);
}

} // namespace

bool hasCrossedBounds(const Problem &problem) {
  return !std::ranges::equal(problem.columnLower, problem.columnUpper, std::less_equal{}) ||
         !std::ranges::equal(problem.rowLower, problem.rowUpper, std::less_equal{});
}

CheckReport measure(const Problem &problem, const Solution &solution, double addedConstant) {
  CheckReport report{.boundSide = Side::Lower * sign(problem.sense)};
  const Status status = solution.status;
  if (status == Status::Limit || status == Status::Failed)
    reject(report, "status", fmt::format("'{}' is not an answer", toString(status)));
  if (status == Status::Optimal || status == Status::Unbounded || status == Status::Limit)
    checkPoint(problem, solution, addedConstant, report);
  if (status == Status::Infeasible)
    checkInfeasibility(problem, solution, report);
  else if (needsRay(status))
    checkRay(problem, solution, report);
  return report;
}

CheckReport check(const Problem &problem, const Solution &solution, double tolerance,
                  double addedConstant) {
  CheckReport report = measure(problem, solution, addedConstant);
  report.tolerance = tolerance > 0 ? tolerance : checkToleranceFor(problem);
  return report;
}

} // namespace conepass::detail
