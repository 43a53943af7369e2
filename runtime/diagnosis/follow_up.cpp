#include "conepass/runtime/diagnosis/follow_up.hpp"

#include "conepass/runtime/diagnosis.hpp"
#include "conepass/runtime/diagnosis/elastic.hpp"

#include <fmt/core.h>

namespace conepass::detail {

void FollowUp::verify(const Problem &problem) const {
  if (ranging && (problem.hasCones() || problem.isQuadratic()))
    throw Error("ranging is for linear models, and this one has cones or a quadratic objective");
  if (ranging && problem.hasIntegers() && !prices)
    throw Error(
        "an integer model has no ranges; ask for prices too, to get those of the LP that is "
        "left when the integers are fixed");
  if (!elasticRows)
    return;
  if (ranging || prices)
    throw Error("an elastic solve gives neither ranges nor prices");
  for (const Index i : *elasticRows)
    if (i < 0 || i >= problem.numRows())
      throw Error(fmt::format("row {} cannot give: there is none", i));
}

Sensitivity FollowUp::apply(const Presolver &presolver, const SolveSettings &settings,
                            Answer &answer, const WarningHandler &warn) const {
  SolveSettings rest = settings;
  rest.timeLimit -= answer.seconds;
  if (elasticRows)
    return {.violations = relaxIfInfeasible({presolver, rest}, *elasticRows, answer)};
  const bool isAtLimit = answer.solution.status == Status::Limit;
  if (!(ranging || prices) || !hasFeasiblePoint(answer.report) ||
      !(answer.solution.status == Status::Optimal ||
        (isAtLimit && presolver.original().hasIntegers())))
    return {};
  // The best point at a limit has prices too.
  if (isAtLimit)
    rest = {};
  try {
    Ranging found = ranging ? findRanges(presolver, answer.solution, rest)
                            : Ranging{findPrices(presolver, answer.solution, rest)};
    answer.solution = std::move(found.vertex);
    return {std::move(found.costs), std::move(found.sides)};
  } catch (const Error &error) {
    if (warn)
      warn(error.what());
    return {};
  }
}

} // namespace conepass::detail
