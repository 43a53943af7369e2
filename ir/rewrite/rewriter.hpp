// The only way for a pass to change the problem.
#pragma once

#include "conepass/ir/rewrite/cone_operations.hpp"

namespace conepass {

/// A pass establishes that a reduction is valid and names it here. The rewriter applies it and logs
/// its inverse for the primal point, the duals, the basis and both kinds of ray.
///
/// Each job is a base class with a short header of its own, and builds on those listed before it:
///
///   working_problem.hpp    to read: rows, columns, entries, bounds, cost, locks, activity, ...
///   pass_context.hpp       changedRows, changedColumns, spend, runPass, solveAuxiliary, remark
///   transform_applier.hpp  apply, because
///   verdicts.hpp           proveInfeasible, proveIfInfeasible, proveUnbounded
///   removals.hpp           fixColumn, driveToInfinity, dropRow, dropBound
///   tightenings.hpp        tightenBounds, moveIntoBounds, forceRow, makeTight, limitDual
///   safeguards.hpp         why the next two may decline a step that is valid
///   eliminations.hpp       substitute, eliminateDoubleton, absorbSlack, addEquation
///   merges.hpp             mergeRows, mergeColumns, fold
///   integer_operations.hpp changeRow, liftRow, addRow, narrowBounds, setInteger, substituteAffine
///   cone_operations.hpp    restrictToFace, splitCone, boundHead
///
/// The comment on each operation says what the pass must have established. An operation that
/// returns bool may decline, and has then done nothing that spoils the problem. Breaking a
/// condition that is cheap to check throws std::logic_error.
class Rewriter : public detail::ConeOperations {
protected:
  Rewriter(const Problem &original, bool basisRequired, const detail::Protection &protection)
      : ConeOperations(original, basisRequired, protection) {}
  ~Rewriter() = default;
};

} // namespace conepass
