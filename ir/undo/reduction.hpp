// What presolve leaves behind, and the way back from it.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/undo/undo_log.hpp"

namespace conepass::detail {

struct Reduction {
  Problem reduced;
  /// For each row and column of `reduced`, its position in the original.
  std::vector<Index> rowOrigins;
  std::vector<Index> columnOrigins;
  UndoLog log;
  /// Whether only transforms that carry a basis back were allowed.
  bool keepsBasis = false;
  /// The answer to the original problem, if a pass proved it infeasible or found an improving ray.
  std::optional<Solution> verdict;
};

/// Turns an answer to the reduced problem into one to `original`, with the same parts.
Solution postsolve(const Problem &original, const Reduction &reduction, const Solution &solution);

/// Takes one ray back through `log`. `state` holds it, with z = -A'y or with the rows' values.
std::vector<double> undoFarkasRay(const Problem &original, const UndoLog &log, Postsolve &state);
std::vector<double> undoImprovingRay(const Problem &original, const UndoLog &log, Postsolve &state);

} // namespace conepass::detail
