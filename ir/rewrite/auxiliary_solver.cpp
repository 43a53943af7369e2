#include "conepass/ir/rewrite/rewriter.hpp"

namespace conepass {
namespace {

Solution chargedTo(Rewriter &rewriter, std::int64_t limit, auto solve) {
  const std::int64_t granted = std::min(limit, rewriter.remainingWork());
  if (granted < 0)
    return {.status = Status::Limit};
  std::int64_t left = granted;
  Solution solution = solve(left);
  rewriter.spend(granted - left);
  return solution;
}

} // namespace

Solution Rewriter::solveAuxiliary(const Problem &problem, std::int64_t limit) {
  return chargedTo(*this, auxiliarySolver != nullptr ? limit : -1, [&](std::int64_t &work) {
    return auxiliarySolver->solveAuxiliary(problem, work);
  });
}

Solution Rewriter::probeBounds(const Problem &equations, int lanes) {
  return chargedTo(*this, auxiliarySolver != nullptr ? unlimitedWork : -1, [&](std::int64_t &work) {
    return auxiliarySolver->probeBounds(equations, lanes, work);
  });
}

} // namespace conepass
