// Solving an integer model so that its rows hold after the integers are rounded.
#pragma once

#include "conepass/runtime/backend/solver.hpp"

namespace conepass::detail {

using LpSolve = std::function<Solution(const Problem &)>;

/// Gives only a point whose integers are whole, with the other columns solved for again by
/// `solveLp`. If the optimum of `solveMip` rests on a fraction, it asks again with that column
/// fixed. The request's gap holds for the objective both with and without `addedConstant`.
SolveResult solveWithIntegers(const Problem &problem, const SolveRequest &request,
                              const Workspace &solveMip, const LpSolve &solveLp,
                              double addedConstant);

} // namespace conepass::detail
