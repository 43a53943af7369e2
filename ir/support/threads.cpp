#include "conepass/ir/support/threads.hpp"

#include <atomic>
#include <future>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <vector>

namespace conepass::detail {
namespace {

/// About a millisecond's work, which is what starting the pool costs.
constexpr std::size_t leastSharedWork = 200'000;
constexpr std::size_t numPieces = 64;

constexpr auto threadCap = tbb::global_control::max_allowed_parallelism;

std::atomic<std::size_t> sharedLoops = 0;

} // namespace

std::size_t numSharedLoops() { return sharedLoops; }

int availableThreads() { return static_cast<int>(tbb::global_control::active_value(threadCap)); }

bool isWorthSharing(std::size_t work) { return work >= leastSharedWork && availableThreads() > 1; }

void parallelFor(std::size_t count, std::size_t work,
                 const std::function<void(std::size_t, std::size_t)> &body) {
  if (!isWorthSharing(work)) {
    body(0, count);
    return;
  }
  ++sharedLoops;
  const std::size_t grain = count / numPieces + 1;
#ifdef __SANITIZE_THREAD__
  // ThreadSanitizer cannot see how a prebuilt oneTBB synchronises, so each piece gets a plain
  // thread.
  std::vector<std::future<void>> pieces;
  for (std::size_t begin = 0; begin < count; begin += grain)
    pieces.push_back(std::async(std::launch::async, body, begin, std::min(begin + grain, count)));
  for (std::future<void> &piece : pieces)
    piece.get();
#else
  tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, grain),
                    [&](const auto &piece) { body(piece.begin(), piece.end()); });
#endif
}

void parallelInvoke(std::size_t work, const std::function<void()> &first,
                    const std::function<void()> &second) {
  parallelFor(2, work, [&](std::size_t begin, std::size_t end) {
    for (std::size_t task = begin; task < end; ++task)
      (task == 0 ? first : second)();
  });
}

struct ThreadLimit::Control : tbb::global_control {
  using global_control::global_control;
};

ThreadLimit::ThreadLimit(int threads)
    : control(threads > 0 ? std::make_unique<Control>(threadCap, threads) : nullptr) {}

ThreadLimit::~ThreadLimit() = default;

} // namespace conepass::detail
