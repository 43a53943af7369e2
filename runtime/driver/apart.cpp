#include "conepass/runtime/driver/apart.hpp"

#include "conepass/ir/check/check.hpp"
#include "conepass/runtime/driver/part_jobs.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include <list>

namespace conepass::detail {
namespace {

bool hasPoint(const PartJob &job) {
  return job.answer.solution.objective &&
         std::ssize(job.answer.solution.columns.value) == job.problem.numColumns();
}

class PartsSolver {
public:
  PartsSolver(const Task &task, const Problem &problem) : task(task), problem(problem) {
    const Solution *start = task.options.reducedStart;
    for (const std::vector<Part> &batch : task.strategy.batches)
      add(batch, start != nullptr ? start->columns.value : std::vector<double>());
  }

  SolveResult run(std::string_view &solver) && {
    solveWhere([](const Batch &) { return true; });
    breakUpOpenBatches();
    closeGap();
    solver = busiestSolver();
    SolveResult result = combine();
    result.effort = effort;
    for (const Batch &batch : batches)
      result.effort += batch.job.answer.effort;
    return result;
  }

private:
  struct Batch {
    std::span<const Part> members;
    Part part;
    PartJob job;
  };

  /// The search trees of integer parts would multiply, so together they get only the root node.
  Batch &add(std::span<const Part> members, const std::vector<double> &start) {
    Batch &batch = batches.emplace_back(Batch{members, unite(members)});
    PartJob &job = batch.job = {extract(problem, batch.part), task.options.control.gap};
    job.isRootOnly = members.size() > 1 && job.problem.hasIntegers();
    if (!start.empty())
      for (const Index j : batch.part.columns.members)
        job.answer.solution.columns.value.push_back(start[j]);
    if (task.options.onReformulation)
      task.options.onReformulation(problem, {"split", job.problem});
    return batch;
  }

  void solveWhere(const auto &isDue) {
    const DriverOptions &whole = task.options;
    DriverOptions options{
        .solvers = whole.solvers,
        .checking = {whole.checking.tolerance > 0 ? whole.checking.tolerance
                                                  : checkToleranceFor(task.problem)},
        .control = whole.control,
        .addedSolvers = whole.addedSolvers,
        .freedom = {.dualizes = whole.freedom.dualizes, .threads = whole.freedom.threads}};
    std::vector<PartJob *> due;
    Progress rest{problem.offset, problem.offset};
    for (Batch &batch : batches)
      if (isDue(batch))
        due.push_back(&batch.job);
      else
        rest = {sum(rest.objective, batch.job.answer.solution.objective),
                sum(rest.bound, batch.job.answer.bound)};
    options.control.onProgress = [&](const Progress &now) {
      if (whole.control.onProgress && problem.hasIntegers())
        whole.control.onProgress({sum(now.objective, rest.objective), sum(now.bound, rest.bound)});
    };
    if (!due.empty())
      solveJobs(due, task.presolving, options);
    if (const std::optional<double> bound = total([](const PartAnswer &a) { return a.bound; });
        bound && (!bestBound || sign(problem.sense) * (*bound - *bestBound) > 0))
      bestBound = bound;
  }

  static std::optional<double> sum(std::optional<double> a, std::optional<double> b) {
    return a && b ? std::optional(*a + *b) : std::nullopt;
  }

  [[nodiscard]] std::optional<double> total(const auto &termOf) const {
    std::optional<double> result = problem.offset;
    for (const Batch &batch : batches)
      result = sum(result, termOf(batch.job.answer));
    return result;
  }

  [[nodiscard]] const Batch *findWith(std::initializer_list<Status> statuses) const {
    const auto found = std::ranges::find_if(batches, [&](const Batch &batch) {
      return std::ranges::count(statuses, batch.job.answer.solution.status) > 0;
    });
    return found == batches.end() ? nullptr : &*found;
  }

  [[nodiscard]] bool isOver() const {
    return task.isStopped() || findWith({Status::Infeasible, Status::Unbounded,
                                         Status::InfeasibleOrUnbounded, Status::Failed}) != nullptr;
  }

  void breakUpOpenBatches() {
    const auto isOpen = [](const Batch &batch) {
      return batch.job.isRootOnly && batch.job.answer.solution.status == Status::Limit;
    };
    if (isOver())
      return;
    std::list<Batch> open;
    for (auto next = batches.begin(); next != batches.end();)
      if (const auto batch = next++; isOpen(*batch))
        open.splice(open.end(), batches, batch);
    for (const Batch &batch : open) {
      effort += batch.job.answer.effort;
      Solution found;
      if (hasPoint(batch.job))
        insert(problem, batch.part, batch.job.answer.solution, found);
      for (const Part &part : batch.members)
        if (PartJob &job = add({&part, 1}, found.columns.value).job; hasPoint(batch.job))
          job.answer.solution.objective =
              job.problem.objectiveAt(job.answer.solution.columns.value);
    }
    solveWhere([](const Batch &batch) { return batch.job.answer.solver.empty(); });
  }

  /// Each part has met the gap on its own objective. That is enough unless those cancel.
  void closeGap() {
    const double wanted = task.options.control.gap;
    const auto objective = total([](const PartAnswer &a) { return a.solution.objective; });
    if (wanted == 0 || isOver() || !objective || !bestBound)
      return;
    const double allowed =
        wanted *
        std::min(std::abs(*objective), std::abs(*objective + task.options.checking.addedConstant));
    if (std::abs(*objective - *bestBound) <= allowed)
      return;
    // The objective may come nearer to zero, by as much as the gap.
    const double left = std::max(allowed - wanted * std::abs(*objective - *bestBound), 0.0);
    double sizes = 0;
    for (const Batch &batch : batches)
      sizes += std::abs(*batch.job.answer.solution.objective) + std::abs(*batch.job.answer.bound);
    for (Batch &batch : batches) {
      batch.job.gap = left / sizes;
      batch.job.isRootOnly = false;
    }
    solveWhere([](const Batch &batch) {
      const PartAnswer &answer = batch.job.answer;
      return batch.job.problem.hasIntegers() &&
             relativeGap(answer.solution.objective, answer.bound).value_or(infinity) >
                 batch.job.gap;
    });
  }

  [[nodiscard]] std::string_view busiestSolver() const {
    const Batch &busiest = *std::ranges::max_element(
        batches, {}, [](const Batch &batch) { return batch.job.answer.effort.seconds; });
    for (const std::span<const Solver> known : {task.options.addedSolvers, solvers()})
      for (const Solver &solver : known)
        if (solver.name == busiest.job.answer.solver)
          return solver.name;
    return task.strategy.first.solver->name;
  }

  [[nodiscard]] SolveResult combine() const {
    if (const Batch *batch = findWith({Status::Infeasible}))
      return withRayOf(*batch, Status::Infeasible);
    if (const Batch *batch = findWith({Status::Unbounded, Status::InfeasibleOrUnbounded}))
      return withRayOf(*batch, Status::InfeasibleOrUnbounded);
    if (const Batch *batch = findWith({Status::Failed}))
      return {.cause = batch->job.answer.cause};

    SolveResult result{{findWith({Status::Limit}) != nullptr ? Status::Limit : Status::Optimal},
                       bestBound};
    const auto all = [&](const auto &holds) {
      return std::ranges::all_of(batches, holds, &Batch::job);
    };
    if (!all(hasPoint))
      return result;
    Solution &solution = result.solution;
    for (const Batch &batch : batches)
      insert(problem, batch.part, batch.job.answer.solution, solution);
    solution.objective = problem.objectiveAt(solution.columns.value);
    if (problem.hasIntegers() ||
        !all([](const PartJob &job) { return hasDuals(job.problem, job.answer.solution); })) {
      solution.columns.dual.clear();
      solution.rows = {std::move(solution.rows.value)};
    }
    if (solution.columns.dual.empty() || !all([](const PartJob &job) {
          const Solution &own = job.answer.solution;
          return !own.columns.basis.empty() || !own.rows.basis.empty();
        }))
      solution.columns.basis = solution.rows.basis = {};
    return result;
  }

  /// A part's ray, with zeros for the others, is one of the whole.
  [[nodiscard]] SolveResult withRayOf(const Batch &batch, Status status) const {
    const Solution &found = batch.job.answer.solution;
    SolveResult result{{status}};
    insert(problem, batch.part,
           {.columns = {.ray = found.columns.ray, .rayMatrices = found.columns.rayMatrices},
            .rows = {.ray = found.rows.ray, .rayMatrices = found.rows.rayMatrices}},
           result.solution);
    return result;
  }

  const Task &task;
  const Problem &problem;
  std::list<Batch> batches;
  std::optional<double> bestBound;
  /// Of the batches that were broken up.
  Effort effort;
};

} // namespace

SolveResult solveApart(const Task &task, const Problem &problem, std::string_view &solver) {
  return PartsSolver(task, problem).run(solver);
}

} // namespace conepass::detail
