// The form and the back end of the first attempt, from the structure of the reduced problem.
#pragma once

#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/presolve/dual_form.hpp"
#include "conepass/runtime/reformulation/parts.hpp"

namespace conepass::detail {

struct PresolvedDual {
  PresolvedDual(const Problem &primal, const PresolveOptions &options)
      : form(primal), reduction(form.presolve(options)) {}

  DualForm form;
  Reduction reduction;
};

/// A way to begin.
struct Opening {
  const Solver *solver = nullptr;
  Form form = Form::AsIs;
  double cost = 0;
};

struct Strategy {
  /// For the problem as it is, in the order in which they are tried.
  std::vector<const Solver *> solvers;
  Opening first;
  /// A first-order method that comes first only by its estimate gets this long.
  std::optional<double> trialSeconds;
  /// Whether another method begins beside the first, once that has run for a while.
  bool races = false;
  std::shared_ptr<const PresolvedDual> dual;
  /// Each is solved as one problem.
  std::vector<std::vector<Part>> batches;
  Choice choice;
};

/// Throws an Error if no back end takes the problem.
Strategy chooseStrategy(const Problem &reduced, const PresolveOptions &presolving,
                        const DriverOptions &options);

/// The back end that races the first on an LP. Null if there is none, if the memory would not hold
/// it, or if `shouldStop` ends the search.
const Solver *chooseRival(const Problem &lp, const Strategy &strategy,
                          const PresolveOptions &limits);

} // namespace conepass::detail
