// A back end with its type erased. Those that conepass ships are in runtime/solvers.
#pragma once

#include "conepass/runtime/backend/back_end.hpp"
#include "conepass/runtime/backend/structure.hpp"

#include <memory>

namespace conepass::detail {

/// Its copies share the solver's state.
using Workspace = std::function<SolveResult(const Problem &, const SolveRequest &)>;

struct Solver : BackEndInfo {
  std::function<Workspace()> newWorkspace;
  double (*cost)(const Structure &) = [](const Structure &) { return 0.0; };
  bool (*takesOption)(const SolverOption &) = [](const SolverOption &) { return false; };

  /// All its solves go to `workspace`.
  static Solver of(const BackEndInfo &info, Workspace workspace) {
    return {info, [workspace = std::move(workspace)] { return workspace; }};
  }

  template <BackEnd T>
  static Solver of() {
    Solver solver{T::info};
    solver.newWorkspace = [] {
      return Workspace(
          [state = std::make_shared<T>()](const Problem &problem, const SolveRequest &request) {
            return state->solve(problem, request);
          });
    };
    solver.cost = [](const Structure &structure) -> double {
      // The built-in back ends share one analysis.
      if constexpr (requires { T::cost(structure); })
        return T::cost(structure);
      else
        return T::cost(structure.problem);
    };
    if constexpr (requires { &T::takesOption; })
      solver.takesOption = T::takesOption;
    return solver;
  }

  [[nodiscard]] SolveResult solve(const Problem &problem, const SolveRequest &request) const {
    return newWorkspace()(problem, request);
  }
};

} // namespace conepass::detail
