#include "conepass/runtime/presolve/presolve.hpp"

#include "conepass/runtime/builtin/catalog.hpp"
#include "conepass/runtime/builtin/levels.hpp"
#include "conepass/runtime/presolve/bound_probing.hpp"
#include "conepass/runtime/presolve/gain.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"

namespace conepass::detail {
namespace {

/// Over cones, the pass wants a point of maximal rank, so every feasible point must stay.
constexpr std::string_view conicPasses = R"(
  fixpoint(fixed-columns, singleton-rows, forcing-rows, empty-rows, free-singletons,
           doubleton-equations, trivial-cones, sieve, duplicate-rows, aggregate))";

/// Uses the back ends that every build has, so that no result depends on the build.
class BuiltinAuxiliarySolver final : public AuxiliarySolver {
public:
  explicit BuiltinAuxiliarySolver(const PresolveOptions &outer) : outer(outer) {}

  /// Presolves first. An optimum over cones has no duals, and may be good to a few digits only.
  Solution solveAuxiliary(const Problem &problem, std::int64_t &work) const override;
  Solution probeBounds(const Problem &equations, int lanes, std::int64_t &work) const override;

private:
  const PresolveOptions &outer;
};

Solution BuiltinAuxiliarySolver::solveAuxiliary(const Problem &problem, std::int64_t &work) const {
  const std::int64_t presolveWork = auxiliaryWorkPerEntry * Size::of(problem).total();
  if (presolveWork > work)
    return {.status = Status::Limit};
  work -= presolveWork;

  const Catalog catalog = builtinCatalog();
  const Pipeline pipeline =
      problem.hasCones() ? parsePipeline(conicPasses, catalog) : levelPipeline(1, catalog);
  const Reduction reduction =
      runPipeline(problem, {.pipeline = pipeline, .shouldStop = outer.shouldStop}).reduction;
  if (reduction.verdict)
    return *reduction.verdict;

  const bool isConic = reduction.reduced.hasCones();
  const SolveRequest request{
      .tolerance = isConic ? 1e-3 : 1e-9, .shouldStop = outer.shouldStop, .work = &work};
  Solution solution = solveCertified(chooseSolver(isConic ? "csdp" : "clp", reduction.reduced),
                                     reduction.reduced, request)
                          .solution;
  if (problem.hasCones())
    solution.rows.dual = solution.columns.dual = {};
  return postsolve(problem, reduction, solution);
}

Solution BuiltinAuxiliarySolver::probeBounds(const Problem &equations, int lanes,
                                             std::int64_t &work) const {
  return detail::probeBounds(equations, lanes, work, outer.shouldStop, *outer.cluster);
}

} // namespace

Presolved presolve(const Problem &problem, const PresolveOptions &options) {
  const BuiltinAuxiliarySolver auxiliarySolver(options);
  Presolved presolved = runPipeline(problem, options, &auxiliarySolver);
  if (options.dropsSmallGain && !presolved.reduction.verdict &&
      !helpsConicSolver(problem, presolved.reduction)) {
    presolved.reduction = identityReduction(problem, options.basis);
    presolved.statistics.ending = Ending::NoGain;
  }
  return presolved;
}

} // namespace conepass::detail
