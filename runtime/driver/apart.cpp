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
    // The largest part may be most of the work, and its root would then be worth no second solve.
    if (Batch &last = batches.back();
        last.members.size() == 1 && 2 * entriesOf(last.job.problem) > entriesOf(problem))
      last.job.isRootOnly = false;
    solveWhere([](const Batch &) { return true; });
    // A better point can bring the objective nearer to zero, and so narrow what the gap allows.
    for (const double caution : {1.0, 0.5, 0.0})
      if (problem.hasIntegers() && !isOver() && !isSettled())
        searchFurther(caution);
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

  /// At first an integer batch gets only its root node. That finds a point, a bound or
  /// infeasibility for each before a hard one takes all the time.
  Batch &add(std::span<const Part> members, const std::vector<double> &start) {
    Batch &batch = batches.emplace_back(Batch{members, unite(members)});
    PartJob &job = batch.job = {extract(problem, batch.part), task.options.control.gap};
    job.isRootOnly = job.problem.hasIntegers();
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

  /// Infinite if it is not known.
  static double gapOf(const Batch &batch) {
    const PartAnswer &answer = batch.job.answer;
    if (!batch.job.problem.hasIntegers() ||
        (answer.solution.status == Status::Optimal && batch.job.gap == 0))
      return 0;
    return hasPoint(batch.job) && answer.bound
               ? std::abs(*answer.solution.objective - *answer.bound)
               : infinity;
  }

  [[nodiscard]] std::optional<double> objective() const {
    return total([](const PartAnswer &answer) { return answer.solution.objective; });
  }

  /// In the objective's units.
  [[nodiscard]] double allowedGap() const {
    const double value = objective().value_or(0);
    return task.options.control.gap *
           std::min(std::abs(value), std::abs(value + task.options.checking.addedConstant));
  }

  [[nodiscard]] bool isSettled() const {
    const auto isOptimal = [](const Batch &batch) {
      return batch.job.answer.solution.status == Status::Optimal;
    };
    const auto isExact = [&](const Batch &batch) { return isOptimal(batch) && gapOf(batch) == 0; };
    return std::ranges::all_of(batches, isExact) ||
           (objective() && bestBound && std::abs(*objective() - *bestBound) <= allowedGap() &&
            std::ranges::all_of(batches, [&](const Batch &batch) {
              return batch.job.problem.hasIntegers() || isOptimal(batch);
            }));
  }

  /// The widest gap that each batch may keep. Those that are below it leave more to the others.
  [[nodiscard]] double fairGap(double allowed) const {
    std::vector<double> gaps;
    for (const Batch &batch : batches)
      gaps.push_back(gapOf(batch));
    std::ranges::sort(gaps);
    std::size_t numSharing = gaps.size();
    for (auto gap = gaps.begin();
         numSharing > 1 && *gap * static_cast<double>(numSharing) < allowed; --numSharing)
      allowed -= *gap++;
    return allowed / static_cast<double>(numSharing);
  }

  /// The search trees of integer parts would multiply, so from here on each is alone.
  void breakUp(std::list<Batch>::iterator batch) {
    effort += batch->job.answer.effort;
    Solution found;
    if (hasPoint(batch->job))
      insert(problem, batch->part, batch->job.answer.solution, found);
    for (const Part &part : batch->members)
      if (PartJob &job = add({&part, 1}, found.columns.value).job; hasPoint(batch->job))
        job.answer.solution.objective = job.problem.objectiveAt(job.answer.solution.columns.value);
    batches.erase(batch);
  }

  void searchFurther(double caution) {
    const double allowed = caution * allowedGap();
    const bool hasObjective = objective().has_value();
    double fair = fairGap(allowed);
    for (auto next = batches.begin(); next != batches.end();)
      if (const auto batch = next++; batch->members.size() > 1 && gapOf(*batch) > fair)
        breakUp(batch);
    fair = fairGap(allowed);
    solveWhere([&](Batch &batch) {
      if (gapOf(batch) <= fair)
        return false;
      const double size = std::abs(batch.job.answer.solution.objective.value_or(0));
      batch.job.gap = !hasObjective ? caution * task.options.control.gap
                      : fair > 0    ? fair / std::max(size, fair)
                                    : 0;
      batch.job.isRootOnly = false;
      return true;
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

    SolveResult result{{isSettled() ? Status::Optimal : Status::Limit}, bestBound};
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
