// The back ends of this build, and the choice among them.
#pragma once

#include "conepass/runtime/backend/solver.hpp"
#include "conepass/runtime/backend/target.hpp"

namespace conepass::detail {

/// The back ends of this build, the default first.
std::span<const Solver> solvers();

/// The back end called `name`, among the `added` ones and these, or if that is empty the cheapest
/// that takes `problem`. Throws an Error that says what is missing if it cannot solve `problem`.
const Solver &chooseSolver(std::string_view name, const Problem &problem,
                           std::span<const Solver> added = {});

/// That back end, and if `name` is empty the others after it, by their cost. With `options`, only
/// those that take them all count, and it is an Error if there is none.
std::vector<const Solver *> chooseSolvers(std::string_view name, const Structure &structure,
                                          std::span<const Solver> added = {},
                                          std::span<const SolverOption> options = {});

/// `Any` if there is no solver of this name.
Target targetOf(std::string_view solver, std::span<const Solver> added = {});
/// The kind that `text` names, or that of the solver with this name. `Any` for an empty text.
Target parseTarget(std::string_view text, std::span<const Solver> added = {});

} // namespace conepass::detail
