#include "conepass/runtime/pipeline/pass_manager.hpp"

#include "conepass/runtime/solvers/auxiliary.hpp"

namespace conepass::detail {
namespace {

/// Even on a tiny problem a pass may spend its effort times this.
constexpr std::int64_t leastSize = 1000;
constexpr double maxEffort = 1e8;

class PassManager {
public:
  PassManager(const Problem &problem, const PresolveOptions &options)
      : options(options), driver(problem, options.basis, options.shouldStop,
                                 [&options](const Problem &auxiliary, std::int64_t &work) {
                                   return solveAuxiliary(auxiliary, work, options.shouldStop);
                                 }) {}

  Presolved run() && {
    for (Task &task : plan(options.pipeline))
      run(task);
    if (driver.isOver())
      statistics.ending = driver.rejectedVerdict() ? Ending::DoubtfulVerdict : Ending::Stopped;
    Reduction reduction = std::move(driver).finish();
    if (reduction.verdict)
      statistics.ending = Ending::Verdict;
    return {std::move(reduction), std::move(statistics)};
  }

private:
  /// A stage with its state.
  struct Task {
    const Stage *stage;
    Tier tier;
    std::vector<Task> members;

    std::unique_ptr<AnyPass> pass;
    std::size_t slot = 0;
    std::size_t statisticsIndex = 0;
    std::int64_t work = 0;
    /// The length of the log when the pass last began.
    std::optional<std::size_t> lastStart;
  };

  std::vector<Task> plan(const std::vector<Stage> &stages) {
    std::vector<Task> tasks;
    for (const Stage &stage : stages) {
      if (stage.pass && driver.hasIntegers() && !stage.pass->info.validForIntegers)
        continue;
      Task &task = tasks.emplace_back(Task{&stage, stage.tier(), plan(stage.members)});
      if (!stage.pass)
        continue;
      const PassInfo &info = stage.pass->info;
      task.pass = stage.createPass();
      task.slot = numSlots++;
      auto &passes = statistics.passes;
      task.statisticsIndex =
          std::ranges::find(passes, info.name, &PassStatistics::name) - passes.begin();
      if (task.statisticsIndex == passes.size())
        passes.push_back({.name = info.name});
    }
    return tasks;
  }

  /// Returns whether the problem changed.
  bool run(Task &task) {
    const std::size_t before = driver.numTransforms();
    if (task.pass)
      runPass(task);
    else
      settle(task, task.tier);
    return driver.numTransforms() != before;
  }

  /// Runs the members up to `tier` until none changes anything. After each change the cheaper ones
  /// settle again, so that a dear pass never sees what a cheap one could have removed.
  void settle(Task &fixpoint, Tier tier) {
    const auto settleCheaper = [&] {
      if (tier != Tier::Cheap)
        settle(fixpoint, static_cast<Tier>(static_cast<int>(tier) - 1));
    };
    settleCheaper();
    for (bool changed = true; changed;) {
      const auto before = static_cast<double>(Size::of(driver).total());
      changed = false;
      for (Task &member : fixpoint.members)
        if (member.tier == tier && run(member)) {
          changed = true;
          settleCheaper();
        }
      const double leastGain = fixpoint.stage->leastGain;
      if (changed && leastGain > 0 && tier == fixpoint.tier &&
          before - static_cast<double>(Size::of(driver).total()) < leastGain * before) {
        statistics.ending = std::max(statistics.ending, Ending::SmallGain);
        return;
      }
    }
  }

  void runPass(Task &task) {
    if (driver.isOver() || task.work < 0 || task.lastStart == driver.numTransforms())
      return;
    const PassInfo &info = task.stage->pass->info;
    for (Instrumentation *instrument : options.instruments)
      instrument->beforePass(info, driver);

    const Size before = Size::of(driver);
    const Stopwatch stopwatch;
    if (!task.lastStart)
      task.work = static_cast<std::int64_t>(std::clamp(task.stage->effort, 0.0, maxEffort) *
                                            std::max(before.total(), leastSize));
    task.lastStart = driver.numTransforms();
    driver.beginPass(task.slot, task.work);
    if (driver.spend(1))
      task.pass->run(driver);
    task.work = driver.remainingWork();

    PassStatistics &total = statistics.passes[task.statisticsIndex];
    ++total.runs;
    total.transforms += static_cast<std::int64_t>(driver.numTransforms() - *task.lastStart);
    total.removed.rows += before.rows - driver.numRows();
    total.removed.columns += before.columns - driver.numColumns();
    total.removed.nonzeros += before.nonzeros - driver.numNonzeros();
    total.seconds += stopwatch.seconds();
    if (task.work < 0 && !driver.isOver()) {
      total.capped = true;
      statistics.ending = Ending::WorkCap;
    }

    for (Instrumentation *instrument : options.instruments)
      instrument->afterPass(info, driver);
  }

  const PresolveOptions &options;
  RewriteDriver driver;
  std::size_t numSlots = 0;
  Statistics statistics;
};

} // namespace

Presolved presolve(const Problem &problem, const PresolveOptions &options) {
  const Stopwatch stopwatch;
  // An empty pipeline needs no working copy.
  Presolved result = options.pipeline.empty() ? Presolved{identityReduction(problem, options.basis)}
                                              : PassManager(problem, options).run();
  result.statistics.seconds = stopwatch.seconds();
  return result;
}

} // namespace conepass::detail
