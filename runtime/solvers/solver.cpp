#include "conepass/runtime/solvers/solver.hpp"

#include "conepass/ir/conic/standard_form.hpp"
#include "conepass/ir/support/error.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace conepass::detail {

std::span<const Solver> solvers() {
  static constexpr std::array all{
#ifdef CONEPASS_HAS_HIGHS
      Solver{"highs", true, false, solveWithHighs},
#endif
      Solver{"clp", false, false, solveWithClp}, Solver{"csdp", false, true, solveWithCsdp}};
  return all;
}

const Solver &chooseSolver(std::string_view name, const Problem &problem) {
  const auto chosen = std::ranges::find_if(solvers(), [&](const Solver &solver) {
    return name.empty() ? solver.takesCones || !problem.hasCones() : solver.name == name;
  });
  if (chosen == solvers().end()) {
    std::string known;
    for (const Solver &solver : solvers())
      known += fmt::format("{}{}", known.empty() ? "" : ", ", solver.name);
    throw Error(fmt::format("this build has no solver '{}'; it has {}", name, known));
  }
  const auto lacking = [](std::string_view what) {
    return Error(fmt::format("the problem has {}, which no back end solves; 'presolve' still "
                             "reduces it and writes it out",
                             what));
  };
  if (!hasOnlySymmetricCones(problem))
    throw lacking("exponential or power cones");
  if (problem.hasCones() && problem.hasIntegers())
    throw lacking("integer columns beside cones (--relax drops the integrality)");
  if (problem.hasCones() && !chosen->takesCones)
    throw Error(fmt::format("the problem has cones, which {} cannot solve; use --solver csdp",
                            chosen->name));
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
