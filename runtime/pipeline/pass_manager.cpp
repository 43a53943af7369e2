#include "conepass/runtime/pipeline/pass_manager.hpp"

#include <deque>
#include <set>

namespace conepass::detail {
namespace {

/// Even on a tiny problem a pass may spend its effort times this.
constexpr std::int64_t leastSize = 1000;
constexpr std::int64_t largeSize = 30'000;
constexpr double maxEffort = 1e8;

class PassManager final : TransformObserver {
public:
  PassManager(const Problem &problem, const PresolveOptions &options,
              const AuxiliarySolver *auxiliarySolver)
      : options(options),
        driver(problem, options.basis, options.shouldStop, auxiliarySolver, options.protection) {
    driver.setPassRunner([this](std::string_view name) { runCallee(name); });
  }

  Presolved run() && {
    for (Instrumentation *instrument : options.instruments) {
      instrument->beforePipeline(driver);
      if (instrument->watchesTransforms())
        driver.setObserver(this);
    }
    stopIfAsked();
    try {
      for (Task &task : plan(options.pipeline))
        run(task);
    } catch (const CutShort &) {
      driver.stop();
    }
    for (Instrumentation *instrument : options.instruments)
      instrument->afterPipeline(driver);
    if (driver.isOver())
      statistics.ending = driver.rejectedVerdict() ? Ending::DoubtfulVerdict : Ending::Stopped;
    std::erase_if(statistics.passes, [&](const PassStatistics &pass) {
      return pass.runs == 0 && skipped.contains(pass.name);
    });
    Reduction reduction = std::move(driver).finish();
    if (reduction.verdict)
      statistics.ending = Ending::Verdict;
    return {std::move(reduction), std::move(statistics)};
  }

private:
  /// A pass with its state. Stages that ask for the same share one, so that a later fixpoint goes
  /// on from the work lists of an earlier one.
  struct Instance {
    const Stage *stage;
    std::unique_ptr<AnyPass> pass;
    std::size_t slot;
    std::size_t statisticsIndex;
    std::int64_t work = 0;
    /// The length of the log when the pass last began.
    std::optional<std::size_t> lastStart;
    /// Its runs since it last found something.
    int numIdleRuns = 0;
    /// Whether it removed too little of a sample to be run on the whole.
    bool failedTrial = false;
  };

  struct Task {
    const Stage *stage;
    Tier tier;
    std::vector<Task> members;
    /// Null for a fixpoint.
    Instance *instance;
  };

  /// A stretch in which one pass has the rewriter.
  struct Turn {
    Instance *instance = nullptr;
    Size sizeBefore;
    std::size_t transformsBefore = 0;
    Stopwatch stopwatch;
  };

  void beforeTransform(std::string_view name, const Description &description) override {
    for (Instrumentation *instrument : options.instruments)
      instrument->beforeTransform(name, description, driver);
  }
  void afterTransform() override {
    for (Instrumentation *instrument : options.instruments)
      instrument->afterTransform(driver);
    stopIfAsked();
  }
  void beforeVerdict(const Description &description) override {
    for (Instrumentation *instrument : options.instruments)
      instrument->beforeVerdict(description);
  }
  void stopIfAsked() {
    for (const Instrumentation *instrument : options.instruments)
      if (instrument->wantsStop(driver))
        driver.stop();
  }

  std::vector<Task> plan(const std::vector<Stage> &stages) {
    std::vector<Task> tasks;
    for (const Stage &stage : stages)
      if (!stage.pass)
        tasks.push_back({&stage, stage.tier(), plan(stage.members), nullptr});
      else
        tasks.push_back({&stage, stage.tier(), {}, &instanceFor(stage)});
    return tasks;
  }

  Instance &instanceFor(const Stage &stage) {
    const std::string_view name = stage.pass->info.name;
    for (Instance &instance : instances)
      if (const Stage &other = *instance.stage; other.pass->info.name == name &&
                                                other.settings == stage.settings &&
                                                other.effort == stage.effort)
        return instance;
    return instances.emplace_back(
        Instance{&stage, stage.createPass(), numSlots++, statisticsIndexOf(name)});
  }

  std::size_t statisticsIndexOf(std::string_view name) {
    auto &passes = statistics.passes;
    const std::size_t index =
        std::ranges::find(passes, name, &PassStatistics::name) - passes.begin();
    if (index == passes.size())
      passes.push_back({.name = name});
    return index;
  }

  /// Returns whether the problem changed.
  bool run(Task &task) {
    const std::size_t before = driver.numTransforms();
    if (task.instance != nullptr)
      runPass(*task.instance);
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
        if (member.tier == tier && runMember(member, *fixpoint.stage)) {
          changed = true;
          settleCheaper();
        }
      const double leastGain =
          std::max(tier == fixpoint.tier ? fixpoint.stage->leastGain : 0,
                   tier != Tier::Cheap && isLargeLp() ? fixpoint.stage->leastYield : 0);
      if (changed && leastGain > 0 &&
          before - static_cast<double>(Size::of(driver).total()) < leastGain * before) {
        statistics.ending = std::max(statistics.ending, Ending::SmallGain);
        return;
      }
    }
  }

  /// There the cost must follow the gain. A small problem costs nothing to search, and one with
  /// cones, squares or integers far more to solve.
  [[nodiscard]] bool isLargeLp() const {
    return Size::of(driver).total() >= largeSize && driver.numConeIds() == 0 &&
           !driver.hasQuadraticTerms() && !driver.hasIntegers();
  }

  /// A pass on a large LP starts with less, and has to earn the rest by what it removes.
  [[nodiscard]] std::int64_t sizeForEffort() const {
    const std::int64_t size = std::max(Size::of(driver).total(), leastSize);
    return isLargeLp() ? largeSize + (size - largeSize) * 2 / 5 : size;
  }

  /// Returns whether the problem changed.
  bool runMember(Task &member, const Stage &fixpoint) {
    if (member.tier != Tier::Expensive || member.instance == nullptr || !isLargeLp())
      return run(member);
    Instance &instance = *member.instance;
    const std::size_t before = driver.numTransforms();
    if (fixpoint.leastYield > 0 && !instance.lastStart && !instance.failedTrial)
      tryOnSample(instance, fixpoint.leastYield);
    if (fixpoint.leastYield > 0 && instance.failedTrial)
      statistics.ending = std::max(statistics.ending, Ending::SmallGain);
    else if (fixpoint.patience == 0 || instance.numIdleRuns < fixpoint.patience)
      runPass(instance);
    return driver.numTransforms() != before;
  }

  /// The trial has a pass of its own, so the one that follows still sees everything the first time.
  void tryOnSample(Instance &instance, double leastYield) {
    if (!mayRun(*instance.stage))
      return;
    Instance trial{instance.stage, instance.stage->createPass(), instance.slot,
                   instance.statisticsIndex};
    const auto before = static_cast<double>(Size::of(driver).total());
    driver.sampleWorkLists(true);
    runWith(trial, 2 * firstWork(instance) / sampleRatio);
    driver.sampleWorkLists(false);
    driver.rewindWorkLists();
    const double removed = before - static_cast<double>(Size::of(driver).total());
    instance.failedTrial = removed * sampleRatio < leastYield * before;
  }

  [[nodiscard]] std::int64_t firstWork(const Instance &instance) const {
    return static_cast<std::int64_t>(std::clamp(instance.stage->effort, 0.0, maxEffort) *
                                     sizeForEffort());
  }

  bool mayRun(const Stage &stage) {
    if (stage.pass->info.isValidFor(driver.features()))
      return !driver.isOver();
    skipped.insert(stage.pass->info.name);
    return false;
  }

  void runPass(Instance &instance) {
    if (!mayRun(*instance.stage) || instance.work < 0 ||
        instance.lastStart == driver.numTransforms())
      return;
    runWith(instance, instance.lastStart ? instance.work : firstWork(instance));
    instance.numIdleRuns =
        instance.lastStart == driver.numTransforms() ? instance.numIdleRuns + 1 : 0;
    if (instance.work < 0 && !driver.isOver()) {
      statistics.passes[instance.statisticsIndex].capped = true;
      statistics.ending = Ending::WorkCap;
    }
  }

  void runWith(Instance &instance, std::int64_t work) {
    ++statistics.passes[instance.statisticsIndex].runs;
    showsQuadratic = instance.stage->pass->info.seesQuadratic();
    driver.showQuadratic(showsQuadratic);
    beginTurn(instance);
    instance.lastStart = driver.numTransforms();
    driver.beginPass(instance.slot, work);
    if (driver.spend(1))
      instance.pass->run(driver);
    instance.work = driver.remainingWork();
    endTurn();
  }

  /// The caller's turn ends, and a new one begins after the callee's. So the statistics and the
  /// instruments credit each change to the pass that made it.
  void runCallee(std::string_view name) {
    Instance &caller = *turn.instance;
    const auto &callees = caller.stage->callees;
    const auto stage = std::ranges::find_if(callees, [&](const Stage &callee) {
      return callee.pass && callee.pass->info.name == name;
    });
    if (caller.stage->pass->info.calls.find(name) == std::string_view::npos)
      throw std::logic_error("runPass: '" + std::string(name) +
                             "' is not in the 'calls' of this pass");
    if (stage == callees.end() || !mayRun(*stage))
      return;

    endTurn();
    Instance callee{&*stage, stage->createPass(), numSlots++,
                    statisticsIndexOf(stage->pass->info.name)};
    ++statistics.passes[callee.statisticsIndex].runs;
    // A caller that takes the quadratic columns for pinned counts on their staying.
    const bool wasShown =
        std::exchange(showsQuadratic, showsQuadratic && stage->pass->info.seesQuadratic());
    driver.showQuadratic(showsQuadratic);
    beginTurn(callee);
    driver.selectWorkLists(callee.slot);
    driver.rewindWorkLists();
    callee.pass->run(driver);
    endTurn();
    --numSlots;
    showsQuadratic = wasShown;
    driver.showQuadratic(showsQuadratic);
    driver.selectWorkLists(caller.slot);
    beginTurn(caller);
  }

  void beginTurn(Instance &instance) {
    for (Instrumentation *instrument : options.instruments)
      instrument->beforePass(instance.stage->pass->info, driver);
    turn = {&instance, Size::of(driver), driver.numTransforms()};
  }

  void endTurn() {
    const Instance &instance = *std::exchange(turn.instance, nullptr);
    PassStatistics &total = statistics.passes[instance.statisticsIndex];
    total.transforms += static_cast<std::int64_t>(driver.numTransforms() - turn.transformsBefore);
    total.removed.rows += turn.sizeBefore.rows - driver.numRows();
    total.removed.columns += turn.sizeBefore.columns - driver.numColumns();
    total.removed.nonzeros += turn.sizeBefore.nonzeros - driver.numNonzeros();
    total.seconds += turn.stopwatch.seconds();
    for (Remark &remark : driver.takeRemarks())
      if (std::ranges::count(total.remarks, remark.name, &Remark::name) == 0)
        total.remarks.push_back(std::move(remark));

    for (Instrumentation *instrument : options.instruments)
      instrument->afterPass(instance.stage->pass->info, driver);
  }

  const PresolveOptions &options;
  RewriteDriver driver;
  std::deque<Instance> instances;
  std::size_t numSlots = 0;
  Turn turn;
  bool showsQuadratic = true;
  /// The passes that were not valid for the problem. The statistics leave them out.
  std::set<std::string_view> skipped;
  Statistics statistics;
};

} // namespace

Presolved runPipeline(const Problem &problem, const PresolveOptions &options,
                      const AuxiliarySolver *auxiliarySolver) {
  const Stopwatch stopwatch;
  // An empty pipeline needs no working copy.
  Presolved result = options.pipeline.empty()
                         ? Presolved{identityReduction(problem, options.basis)}
                         : PassManager(problem, options, auxiliarySolver).run();
  result.statistics.seconds = stopwatch.seconds();
  return result;
}

} // namespace conepass::detail
