#include "conepass/runtime/solvers/solver.hpp"

#include "conepass/ir/support/error.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace conepass::detail {

std::span<const Solver> solvers() {
  static constexpr std::array all{
#ifdef CONEPASS_HAS_HIGHS
      Solver{"highs", true, solveWithHighs},
#endif
      Solver{"clp", false, solveWithClp}};
  return all;
}

const Solver &chooseSolver(std::string_view name, const Problem &problem) {
  const auto chosen =
      name.empty() ? solvers().begin() : std::ranges::find(solvers(), name, &Solver::name);
  if (chosen == solvers().end()) {
    std::string known;
    for (const Solver &solver : solvers())
      known += fmt::format("{}{}", known.empty() ? "" : ", ", solver.name);
    throw Error(fmt::format("this build has no solver '{}'; it has {}", name, known));
  }
  if (problem.hasCones())
    throw Error("the problem has cones, and this build has no conic solver; 'presolve' can still "
                "reduce it and write it out");
  if (problem.hasIntegers() && !chosen->takesIntegers)
    throw Error(fmt::format("the problem has integer columns, which {} cannot solve: they need "
                            "HiGHS{}; --relax drops the integrality",
                            chosen->name,
                            solvers().front().takesIntegers
                                ? " (--solver highs)"
                                : ", and this build was made without it"));
  return *chosen;
}

} // namespace conepass::detail
