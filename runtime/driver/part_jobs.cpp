#include "conepass/runtime/driver/part_jobs.hpp"

#include "conepass/ir/check/ray.hpp"
#include "conepass/ir/formats/cir/cir.hpp"
#include "conepass/runtime/driver/workers.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/solvers/parcel.hpp"

#include <mutex>
#include <numeric>

namespace conepass::detail {
namespace {

void solveJob(PartJob &job, const PresolveOptions &limits, DriverOptions options) {
  if (!options.solvers.empty() && !options.solvers.front()->takes(job.problem)) {
    options.solvers.clear();
    options.control.options = {};
  }
  options.control.gap = job.gap;
  options.control.isRootOnly = job.isRootOnly;
  PartAnswer &known = job.answer;
  const Solution start{.columns = {known.solution.columns.value}};
  options.start = options.reducedStart = start.columns.value.empty() ? nullptr : &start;

  Answer found = solve(job.problem, identityReduction(job.problem, limits.basis), limits, options);
  if (found.claimed == Status::Optimal)
    found.solution.status = Status::Optimal;
  const double sense = sign(job.problem.sense);
  if (const std::optional<double> bound = found.report.bound();
      bound && (!known.bound || sense * *bound > sense * *known.bound))
    known.bound = bound;
  known.solution = std::move(found.solution);
  for (const AttemptRecord &attempt : found.attempts)
    known.effort += attempt.effort;
  known.solver = found.solver;
  known.cause = found.cause;
}

/// The progress of each job, as the threads report it.
class Scoreboard {
public:
  explicit Scoreboard(std::span<PartJob *const> jobs) {
    for (const PartJob *job : jobs)
      scores.push_back({job->answer.solution.objective, job->answer.bound});
  }

  void note(std::size_t k, const Progress &progress) {
    const std::scoped_lock lock(mutex);
    scores[k] = progress;
  }

  Progress total() {
    const std::scoped_lock lock(mutex);
    Progress sum{0.0, 0.0};
    for (const Progress &score : scores)
      for (const auto field : {&Progress::objective, &Progress::bound})
        sum.*field = sum.*field && score.*field ? std::optional(*(sum.*field) + *(score.*field))
                                                : std::nullopt;
    return sum;
  }

private:
  std::mutex mutex;
  std::vector<Progress> scores;
};

/// Under a time limit, an integer job gets only its share of the time that is left, since the whole
/// has a point only once each part has. Those that run out of it get another round.
void solveOnThreads(std::span<PartJob *const> jobs, const PresolveOptions &given,
                    const DriverOptions &options) {
  Scoreboard scoreboard(jobs);
  std::atomic<bool> hasRay = false;
  std::vector<std::size_t> waiting(jobs.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  while (!waiting.empty() && !hasRay && !(given.shouldStop && given.shouldStop())) {
    // Their logs would be mixed up.
    const std::size_t numWorkers =
        options.control.verbose ? 1
                                : std::min<std::size_t>(options.freedom.threads, waiting.size());
    std::atomic<std::size_t> next = 0;
    std::vector<std::uint8_t> isOutOfTime(jobs.size());
    const auto work = [&](int /*worker*/, const PresolveOptions &limits) {
      for (std::size_t turn = next++; turn < waiting.size() && !hasRay && !limits.shouldStop();
           turn = next++) {
        const std::size_t k = waiting[turn];
        PartJob &job = *jobs[k];
        const double share = job.problem.hasIntegers()
                                 ? std::min(static_cast<double>(numWorkers) /
                                                static_cast<double>(waiting.size() - turn),
                                            1.0)
                                 : 1;
        const double seconds = limits.secondsLeft ? share * limits.secondsLeft() : infinity;
        const Stopwatch stopwatch;
        PresolveOptions own =
            endingAlso(limits, [&] { return hasRay || stopwatch.seconds() >= seconds; });
        own.secondsLeft = [&] { return seconds - stopwatch.seconds(); };
        DriverOptions forJob = options;
        forJob.freedom.threads = 1;
        forJob.control.threads = numWorkers > 1 ? 1 : options.control.threads;
        forJob.control.onProgress = [&](const Progress &now) { scoreboard.note(k, now); };
        solveJob(job, own, std::move(forJob));

        const Solution &solution = job.answer.solution;
        scoreboard.note(k, {solution.objective, job.answer.bound});
        isOutOfTime[k] = solution.status == Status::Limit && share < 1 && own.secondsLeft() <= 0;
        if (needsRay(solution.status))
          hasRay = true;
      }
    };
    runWorkers(static_cast<int>(numWorkers), given, work, [&] {
      if (options.control.onProgress)
        options.control.onProgress(scoreboard.total());
    });
    std::erase_if(waiting, [&](std::size_t k) { return isOutOfTime[k] == 0; });
  }
}

auto transferAnswer(PartAnswer &answer, auto transfer) {
  auto &[status, objective, columns, rows] = answer.solution;
  return transfer(status, objective, columns.value, columns.dual, columns.basis, columns.ray,
                  columns.matrices, columns.rayMatrices, rows.value, rows.dual, rows.basis,
                  rows.ray, rows.matrices, rows.rayMatrices, answer.bound, answer.effort,
                  answer.solver, answer.cause);
}

std::string packAnswer(PartAnswer &answer) {
  return std::string(
      transferAnswer(answer, [](const auto &...parts) { return Parcel::of(parts...); }).bytes());
}

void unpackAnswer(std::string bytes, PartAnswer &answer) {
  Parcel parcel(std::move(bytes));
  if (!transferAnswer(answer, [&](auto &...parts) { return parcel.unpack(parts...); }))
    throw Error("the processes do not run the same version of conepass");
}

/// Each member solves every so many of the jobs, and then tells the others.
void solveOwnShare(std::span<PartJob *const> jobs, const PresolveOptions &limits,
                   const DriverOptions &options, const Cluster &cluster) {
  std::vector<PartJob *> own;
  for (std::size_t k = cluster.rank(); k < jobs.size(); k += cluster.size())
    own.push_back(jobs[k]);
  solveOnThreads(own, limits, options);
  for (std::size_t k = 0; k < jobs.size(); ++k) {
    std::string bytes = packAnswer(jobs[k]->answer);
    cluster.broadcast(bytes, static_cast<int>(k % cluster.size()));
    unpackAnswer(std::move(bytes), jobs[k]->answer);
  }
}

/// What rank 0 sends to the others, beside the jobs.
struct JobTerms {
  double seconds;
  double tolerance;
  int threads;
  bool basis;
};

} // namespace

void solveJobs(std::span<PartJob *const> jobs, const PresolveOptions &limits,
               const DriverOptions &options) {
  const Cluster &cluster = *limits.cluster;
  if (cluster.size() == 1)
    return solveOnThreads(jobs, limits, options);

  std::vector<std::string> parcels;
  for (PartJob *job : jobs)
    parcels.emplace_back(
        Parcel::of(printCir(job->problem), job->gap, job->isRootOnly, packAnswer(job->answer))
            .bytes());
  const JobTerms terms{limits.secondsLeft ? limits.secondsLeft() : infinity,
                       options.checking.tolerance, options.freedom.threads, limits.basis};
  const std::string_view solver = options.solvers.empty() ? "" : options.solvers.front()->name;
  std::string bytes(Parcel::of(terms, std::string(solver), parcels).bytes());
  cluster.announce(Errand::SolveParts);
  cluster.broadcast(bytes, 0);
  solveOwnShare(jobs, limits, options, cluster);
}

void servePartJobs(const Cluster &cluster) {
  std::string bytes;
  cluster.broadcast(bytes, 0);
  JobTerms terms{};
  std::string solver;
  std::vector<std::string> parcels;
  Parcel(std::move(bytes)).unpack(terms, solver, parcels);
  std::vector<PartJob> jobs(parcels.size());
  std::vector<PartJob *> all;
  for (std::size_t k = 0; k < jobs.size(); ++k) {
    std::string text;
    std::string answer;
    Parcel(std::move(parcels[k])).unpack(text, jobs[k].gap, jobs[k].isRootOnly, answer);
    jobs[k].problem = parseCir({"a part", text});
    unpackAnswer(std::move(answer), jobs[k].answer);
    all.push_back(&jobs[k]);
  }

  const Stopwatch stopwatch;
  const PresolveOptions limits{.basis = terms.basis,
                               .shouldStop = [&] { return stopwatch.seconds() >= terms.seconds; },
                               .secondsLeft = [&] { return terms.seconds - stopwatch.seconds(); }};
  DriverOptions options{.checking = {terms.tolerance}, .freedom = {.threads = terms.threads}};
  if (!solver.empty())
    options.solvers = {&*std::ranges::find(solvers(), solver, &Solver::name)};
  solveOwnShare(all, limits, options, cluster);
}

} // namespace conepass::detail
