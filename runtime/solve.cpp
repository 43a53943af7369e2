#include "conepass/runtime/solve.hpp"

#include "conepass/ir/conic/standard_form.hpp"
#include "conepass/ir/transforms/faces.hpp"
#include "conepass/ir/transforms/folding.hpp"
#include "conepass/runtime/solvers/certify.hpp"

namespace conepass::detail {
namespace {

/// For a second try: the solver's tolerance is absolute and in the reduced problem's units.
constexpr double tightTolerance = 1e-10;

/// No ray can show that there is no integer point, and a problem that is infeasible on a face of
/// its cones need have none. There the word of the solver, or of presolve, stands.
void checkAnswer(const Problem &problem, Answer &answer) {
  answer.report = check(problem, answer.solution);
  if (answer.solution.status == Status::Infeasible && !answer.report.passes() &&
      (problem.hasIntegers() || (problem.hasCones() && answer.solution.rows.ray.empty()))) {
    answer.solution.rows = {};
    answer.report = {};
  }
}

bool restrictsFaces(const Reduction &reduction) { return reduction.log.contains<RaiseDual>(); }

/// Duals that were right for a face, and were moved along its certificates, can still miss the
/// cone.
Solution postsolveFaces(const Problem &original, const Reduction &reduction,
                        const Solution &reduced) {
  Solution solution = postsolve(original, reduction, reduced);
  if (original.hasCones() && restrictsFaces(reduction) && !check(original, solution).passes() &&
      check(reduction.reduced, reduced).passes()) {
    solution.columns.dual.clear();
    solution.rows = {.value = std::move(solution.rows.value)};
  }
  return solution;
}

/// An optimum that comes back through a fold or a face has no basis, so the back end's crossover
/// goes on from it.
Solution postsolveToVertex(const Problem &original, const Reduction &reduction,
                           const Solution &reduced, const Solver &solver,
                           const std::function<bool()> &shouldStop) {
  Solution solution = postsolveFaces(original, reduction, reduced);
  const bool owesBasis = reduction.keepsBasis && solution.status == Status::Optimal &&
                         solution.columns.basis.empty() && hasDuals(original, solution) &&
                         !original.hasCones() &&
                         (!reduced.columns.basis.empty() || reduction.log.contains<Fold>() ||
                          restrictsFaces(reduction));
  if (!owesBasis)
    return solution;
  return solveCertified(solver.takesCones ? solvers().front() : solver, original,
                        {.start = &solution, .shouldStop = shouldStop});
}

class SolveRun {
public:
  SolveRun(const Problem &problem, const PresolveOptions &options, const Solver &solver)
      : problem(problem), options(options), solver(solver) {}

  Answer run(const Reduction &reduction, bool polish) && {
    accept(solveThrough(problem, reduction));
    // On cones without an interior a solver can be wrong and still pass the check.
    if (polish && !restrictsFaces(reduction) && hasOnlySymmetricCones(problem) &&
        !answer.report.passes() && answer.solution.status != Status::Limit) {
      answer.polishedBecause = answer.report.describeWorst();
      Solution polished = solveDirectly(problem, &answer.solution);
      if (!options.basis)
        polished.columns.basis = polished.rows.basis = {};
      accept(std::move(polished));
    }
    return std::move(answer);
  }

private:
  void accept(Solution solution) {
    answer.solution = std::move(solution);
    if (answer.solution.status == Status::InfeasibleOrUnbounded)
      settleFeasibility();
    checkAnswer(problem, answer);
  }

  /// `previous` is an answer to the same problem that was not good enough.
  Solution solveDirectly(const Problem &target, const Solution *previous) {
    const Stopwatch stopwatch;
    SolverSettings settings{.shouldStop = options.shouldStop};
    if (options.secondsLeft)
      settings.secondsLeft = options.secondsLeft();
    if (previous != nullptr) {
      settings.tolerance = tightTolerance;
      settings.start = previous->status == Status::Optimal ? previous : nullptr;
    }
    Solution solution =
        solveCertified(target.hasCones() && !solver.takesCones ? chooseSolver("", target) : solver,
                       target, settings);
    answer.solveSeconds += stopwatch.seconds();
    return solution;
  }

  Solution solveThrough(const Problem &original, const Reduction &reduction) {
    if (reduction.verdict)
      return *reduction.verdict;
    if (options.shouldStop && options.shouldStop())
      return {.status = Status::Limit};
    const auto restore = [&](const Solution &reduced) {
      const Stopwatch stopwatch;
      Solution solution =
          postsolveToVertex(original, reduction, reduced, solver, options.shouldStop);
      answer.postsolveSeconds += stopwatch.seconds();
      return solution;
    };

    const Solution first = solveDirectly(reduction.reduced, nullptr);
    Solution solution = restore(first);
    const bool isFinal = first.status == Status::Limit || reduction.reduced.hasCones() ||
                         (first.status == Status::Infeasible && original.hasIntegers());
    if (isFinal || check(original, solution).passes())
      return solution;
    return restore(solveDirectly(reduction.reduced, &first));
  }

  /// An improving ray means unbounded only beside a feasible point.
  void settleFeasibility() {
    Problem feasibility = problem;
    std::ranges::fill(feasibility.cost, 0);
    const Presolved presolved =
        presolve(feasibility, {.pipeline = options.pipeline, .shouldStop = options.shouldStop});
    answer.solveSeconds += presolved.statistics.seconds;
    Solution found = solveThrough(feasibility, presolved.reduction);
    if (found.status == Status::Infeasible) {
      answer.solution = std::move(found);
    } else if (found.status == Status::Optimal) {
      answer.solution.status = Status::Unbounded;
      answer.solution.columns.value = std::move(found.columns.value);
      answer.solution.columns.matrices = std::move(found.columns.matrices);
      answer.solution.rows.value = std::move(found.rows.value);
    }
  }

  const Problem &problem;
  const PresolveOptions &options;
  const Solver &solver;
  Answer answer;
};

} // namespace

Answer solve(const Problem &problem, const Reduction &reduction, const PresolveOptions &options,
             const Solver &solver, bool polish) {
  return SolveRun(problem, options, solver).run(reduction, polish);
}

Answer restore(const Problem &problem, const Reduction &reduction, Solution reduced) {
  const Problem &small = reduction.reduced;
  const Status claimed = reduced.status;
  const bool needsRay = claimed == Status::Infeasible || claimed == Status::Unbounded ||
                        claimed == Status::InfeasibleOrUnbounded;
  if (needsRay && !small.hasCones() && !check(small, reduced).passes()) {
    std::vector<double> point = std::move(reduced.columns.value);
    reduced = certify(solvers().front(), small, {.status = claimed}, {});
    const Solution unbounded{.status = Status::Unbounded,
                             .columns = {.value = std::move(point), .ray = reduced.columns.ray}};
    if (check(small, unbounded).passes())
      reduced = unbounded;
  }

  Answer answer{.solution = postsolveToVertex(problem, reduction, reduced, solvers().front(), {})};
  // A solver's answer can only sharpen an improving ray that presolve found.
  if (reduction.verdict && (reduction.verdict->status == Status::Infeasible || !needsRay))
    answer.solution = *reduction.verdict;
  checkAnswer(problem, answer);
  return answer;
}

} // namespace conepass::detail
