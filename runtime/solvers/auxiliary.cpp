#include "conepass/runtime/solvers/auxiliary.hpp"

#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/solvers/bound_probing.hpp"
#include "conepass/runtime/solvers/certify.hpp"

namespace conepass::detail {
namespace {

/// Over cones, the pass wants a point of maximal rank, so every feasible point must stay.
constexpr std::string_view conicPasses = R"(
  fixpoint(fixed-columns, singleton-rows, forcing-rows, empty-rows, free-singletons,
           doubleton-equations, trivial-cones, sieve, duplicate-rows, aggregate))";

} // namespace

Solution BuiltinAuxiliarySolver::solveAuxiliary(const Problem &problem, std::int64_t &work) const {
  const std::int64_t presolveWork = auxiliaryWorkPerEntry * Size::of(problem).total();
  if (presolveWork > work)
    return {.status = Status::Limit};
  work -= presolveWork;

  const Catalog catalog = Builtin::catalog();
  const Pipeline pipeline =
      problem.hasCones() ? parsePipeline(conicPasses, catalog) : levelPipeline(1, catalog);
  const Reduction reduction =
      presolve(problem, {.pipeline = pipeline, .shouldStop = outer.shouldStop}).reduction;
  if (reduction.verdict)
    return *reduction.verdict;

  const bool isConic = reduction.reduced.hasCones();
  const SolverSettings settings{
      .tolerance = isConic ? 1e-3 : 1e-9, .shouldStop = outer.shouldStop, .work = &work};
  Solution solution = solveCertified(chooseSolver(isConic ? "csdp" : "clp", reduction.reduced),
                                     reduction.reduced, settings);
  if (problem.hasCones())
    solution.rows.dual = solution.columns.dual = {};
  return postsolve(problem, reduction, solution);
}

Solution BuiltinAuxiliarySolver::probeBounds(const Problem &equations, int lanes,
                                             std::int64_t &work) const {
  return detail::probeBounds(equations, lanes, work, outer.shouldStop, *outer.cluster);
}

} // namespace conepass::detail
