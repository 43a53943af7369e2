#include "conepass/runtime/solvers/choice.hpp"

#include "conepass/ir/conic/standard_form.hpp"
#include "conepass/ir/support/error.hpp"
#include "conepass/runtime/solvers/clarabel.hpp"
#include "conepass/runtime/solvers/clp.hpp"
#include "conepass/runtime/solvers/cost.hpp"
#include "conepass/runtime/solvers/csdp.hpp"
#include "conepass/runtime/solvers/highs_library.hpp"
#include "conepass/runtime/solvers/piqp.hpp"
#include "conepass/runtime/solvers/scip.hpp"
#include "conepass/runtime/solvers/scs.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace conepass::detail {

std::span<const Solver> solvers() {
  static const std::array all{
#ifdef CONEPASS_HAS_HIGHS
      Solver::of<LinkedHighs>(),
      Solver::of<InteriorHighs<LinkedHighs>>(),
#endif
      Solver::of<Clp>(),
#ifdef CONEPASS_HAS_PIQP
      Solver::of<Piqp>(),
#endif
      Solver::of<ClarabelProcess>(),
#ifdef CONEPASS_HAS_SCS
      Solver::of<LinkedScs>(),
#endif
      Solver::of<Scip>(),
      Solver::of<Csdp>()};
  return all;
}

namespace {

/// An added back end stands in for a built-in one of its name.
std::vector<const Solver *> allSolvers(std::span<const Solver> added) {
  std::vector<const Solver *> all;
  for (const Solver &solver : solvers())
    if (std::ranges::count(added, solver.name, &Solver::name) == 0)
      all.push_back(&solver);
  for (const Solver &solver : added)
    all.push_back(&solver);
  return all;
}

/// Those that do not take the problem come last.
std::vector<const Solver *> byCost(const Structure &structure, std::span<const Solver> added) {
  std::vector<const Solver *> all = allSolvers(added);
  const auto others = std::ranges::stable_partition(
      all, [&](const Solver *solver) { return solver->takes(structure.problem); });
  std::ranges::stable_sort(all.begin(), others.begin(), {},
                           [&](const Solver *solver) { return solver->cost(structure); });
  return all;
}

const Solver &findSolver(std::string_view name, std::span<const Solver> added) {
  std::string known;
  for (const Solver *solver : allSolvers(added)) {
    if (solver->name == name)
      return *solver;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", solver->name);
  }
  throw Error(fmt::format("this build has no solver '{}'; it has {}", name, known));
}

/// The first option that `solver` does not take, or null.
const SolverOption *findRefused(const Solver &solver, std::span<const SolverOption> options) {
  const auto found = std::ranges::find_if_not(options, solver.takesOption);
  return found == options.end() ? nullptr : &*found;
}

[[noreturn]] void refuseOption(std::string_view who, const SolverOption &option) {
  throw Error(fmt::format("{} option '{}', or none that takes the value '{}'", who, option.name,
                          option.value));
}

/// Those of `candidates` that take `problem` and all the `options`.
std::vector<const Solver *> keepTakers(std::vector<const Solver *> candidates,
                                       const Problem &problem,
                                       std::span<const SolverOption> options) {
  std::erase_if(candidates, [&](const Solver *solver) {
    return !solver->takes(problem) && (solver->givesDuals || problem.hasIntegers());
  });
  for (const SolverOption &option : options)
    if (std::ranges::none_of(candidates, [&](const Solver *s) { return s->takesOption(option); }))
      refuseOption("the solvers for this problem have no", option);
  std::erase_if(candidates, [&](const Solver *solver) { return findRefused(*solver, options); });
  if (candidates.empty())
    throw Error("the options belong to different solvers; name one with --solver");
  return candidates;
}

void requireTaker(const Solver &chosen, const Problem &problem) {
  if (problem.hasIntegers() && !Scip::info.takes(problem))
    throw Error(
        fmt::format("no back end solves integer columns beside {}; --relax drops the "
                    "integrality, and 'presolve' still reduces the problem and writes it out",
                    hasMatrixCone(problem) ? "a semidefinite matrix"
                                           : "exp, log, entropy or a fractional power"));
  if (problem.hasIntegers() && chosen.takesIntegers && !chosen.takes(problem))
    throw Error(fmt::format(
        "{} cannot solve integer columns beside squares or norms; use --solver scip", chosen.name));
  if (!hasOnlySymmetricCones(problem) && !chosen.takesAllCones)
    throw Error(fmt::format("the problem has exponential or power cones, which {} cannot solve; "
                            "use --solver clarabel or scs",
                            chosen.name));
  if (problem.hasCones() && !chosen.takesCones)
    throw Error(fmt::format(
        "the problem has cones, which {} cannot solve; use --solver csdp, clarabel or scs",
        chosen.name));
  if (problem.hasIntegers() && !chosen.takesIntegers)
    throw Error(
        fmt::format("the problem has integer columns, which {} cannot solve: they need HiGHS "
                    "or SCIP (--solver highs or scip); --relax drops the integrality",
                    chosen.name));
  if (!chosen.takes(problem))
    throw Error(
        fmt::format("the problem has a quadratic objective, which {} cannot solve", chosen.name));
}

} // namespace

const Solver &chooseSolver(std::string_view name, const Problem &problem,
                           std::span<const Solver> added) {
  return *chooseSolvers(name, problem, added).front();
}

Target targetOf(std::string_view solver, std::span<const Solver> added) {
  for (const std::span<const Solver> known : {added, solvers()})
    if (const auto named = std::ranges::find(known, solver, &Solver::name); named != known.end())
      switch (named->method) {
      case Method::Simplex:
        return Target::Simplex;
      case Method::Interior:
        return named->takesAllCones ? Target::SparseInterior
               : named->takesCones  ? Target::DenseInterior
                                    : Target::Interior;
      case Method::FirstOrder:
        return Target::FirstOrder;
      }
  return Target::Any;
}

Target parseTarget(std::string_view text, std::span<const Solver> added) {
  if (const Target target = targetOf(text, added); target != Target::Any || text.empty())
    return target;
  if (text == "simplex" || text == "highs")
    return Target::Simplex;
  if (text == "interior" || text == "highs-ipm" || text == "piqp")
    return Target::Interior;
  if (text == "first-order" || text == "scs")
    return Target::FirstOrder;
  throw Error(fmt::format(
      "the target is simplex, interior, first-order or the name of a solver, not '{}'", text));
}

std::vector<const Solver *> chooseSolvers(std::string_view name, const Structure &structure,
                                          std::span<const Solver> added,
                                          std::span<const SolverOption> options) {
  const Problem &problem = structure.problem;
  std::vector<const Solver *> chosen;
  if (name.empty()) {
    chosen = byCost(structure, added);
    requireTaker(*chosen.front(), problem);
    chosen = keepTakers(std::move(chosen), problem, options);
  } else {
    chosen = {&findSolver(name, added)};
    if (const SolverOption *refused = findRefused(*chosen.front(), options))
      refuseOption(fmt::format("{} has no", name), *refused);
  }
  // Presolve may have removed all the integer columns.
  if (!chosen.front()->givesDuals && !problem.hasIntegers())
    return chooseSolvers("", structure, added);
  requireTaker(*chosen.front(), problem);
  chosen.erase(std::remove_if(chosen.begin() + 1, chosen.end(),
                              [&](const Solver *s) { return s->cost(structure) == infinity; }),
               chosen.end());
  return chosen;
}

} // namespace conepass::detail
