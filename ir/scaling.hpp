// A scaling of the rows, the columns and the objective, and its inverse.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

/// Each factor is a power of two, so nothing is rounded. Those within a cone map it onto itself.
struct Scaling {
  /// A value in the problem is its scale factor times the value in the scaled problem.
  struct Axis {
    std::vector<double> scales;
    /// For each semidefinite cone a vector d: entry (i, j) has the scale factor d(i) d(j).
    std::vector<std::vector<double>> matrixScales;
  };

  Axis columns;
  Axis rows;
  double objective = 1;

  /// Leaves the rows and the columns as they are.
  static Scaling ofObjective(const Problem &problem, double scale);

  [[nodiscard]] bool fits(const Problem &problem) const;
  [[nodiscard]] Problem apply(Problem problem) const;
  /// From an answer to the scaled problem.
  [[nodiscard]] Solution undo(Solution solution) const;
  [[nodiscard]] Scaling inverse() const;
};

} // namespace conepass::detail
