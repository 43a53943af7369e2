// The dual of a problem, as a problem.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

#include <optional>

namespace conepass::detail {

/// Maximise the sum of each multiplier times its bound, less w'Qw / 2, subject to A'y + z - Qw = c,
/// with c and Q negated for a maximisation. There is a row for each column of the primal. Cones on
/// rows become cones on columns, and the other way round.
class DualProblem {
public:
  /// What a column of the dual stands for.
  struct Origin {
    enum Kind : std::uint8_t { OfRow, OfColumn, OfSquare };
    Kind kind;
    Index index;
    /// Of a multiplier that has a sign.
    std::optional<Side> side;
    /// The multiplier of a row is the sum of its columns times their weights.
    double weight = 1;
  };

  /// `primal` outlives this. Integrality is ignored.
  explicit DualProblem(const Problem &primal);

  [[nodiscard]] const Problem &problem() const { return dual; }
  [[nodiscard]] std::span<const Origin> origins() const { return columnOrigins; }
  /// From an answer to `problem()`. If that is infeasible, the primal has an improving ray. A basis
  /// comes back unless it leaves a bounded column nonbasic between its bounds.
  [[nodiscard]] Solution recover(const Solution &solution) const;

private:
  [[nodiscard]] std::vector<double> multipliersOf(const std::vector<double> &values,
                                                  double factor) const;
  [[nodiscard]] std::vector<double> pointOf(const std::vector<double> &duals, double factor) const;
  void recoverBasis(const Solution &solution, Solution &result) const;

  const Problem &primal;
  Problem dual;
  std::vector<Origin> columnOrigins;
  /// The factor on each column's dual constraint.
  std::vector<double> scales;
};

} // namespace conepass::detail
