// The duals of an integer model, and the ranges over which duals hold.
#include "conepass/ir/check/check.hpp"
#include "conepass/runtime/diagnosis.hpp"
#include "conepass/runtime/diagnosis/basis_ranges.hpp"
#include "conepass/runtime/diagnosis/inquiry.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include <fmt/core.h>

namespace conepass {
namespace {

using namespace detail;

Problem withIntegersAt(Problem problem, const Solution &point) {
  if (std::ssize(point.columns.value) != problem.numColumns())
    throw Error("prices and ranges need a point, with a value for each column");
  for (const ConeBlock &cone : problem.columnCones)
    for (const ConeMember &member : cone.members)
      if (problem.integer[member.index] != 0)
        throw Error(fmt::format(
            "there are no prices: the integer column '{}' lies in a cone, where it cannot be fixed",
            problem.columnNames[member.index]));
  for (const Index j : problem.columns())
    if (std::exchange(problem.integer[j], 0) != 0)
      problem.columnLower[j] = problem.columnUpper[j] = std::round(point.columns.value[j]) + 0.0;
  return problem;
}

Solution optimumOf(const Problem &fixed, const Inquiry &inquiry) {
  Answer answer = inquiry.solve(fixed, inquiry.limits(), /*basis=*/isLp(fixed));
  if (answer.solution.status != Status::Optimal || !hasDuals(fixed, answer.solution))
    throw Error(fmt::format("there are no prices: with its integers fixed, the model {}",
                            answer.solution.status == Status::Optimal ? "has no duals"
                            : answer.cause.empty()
                                ? fmt::format("is {}", toString(answer.solution.status))
                                : "has no answer: " + answer.cause));
  for (const Index j : fixed.columns())
    if (fixed.columnBounds(j).isPoint())
      answer.solution.columns.value[j] = fixed.columnLower[j];
  return std::move(answer.solution);
}

} // namespace

Solution findPrices(const Presolver &presolver, const Solution &point,
                    const SolveSettings &settings) {
  const Problem &problem = presolver.original();
  if (!problem.hasIntegers() && hasDuals(problem, point))
    return point;
  Solution priced = optimumOf(withIntegersAt(problem, point), {presolver, settings});
  // That basis is one of another problem.
  priced.columns.basis = priced.rows.basis = {};
  priced.status = point.status;
  return priced;
}

Ranging findRanges(const Presolver &presolver, const Solution &optimum,
                   const SolveSettings &settings) {
  const Problem &problem = presolver.original();
  if (problem.hasCones() || problem.isQuadratic())
    throw Error("only a linear model has ranges");
  const Inquiry inquiry(presolver, settings);
  const Problem lp = withIntegersAt(problem, optimum);
  Ranging ranging{optimum};
  Solution &vertex = ranging.vertex;
  const auto hasBasis = [&] {
    return std::ssize(vertex.columns.basis) == lp.numColumns() &&
           std::ssize(vertex.rows.basis) == lp.numRows() && check(lp, vertex).proves();
  };
  if (!problem.hasIntegers() && !hasBasis())
    vertex = solveCertified(solvers().front(), lp,
                            {.start = &optimum, .shouldStop = [&] { return inquiry.isStopped(); }})
                 .solution;
  if (problem.hasIntegers() || !hasBasis())
    vertex = optimumOf(lp, inquiry);
  if (!rangeBasis(lp, ranging, [&] { return inquiry.isStopped(); }))
    throw Error("there are no ranges: the work was stopped");
  if (problem.hasIntegers()) {
    vertex.columns.basis = vertex.rows.basis = {};
    vertex.status = optimum.status;
  }
  return ranging;
}

} // namespace conepass
