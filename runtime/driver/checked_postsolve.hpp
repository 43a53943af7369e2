// From an answer to the reduced problem to a checked answer to the original.
#pragma once

#include "conepass/ir/check/check.hpp"
#include "conepass/ir/undo/reduction.hpp"
#include "conepass/runtime/backend/solver.hpp"

namespace conepass::detail {

struct CheckedAnswer {
  Solution solution;
  CheckReport report;
};

inline bool isOptimalPoint(const Solution &solution) {
  return solution.status == Status::Optimal && !solution.columns.value.empty();
}

/// Whether presolve has restricted a cone, or the bounds of an LP, to a face.
bool restrictsFaces(const Reduction &reduction);

struct CheckOptions {
  /// Zero for the check's own.
  double tolerance = 0;
  /// What the caller will add to the objective.
  double addedConstant = 0;
  /// A repair can hide a wrong inverse. Without this, only a ray's rounding errors are mended.
  bool repairs = true;
};

/// Postsolves, repairs the answer or finds the basis again if need be, and checks on `original`.
/// `simplex` runs the crossover. The matrix of a decomposed block stays by its cliques.
CheckedAnswer postsolveAndCheck(const Problem &original, const Reduction &reduction,
                                const Solution &reduced, const CheckOptions &options,
                                const Solver &simplex, const std::function<bool()> &shouldStop);

/// The same for an answer that came from elsewhere, whatever the check says of it. Solution files
/// seldom hold rays, so a missing one is computed. All matrices are full.
CheckedAnswer restore(const Problem &problem, const Reduction &reduction, Solution reduced);

/// In a fit of a trend over years, the free columns are nearly parallel. Their reduced costs are
/// then tiny at points that are far from the optimum. The test is how far the duals must move to
/// cancel them.
bool isIllConditioned(const Problem &problem, const Solution &solution, double tolerance);
/// Takes back the bound and the proof of such an answer.
void distrustDuals(CheckReport &report);

/// Checks an answer from elsewhere, after a slight repair of its ray.
CheckReport checkForeign(const Problem &problem, Solution solution, double tolerance = 0);

} // namespace conepass::detail
