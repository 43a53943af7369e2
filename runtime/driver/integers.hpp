// Solving an integer model so that its rows hold after the integers are rounded.
#pragma once

#include "conepass/runtime/backend/solver.hpp"

namespace conepass::detail {

/// Gives a checked answer, or the status Failed.
using LpSolve = std::function<Solution(const Problem &)>;

/// A solver takes 1e-9 for the integer 0, and a big M turns that into a real amount. This tightens
/// such coefficients, and where the solver still leans on a fraction, branches on that column.
Solution solveWithIntegers(const Solver &solver, const Problem &problem,
                           const SolverSettings &settings, const LpSolve &solveLp);

} // namespace conepass::detail
