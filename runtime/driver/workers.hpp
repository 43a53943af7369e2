// Solves on threads of their own. The caller's callbacks stay on the caller's thread.
#pragma once

#include "conepass/runtime/pipeline/pass_manager.hpp"

#include <atomic>
#include <future>

namespace conepass::detail {

/// Runs `work(k, limits)` for each k below `count`, all at once. Those limits are the given ones,
/// but may be asked from any thread. Meanwhile this thread calls `watch` now and then.
inline void runWorkers(
    int count, const PresolveOptions &given,
    const std::function<void(int, const PresolveOptions &)> &work,
    const std::function<void()> &watch = [] {}) {
  std::atomic<bool> isStopped = false;
  const PresolveOptions limits{.pipeline = given.pipeline,
                               .basis = given.basis,
                               .shouldStop = [&] { return isStopped.load(); },
                               .secondsLeft = given.secondsLeft};
  const auto guarded = [&](int k) {
    try {
      work(k, limits);
    } catch (...) {
      isStopped = true;
      throw;
    }
  };
  std::vector<std::future<void>> workers(count);
  for (int k = 0; k < count; ++k)
    workers[k] = std::async(std::launch::async, guarded, k);
  constexpr std::chrono::milliseconds interval(10);
  for (const std::future<void> &worker : workers)
    while (worker.wait_for(interval) != std::future_status::ready) {
      watch();
      if (given.shouldStop && given.shouldStop())
        isStopped = true;
    }
  for (std::future<void> &worker : workers)
    worker.get();
}

/// The same limits, which also end once `shouldStop` says yes.
inline PresolveOptions endingAlso(PresolveOptions limits, std::function<bool()> shouldStop) {
  limits.shouldStop = [first = std::move(limits.shouldStop), second = std::move(shouldStop)] {
    return (first && first()) || second();
  };
  return limits;
}

} // namespace conepass::detail
