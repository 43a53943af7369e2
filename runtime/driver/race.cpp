#include "conepass/runtime/driver/race.hpp"

#include "conepass/runtime/driver/workers.hpp"

namespace conepass::detail {

RaceResult race(const Task &task, History (*makeAttempts)(const Task &)) {
  // A solve that ends sooner is the same on every run.
  constexpr std::chrono::milliseconds headStart(100);

  std::array options{task.options,
                     DriverOptions{.polish = false, .checking = task.options.checking}};
  options[0].onAttempt = {};

  std::array<History, 2> histories;
  std::atomic<int> winner = -1;
  std::promise<void> firstEnds;
  const std::future<void> firstHasEnded = firstEnds.get_future();
  runWorkers(2, task.presolving, [&](int lane, const PresolveOptions &limits) {
    // A promise that is destroyed wakes whoever waits for it.
    const std::promise<void> untilEnd = lane == 0 ? std::move(firstEnds) : std::promise<void>();
    if (lane == 1 && firstHasEnded.wait_for(headStart) == std::future_status::ready)
      return;
    const PresolveOptions own = endingAlso(limits, [&] { return winner >= 0; });
    Strategy second;
    if (lane == 1) {
      const Solver *rival = chooseRival(task.reduction.reduced, task.strategy, own);
      if (rival == nullptr)
        return;
      second = {.solvers = {rival}, .first = {rival}};
    }
    histories[lane] = makeAttempts(
        {task.problem, task.reduction, own, options[lane], lane == 0 ? task.strategy : second});
    if (int none = -1; std::ranges::any_of(
            histories[lane], [](const Trial &trial) { return trial.answer.report.passes(); }))
      winner.compare_exchange_strong(none, lane);
  });

  RaceResult result{std::move(histories[winner == 1 ? 1 : 0])};
  for (Trial &trial : histories[winner == 1 ? 0 : 1]) {
    if (winner >= 0 && trial.record.symptom == Symptom::Stopped)
      trial.record.symptom = Symptom::Outrun;
    result.outrun.push_back(std::move(trial.record));
  }
  if (task.options.onAttempt) {
    for (const AttemptRecord &record : result.outrun)
      task.options.onAttempt(record);
    for (const Trial &trial : result.winner)
      task.options.onAttempt(trial.record);
  }
  return result;
}

} // namespace conepass::detail
