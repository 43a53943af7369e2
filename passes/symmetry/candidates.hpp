// The cones in which a search for symmetry is affordable.
#pragma once

#include "conepass/ir/working/working_problem.hpp"

namespace conepass::detail {

/// What the objective or the constant of a cone has at this row or column.
inline double constantOf(const WorkingProblem &problem, Col col) { return problem.cost(col); }
inline double constantOf(const WorkingProblem &problem, Row row) {
  return problem.isPinned(row) ? problem.coneConstant(row) : 0;
}

/// A member of a matrix that is not used is the same as an entry that is not listed.
bool isUsed(const WorkingProblem &problem, RowOrCol auto id) {
  return problem.size(id) > 0 || constantOf(problem, id) != 0;
}

/// The measure of what folding gains. A block of order 1 is only a bound.
inline double entriesInMatrix(Index order) {
  return order > 1 ? static_cast<double>(packedSize(order)) : 0;
}

/// The options of the pass that have these names.
struct CandidateLimits {
  double keep;
  Index maxOrder;
  Index largeOrder;
};

struct Candidates {
  std::vector<Cone> cones;
  double numEntries = 0;
  /// Folding pays if it leaves no more than this. It is negative if there are no cones.
  double mostEntries = 0;
};

/// The semidefinite cones without integer members. The search is dense, so a large cone must
/// promise more than its sparsity does.
Candidates findCandidates(const WorkingProblem &problem, CandidateLimits limits);

} // namespace conepass::detail
