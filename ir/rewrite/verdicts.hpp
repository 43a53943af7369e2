// Ending presolve with an answer.
#pragma once

#include "conepass/ir/rewrite/transform_applier.hpp"

namespace conepass::detail {

class Verdicts : public TransformApplier {
public:
  using TransformApplier::TransformApplier;

  /// Ends presolve. The multipliers are a Farkas ray. It is checked on the original problem, and if
  /// it fails there the solver gets to decide.
  void proveInfeasible(Entries<Row> multipliers);
  /// Ends presolve likewise, with a direction that lowers the cost and meets no bound.
  void proveUnbounded(Entries<Col> ray);
  /// Proves infeasibility if the row's activity cannot reach its sides, and says whether it did.
  bool proveIfInfeasible(Row row);
  /// Another name for `proveIfInfeasible`.
  bool refute(Row row) { return proveIfInfeasible(row); }

protected:
  [[nodiscard]] IdCounts idCounts() const { return {numRowIds(), numColumnIds(), numConeIds()}; }

  std::optional<Solution> verdict;
  bool verdictRejected = false;
  bool restrictedFace = false;

private:
  void conclude(Solution answer, bool standsWithoutRay = false);
};

} // namespace conepass::detail
