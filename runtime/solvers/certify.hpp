// Getting an answer with its certificate out of a back end, whatever the problem's shape.
#pragma once

#include "conepass/runtime/backend/solver.hpp"

namespace conepass::detail {

/// Solves any problem that `solver` takes. An infeasible LP comes with a Farkas ray, and an
/// unbounded problem as InfeasibleOrUnbounded with an improving ray, unless no ray could be found.
/// A message quotes the numbers of `asStated`, if that is the problem before it was scaled. Only
/// `problem` itself goes to `workspace`, and not the LPs that find a ray.
SolveResult solveCertified(const Solver &solver, const Problem &problem,
                           const SolveRequest &request, const Problem *asStated = nullptr,
                           const Workspace &workspace = {});

/// Gives a claim that `problem` has no optimum the ray that proves it, by an auxiliary LP if its
/// own is missing or wrong. The proof may be of the other kind than was claimed. If there is none,
/// the claim comes back as it is.
Solution certify(const Solver &solver, const Problem &problem, Solution claim,
                 const SolveRequest &request);

/// Whether the ray of `claim` proves it, after being negated or repaired if need be.
bool orientRay(const Problem &problem, Solution &claim);

} // namespace conepass::detail
