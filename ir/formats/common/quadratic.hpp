// The quadratic terms of a file, as the matrix Q or as rotated cones.
#pragma once

#include "conepass/ir/conic/quadratic_factor.hpp"
#include "conepass/ir/problem.hpp"
#include "conepass/ir/support/error.hpp"

namespace conepass::detail {

/// What a file adds to a row, or to the objective.
struct QuadraticPart {
  /// Negative for the objective.
  Index row;
  /// Where it begins in the file.
  std::size_t offset;
  std::vector<QuadraticTerm> terms;
};

/// Makes `part` the problem's Q. Fails at it if it is not convex.
void setQuadraticObjective(Problem &problem, QuadraticPart part, const Source &source);

/// With `keepsQ` the objective's part becomes Q. Each other part gives way to a new column t, with
/// a cone of new rows; see `coneOf`.
void addQuadratics(Problem &problem, std::vector<QuadraticPart> parts, bool keepsQ,
                   const Source &source);

} // namespace conepass::detail
