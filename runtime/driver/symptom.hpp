// What is wrong with the answer of an attempt, and which of two answers is the better.
#pragma once

#include "conepass/runtime/driver/attempt.hpp"

namespace conepass::detail {

/// A vertex is exact but for rounding. This one is not: brought within its bounds, it misses a row
/// in the first digits of that row's own terms, and those are not just noise around zero.
bool isRough(const Problem &problem, std::vector<double> x);
/// Whether a row or a cone with large terms is missed by more than `tolerance` in the user's units.
/// With years, clock times or map coordinates, the sides are large and the differences are not.
bool isCoarse(const Problem &problem, const Solution &solution, double tolerance);

Symptom diagnose(const Task &task, const Trial &trial, const Budget &budget);

bool isBetter(const Trial &trial, const Trial &other, Sense sense);

/// The place of the best trial that `counts`, of which there is one.
std::size_t findBest(const History &history, Sense sense, const auto &counts) {
  std::size_t best = history.size();
  for (std::size_t k = 0; k < history.size(); ++k)
    if (counts(history[k]) &&
        (best == history.size() || isBetter(history[k], history[best], sense)))
      best = k;
  return best;
}

/// Beyond this, a solver's tolerances can cost it an integer optimum without a trace.
bool hasExtremeNumbers(const Problem &problem);

} // namespace conepass::detail
