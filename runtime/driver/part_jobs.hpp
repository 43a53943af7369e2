// Solving many problems at once, on threads and across machines, within one time limit.
#pragma once

#include "conepass/runtime/driver/driver.hpp"

namespace conepass::detail {

/// What is known of one problem.
struct PartAnswer {
  /// An optimum may have failed the check. At a limit, the point is feasible if there is one.
  Solution solution{Status::Limit};
  std::optional<double> bound;
  Effort effort;
  std::string solver;
  std::string cause;
};

struct PartJob {
  Problem problem;
  double gap = 0;
  /// An integer solve ends at a limit unless its root node settles it.
  bool isRootOnly = false;
  /// Its point is the start of the next solve.
  PartAnswer answer;
};

/// Improves the answers of `jobs`. It ends early once one has a ray. Calls `onProgress` of
/// `options` with the sums over all of them.
void solveJobs(std::span<PartJob *const> jobs, const PresolveOptions &limits,
               const DriverOptions &options);

/// What the other members of a cluster do meanwhile.
void servePartJobs(const Cluster &cluster);

} // namespace conepass::detail
