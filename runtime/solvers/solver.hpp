// The back ends that solve what presolve leaves.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

#include <functional>

namespace conepass::detail {

struct SolverSettings {
  /// For primal and dual feasibility.
  double tolerance = 1e-7;
  /// A solution of the same problem to begin from: its basis, or else a crossover from its point.
  const Solution *start = nullptr;
  /// Asked now and then; yes ends the solve with the status Limit.
  std::function<bool()> shouldStop;
  /// If set, the solve ends with Limit before it would use more work than this, in the units of the
  /// passes, and takes away what it used. Clp and CSDP honour it.
  std::int64_t *work = nullptr;
  /// For a back end that cannot ask `shouldStop`.
  double secondsLeft = infinity;
};

struct Solver {
  std::string_view name;
  bool takesIntegers;
  bool takesCones;
  /// Runs with the solver's own presolve off, and prints nothing. The problem has no crossed
  /// bounds, and a nonzero or a cone. A simplex method gives an optimum with duals and a basis; its
  /// other answers may lack their ray, or have it with either sign.
  std::function<Solution(const Problem &problem, const SolverSettings &settings)> solve;
  /// Exponential and power cones too.
  bool takesAllCones = false;
};

/// The back ends of this build, the default first.
std::span<const Solver> solvers();

/// The back end called `name`, among these and the `added` ones, or if that is empty the first that
/// takes `problem`. Throws an Error that says what is missing if it cannot solve `problem`.
const Solver &chooseSolver(std::string_view name, const Problem &problem,
                           std::span<const Solver> added = {});

Solution solveWithClp(const Problem &problem, const SolverSettings &settings);
Solution solveWithCsdp(const Problem &problem, const SolverSettings &settings);
Solution solveWithHighs(const Problem &problem, const SolverSettings &settings);

} // namespace conepass::detail
