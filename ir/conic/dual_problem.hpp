// The dual of a problem, as a problem.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

/// Maximise the sum of each multiplier times its bound, subject to A'y + z = c, with c negated for
/// a maximisation. Cones on rows become cones on columns, and the other way round.
class DualProblem {
public:
  /// `primal` has only symmetric cones, and outlives this. Integrality is ignored.
  explicit DualProblem(const Problem &primal);

  [[nodiscard]] const Problem &problem() const { return dual; }
  /// From an answer to `problem()`. If that is infeasible, the primal has an improving ray.
  [[nodiscard]] Solution recover(const Solution &solution) const;

private:
  /// A column of the dual: the multiplier of `row` is the sum of its columns times their weights.
  struct Multiplier {
    Index row;
    double weight;
  };

  [[nodiscard]] std::vector<double> multipliersOf(const std::vector<double> &values,
                                                  double factor) const;
  [[nodiscard]] std::vector<double> pointOf(const std::vector<double> &duals, double factor) const;

  const Problem &primal;
  Problem dual;
  std::vector<Multiplier> multipliers;
  /// The factor on each column's dual constraint.
  std::vector<double> scales;
};

} // namespace conepass::detail
