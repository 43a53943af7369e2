// Loops over oneTBB's threads. Each piece writes only its own results, so the outcome never depends
// on the number of threads.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace conepass::detail {

/// `work` estimates the entries that a whole loop reads. A small loop is not worth waking a thread
/// for, and there may be none to wake.
bool isWorthSharing(std::size_t work);

/// Calls `body(begin, end)` on pieces that cover [0, count).
void parallelFor(std::size_t count, std::size_t work,
                 const std::function<void(std::size_t, std::size_t)> &body);

void parallelInvoke(std::size_t work, const std::function<void()> &first,
                    const std::function<void()> &second);

/// The cores, or fewer under a ThreadLimit.
int availableThreads();

/// How many loops this process has handed to the threads, rather than run by itself.
std::size_t numSharedLoops();

/// Caps the threads of the whole process while it exists.
class ThreadLimit {
public:
  /// Zero means no cap.
  explicit ThreadLimit(int threads);
  ~ThreadLimit();

private:
  struct Control;
  std::unique_ptr<Control> control;
};

} // namespace conepass::detail
