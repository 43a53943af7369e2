// Answers of the kinds that the simplex back ends do not give.
#pragma once

#include "conepass/runtime/backend/solver.hpp"
#include "conepass/runtime/testing/random_problem.hpp"

namespace conepass::detail {

/// An optimum inside the optimal face, primal and dual, as an interior-point method gives. `vertex`
/// is an optimum of the same problem.
Solution interiorOptimum(const Problem &problem, const Solution &vertex, Random &random);

/// Adds errors of this relative size to an optimum, as a first-order method leaves.
Solution withNoise(const Problem &problem, Solution optimum, double size, Random &random);

/// Plain branch and bound over Clp, for tiny problems.
Solver branchAndBoundSolver();

} // namespace conepass::detail
