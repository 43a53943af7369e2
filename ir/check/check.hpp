// Checking an answer against a problem, trusting nothing about where it came from.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

inline constexpr double linearCheckTolerance = 1e-6;
/// Interior-point methods on cones stall sooner than the simplex method does.
inline constexpr double conicCheckTolerance = 1e-5;

/// The worst error of one kind, relative to the terms that went into it.
struct Finding {
  std::string_view kind;
  double error = 0;
  /// The row or column with that error, or what is missing.
  std::string where;
};

struct CheckReport {
  std::vector<Finding> findings;
  double tolerance = linearCheckTolerance;

  [[nodiscard]] bool passes() const { return passes(tolerance); }
  [[nodiscard]] bool passes(double largestError) const;
  /// The largest finding, as a phrase.
  [[nodiscard]] std::string describeWorst() const;
};

/// Checks the certificate that the status calls for: primal and dual feasibility and a zero gap, a
/// Farkas ray, or an improving ray with a feasible point; and the basis, if there is one. With
/// integer columns only feasibility can be checked. So it is for an optimum over cones that comes
/// without duals, since there may be none.
CheckReport check(const Problem &problem, const Solution &solution);

inline bool hasDuals(const Problem &problem, const Solution &solution) {
  return std::ssize(solution.rows.dual) == problem.numRows() &&
         std::ssize(solution.columns.dual) == problem.numColumns();
}

/// Whether the basic columns and slacks form a square, nonsingular matrix.
bool isBasis(const Problem &problem, const Solution &solution);

} // namespace conepass::detail
