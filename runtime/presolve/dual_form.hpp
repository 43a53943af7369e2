// The dual of a problem as a user sees it: with names, and with the same optimum.
#pragma once

#include "conepass/ir/conic/dual_problem.hpp"
#include "conepass/runtime/pipeline/pass_manager.hpp"

namespace conepass::detail {

/// Each row has the name of its column, and each column that of its row or bound.
class DualForm {
public:
  /// `primal` outlives this. Throws an Error if it has integer columns.
  explicit DualForm(const Problem &primal);

  [[nodiscard]] const Problem &problem() const { return named; }
  /// From an answer to `problem()`. If that has a basis, so has the result, by a crossover if need
  /// be. A verdict without a ray comes back as a failure.
  [[nodiscard]] Solution recover(Solution answer, const std::function<bool()> &shouldStop) const;

  /// A verdict is left to the solver.
  [[nodiscard]] Reduction presolve(const PresolveOptions &options) const;

private:
  const Problem &primal;
  DualProblem dual;
  Problem named;
};

/// A singleton column gives the dual only a bound, and a free doubleton an equation that presolve
/// removes. Each other column gives it a row.
Index estimateDualRows(const Problem &primal);

} // namespace conepass::detail
