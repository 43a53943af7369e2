// This uses HiGHS's C interface, which is the stable one.
#include "conepass/runtime/solvers/highs_library.hpp"

#include "conepass/runtime/solvers/child_process.hpp"
#include "conepass/runtime/solvers/slack_form.hpp"

#include <atomic>
#include <chrono>
#include <interfaces/highs_c_api.h>
#include <sys/mman.h>
#include <thread>

namespace conepass::detail {
namespace {

static_assert(std::same_as<HighsInt, Index>, "HiGHS must be built with 32-bit indices");

std::shared_ptr<void> newHighs() { return {Highs_create(), Highs_destroy}; }

class HighsRun {
public:
  HighsRun(void *highs, const HighsJob &job) : highs(highs), job(job), problem(job.problem) {}

  HighsOutcome solve() {
    configure();
    if (!(job.keepsMatrix ? update() : load()))
      return {};
    if (!job.basis.columns.empty())
      Highs_setBasis(highs, job.basis.columns.data(), job.basis.rows.data());
    else if (job.start != nullptr)
      startFrom(*job.start);
    Highs_zeroAllClocks(highs);
    Highs_run(highs);
    return outcome();
  }

  /// Hears of each better integer point.
  std::function<void(std::span<const double>)> onPoint;

private:
  void configure() {
    Highs_resetOptions(highs);
    Highs_setBoolOptionValue(highs, "output_flag", 0);
    for (const auto &[name, value] : job.options)
      if (name != "output_flag")
        Highs_setStringOptionValue(highs, name.c_str(), value.c_str());
    for (const auto &[name, value] : job.options)
      if (name == "output_flag")
        Highs_setStringOptionValue(highs, name.c_str(), value.c_str());
      else if (name == "threads") // which it fixes at its first run on a thread
        Highs_resetGlobalScheduler(/*blocking=*/1);

    Highs_setCallback(
        highs,
        [](int kind, const char *, const HighsCallbackDataOut *out, HighsCallbackDataIn *in,
           void *self) { static_cast<HighsRun *>(self)->hear(kind, *out, in); },
        this);
    for (const HighsInt kind : {kHighsCallbackSimplexInterrupt, kHighsCallbackIpmInterrupt,
                                kHighsCallbackMipInterrupt, kHighsCallbackMipImprovingSolution})
      Highs_startCallback(highs, kind);
  }

  void hear(int kind, const HighsCallbackDataOut &out, HighsCallbackDataIn *in) const {
    if (kind == kHighsCallbackMipInterrupt || kind == kHighsCallbackMipImprovingSolution)
      job.onProgress(out.mip_primal_bound, out.mip_dual_bound);
    if (kind != kHighsCallbackMipImprovingSolution)
      in->user_interrupt = job.shouldStop && job.shouldStop() ? 1 : 0;
    else if (onPoint && out.mip_solution_size == problem.numColumns())
      onPoint({out.mip_solution, problem.cost.size()});
  }

  bool load() {
    const std::vector<HighsInt> integrality(problem.integer.begin(), problem.integer.end());
    const SparseMatrix &q = problem.quadratic;
    return Highs_passMip(
               highs, problem.numColumns(), problem.numRows(), problem.numNonzeros(),
               kHighsMatrixFormatColwise, static_cast<HighsInt>(problem.sense), problem.offset,
               problem.cost.data(), problem.columnLower.data(), problem.columnUpper.data(),
               problem.rowLower.data(), problem.rowUpper.data(), problem.matrix.start.data(),
               problem.matrix.index.data(), problem.matrix.value.data(),
               problem.hasIntegers() ? integrality.data() : nullptr) != kHighsStatusError &&
           (!problem.isQuadratic() ||
            Highs_passHessian(highs, problem.numColumns(), static_cast<HighsInt>(q.value.size()),
                              kHighsHessianFormatSquare, q.start.data(), q.index.data(),
                              q.value.data()) != kHighsStatusError);
  }

  bool update() {
    const Index lastColumn = problem.numColumns() - 1;
    const std::array statuses{
        Highs_changeObjectiveOffset(highs, problem.offset),
        Highs_changeColsCostByRange(highs, 0, lastColumn, problem.cost.data()),
        Highs_changeColsBoundsByRange(highs, 0, lastColumn, problem.columnLower.data(),
                                      problem.columnUpper.data()),
        Highs_changeRowsBoundsByRange(highs, 0, problem.numRows() - 1, problem.rowLower.data(),
                                      problem.rowUpper.data())};
    return std::ranges::count(statuses, kHighsStatusError) == 0;
  }

  void startFrom(const Solution &start) {
    if (const HighsBasis basis = crossOver(start); !basis.columns.empty())
      Highs_setBasis(highs, basis.columns.data(), basis.rows.data());
    else
      Highs_setSolution(highs, start.columns.value.data(), nullptr, nullptr, nullptr);
  }

  /// HiGHS's crossover takes only equations, and a point that is exactly complementary.
  [[nodiscard]] HighsBasis crossOver(const Solution &start) const {
    if (problem.hasIntegers() || std::ssize(start.rows.dual) != problem.numRows())
      return {};
    const SlackForm form(problem, start);
    const HighsJob onEquations{
        .problem = form.equations, .options = job.options, .shouldStop = job.shouldStop};
    const std::shared_ptr<void> other = newHighs();
    HighsRun run(other.get(), onEquations);
    run.configure();
    // Crossover needs this thread's scheduler, which only a run starts. The model is still empty.
    Highs_run(run.highs);
    if (!run.load() ||
        Highs_crossover(run.highs, form.equations.numColumns(), problem.numRows(), form.x.data(),
                        form.z.data(), form.y.data()) == kHighsStatusError)
      return {};
    HighsOutcome vertex{HighsOutcome::Optimal};
    run.readPoint(vertex, /*hasDuals=*/true, /*hasBasis=*/true);
    return Highs::basisOf(form.basisOfOriginal(Highs::solutionOf(form.equations, vertex)));
  }

  [[nodiscard]] HighsInt information(const char *name) const {
    HighsInt value = 0;
    Highs_getIntInfoValue(highs, name, &value);
    return std::max(value, 0);
  }

  void readPoint(HighsOutcome &found, bool hasDuals, bool hasBasis) const {
    found.values.resize(problem.numColumns());
    Highs_getSolution(highs, found.values.data(), nullptr, nullptr, nullptr);
    if (hasDuals) {
      found.columnDuals.resize(problem.numColumns());
      found.rowDuals.resize(problem.numRows());
      Highs_getSolution(highs, nullptr, found.columnDuals.data(), nullptr, found.rowDuals.data());
    }
    if (hasBasis) {
      found.basis = {std::vector<Index>(problem.numColumns()),
                     std::vector<Index>(problem.numRows())};
      Highs_getBasis(highs, found.basis.columns.data(), found.basis.rows.data());
    }
  }

  std::vector<double> ray(auto get, Index size) const {
    std::vector<double> values(size);
    HighsInt found = 0;
    // After its interior-point method it would only solve again.
    if (!problem.hasIntegers() && information("ipm_iteration_count") == 0)
      get(highs, &found, values.data());
    return found != 0 ? values : std::vector<double>();
  }

  [[nodiscard]] HighsOutcome outcome() const {
    HighsOutcome found{static_cast<HighsOutcome::Code>(Highs_getModelStatus(highs))};
    for (const char *method : {"simplex", "ipm", "crossover", "pdlp", "qp"})
      found.effort.iterations += information(fmt::format("{}_iteration_count", method).c_str());
    if (problem.hasIntegers()) {
      Highs_getInt64InfoValue(highs, "mip_node_count", &found.effort.nodes);
      Highs_getDoubleInfoValue(highs, "mip_dual_bound", &found.bound);
    }
    if (found.status == HighsOutcome::Infeasible)
      found.ray = ray(Highs_getDualRay, problem.numRows());
    else if (found.status == HighsOutcome::Unbounded ||
             found.status == HighsOutcome::UnboundedOrInfeasible)
      found.ray = ray(Highs_getPrimalRay, problem.numColumns());
    else if (information("primal_solution_status") != kHighsSolutionStatusNone)
      readPoint(found, information("dual_solution_status") != kHighsSolutionStatusNone,
                information("basis_validity") == kHighsBasisValidityValid);
    return found;
  }

  void *highs;
  const HighsJob &job;
  const Problem &problem;
};

/// What a child shares with its parent while it runs, so that killing it loses little.
class Noticeboard {
public:
  struct Notices {
    std::atomic<bool> shouldStop = false;
    std::atomic<double> objective = infinity;
    std::atomic<double> bound = infinity;
    /// The points go to two slots in turn, so that the last is whole at any moment.
    std::atomic<int> numPoints = 0;
  };

  explicit Noticeboard(std::size_t numColumns)
      : numColumns(numColumns), size(sizeof(Notices) + 2 * numColumns * sizeof(double)),
        memory(mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0)) {
    if (memory == MAP_FAILED)
      throw std::bad_alloc();
    notices = new (memory) Notices;
  }
  Noticeboard(const Noticeboard &) = delete;
  Noticeboard &operator=(const Noticeboard &) = delete;
  ~Noticeboard() { munmap(memory, size); }

  Notices *operator->() const { return notices; }

  void post(std::span<const double> point) const {
    std::ranges::copy(point, slot(notices->numPoints + 1));
    ++notices->numPoints;
  }
  [[nodiscard]] std::vector<double> lastPoint() const {
    const double *first = slot(notices->numPoints);
    return {first, first + (notices->numPoints > 0 ? numColumns : 0)};
  }

private:
  [[nodiscard]] double *slot(int number) const {
    return reinterpret_cast<double *>(notices + 1) + number % 2 * numColumns;
  }

  std::size_t numColumns;
  std::size_t size;
  void *memory;
  Notices *notices;
};

auto transferred(HighsOutcome &found, auto transfer) {
  return transfer(found.status, found.values, found.columnDuals, found.rowDuals,
                  found.basis.columns, found.basis.rows, found.ray, found.effort, found.bound);
}

/// An integer solve is first asked to stop, and killed if it does not within a second.
HighsOutcome runHighsInChild(const HighsJob &job) {
  const Noticeboard board(job.problem.numColumns());
  const auto work = [&] {
    HighsJob watched = job;
    watched.shouldStop = [&] { return board->shouldStop.load(); };
    watched.onProgress = [&](double objective, double bound) {
      board->objective = objective;
      board->bound = bound;
    };
    HighsOutcome found;
    // Each thread has its own scheduler, and the workers of this one's are left in the parent.
    std::thread([&] {
      const std::shared_ptr<void> highs = newHighs();
      HighsRun run(highs.get(), watched);
      run.onPoint = [&](std::span<const double> point) { board.post(point); };
      found = run.solve();
    }).join();
    return transferred(found, [](const auto &...parts) { return Parcel::of(parts...); });
  };

  using Clock = std::chrono::steady_clock;
  Clock::time_point deadline = Clock::time_point::max();
  ChildEnding ending = computeInChild(work, [&] {
    job.onProgress(board->objective, board->bound);
    if (job.shouldStop() && !board->shouldStop.exchange(true))
      deadline = Clock::now() + std::chrono::seconds(job.problem.hasIntegers() ? 1 : 0);
    return Clock::now() >= deadline;
  });
  if (ending.isStopped)
    return {.status = HighsOutcome::Interrupt, .values = board.lastPoint(), .bound = board->bound};
  if (HighsOutcome found; ending.answer && transferred(found, [&](auto &...parts) {
                            return ending.answer->unpack(parts...);
                          }))
    return found;
  return {.cause = ending.withoutAnswer("HiGHS").cause};
}

} // namespace

bool LinkedHighs::takesOption(const SolverOption &option) {
  const std::shared_ptr<void> highs = newHighs();
  Highs_setBoolOptionValue(highs.get(), "output_flag", 0);
  HighsInt type = 0;
  // It would read a word as the number zero, and open a log file at once.
  // And it would fail after writing a model that has no names.
  return keepsProblem(option) && option.name != "write_model_to_file" &&
         Highs_getOptionType(highs.get(), option.name.c_str(), &type) == kHighsStatusOk &&
         (type != kHighsOptionTypeDouble || option.number()) &&
         (option.name == "log_file" ||
          Highs_setStringOptionValue(highs.get(), option.name.c_str(), option.value.c_str()) !=
              kHighsStatusError);
}

HighsOutcome LinkedHighs::call(const HighsJob &job) {
  if (job.isHardToStop && job.shouldStop)
    return runHighsInChild(job);
  if (!job.keepsMatrix)
    instance = newHighs();
  return HighsRun(instance.get(), job).solve();
}

} // namespace conepass::detail
