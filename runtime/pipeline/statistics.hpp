// What a presolve did, and how long it took.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"

#include <chrono>

namespace conepass::detail {

struct Size {
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  std::int64_t nonzeros = 0;

  /// Of a Problem or a WorkingProblem.
  static Size of(const auto &problem) {
    return {problem.numRows(), problem.numColumns(), problem.numNonzeros()};
  }
  [[nodiscard]] std::int64_t total() const { return rows + columns + nonzeros; }
};

struct PassStatistics {
  std::string_view name;
  std::int64_t runs = 0;
  std::int64_t transforms = 0;
  Size removed;
  double seconds = 0;
  /// Whether it used up the work that it may spend.
  bool capped = false;
  /// The first of each name.
  std::vector<Remark> remarks;
};

/// Why presolve ended.
enum class Ending : std::uint8_t {
  Fixpoint,        ///< the pipeline ran to its end
  SmallGain,       ///< a round or a sample lost too little to search on
  WorkCap,         ///< as Fixpoint, but some pass ran out of work
  Verdict,         ///< a pass settled the problem
  DoubtfulVerdict, ///< a pass's ray failed on the original, so the solver decides
  Stopped,         ///< on request
  NoGain,          ///< the solver would gain nothing, so the reductions were taken back
};

struct Statistics {
  Ending ending = Ending::Fixpoint;
  /// From the problem in memory to the compact reduced problem.
  double seconds = 0;
  std::vector<PassStatistics> passes;
};

class Stopwatch {
public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

private:
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
};

} // namespace conepass::detail
