// What presolve leaves behind, and postsolve.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/undo/undo_log.hpp"

namespace conepass::detail {

struct Reduction {
  Problem reduced;
  /// For each row and column of `reduced`, its id.
  std::vector<Index> rowOrigins;
  std::vector<Index> columnOrigins;
  /// The ids of its cones, those on columns first.
  std::vector<Cone> coneOrigins;
  IdCounts ids;
  UndoLog log;
  /// Whether only transforms that carry a basis back were allowed.
  bool keepsBasis = false;
  /// The answer to the original problem, if a pass proved it infeasible or found an improving ray.
  std::optional<Solution> verdict;
};

/// A reduction that does nothing.
Reduction identityReduction(const Problem &problem, bool keepsBasis);

/// How postsolve leaves the matrix of a decomposed block.
enum class MatrixForm : std::uint8_t { Full, ByCliques };

/// Turns an answer to the reduced problem into one to `original`, with the same parts. The dual
/// side can be lost through a cone's face, and the basis through folding.
Solution postsolve(const Problem &original, const Reduction &reduction, const Solution &solution,
                   MatrixForm form = MatrixForm::Full);

/// Takes a point, and duals if there are any, forward to the reduced problem. The values are then
/// brought within their bounds.
Solution crush(const Problem &original, const Reduction &reduction, const Solution &start);

/// Takes one ray back through `log`. `state` holds it, with z = -A'y or with the rows' values.
/// Returns the part of the solution that holds the ray.
SolutionPart undoFarkasRay(const Problem &original, const UndoLog &log, Postsolve &state,
                           MatrixForm form = MatrixForm::Full);
SolutionPart undoImprovingRay(const Problem &original, const UndoLog &log, Postsolve &state,
                              MatrixForm form = MatrixForm::Full);

} // namespace conepass::detail
