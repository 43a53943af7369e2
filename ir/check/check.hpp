// Checking an answer against a problem, trusting nothing about where it came from.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

inline constexpr double defaultCheckTolerance = 1e-6;

/// The worst error of one kind, relative to the terms that went into it.
struct Finding {
  std::string_view kind;
  double error = 0;
  /// The row or column with that error, or what is missing.
  std::string where;
};

struct CheckReport {
  std::vector<Finding> findings;

  [[nodiscard]] bool passes(double tolerance = defaultCheckTolerance) const;
  /// The largest finding, as a phrase.
  [[nodiscard]] std::string describeWorst() const;
};

/// Checks the certificate that the status calls for: primal and dual feasibility and a zero gap, a
/// Farkas ray, or an improving ray with a feasible point; and the basis, if there is one. With
/// integer columns only feasibility can be checked.
///
/// Cones are read conservatively, which suits rays that leave them alone: a ray passes only if it
/// does. A point of a problem with cones is reported as not checked.
CheckReport check(const Problem &problem, const Solution &solution);

/// Whether the basic columns and slacks form a square, nonsingular matrix.
bool isBasis(const Problem &problem, const Solution &solution);

} // namespace conepass::detail
