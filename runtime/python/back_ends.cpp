#include "conepass/runtime/python/back_ends.hpp"

#include "conepass/runtime/arrays.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/solvers/conic_form.hpp"

namespace conepass::detail {
namespace {

/// The caller holds Python's lock.
nb::dict callBackEnd(nb::handle solve, std::string_view name, const nb::dict &fields,
                     const SolverSettings &settings) {
  nb::dict request;
  request["tolerance"] = settings.tolerance;
  request["is_tight"] = settings.tolerance < usualTolerance;
  request["conic_accuracy"] = conicAccuracy(settings);
  request["max_iterations"] = maxFirstOrderIterations;
  if (settings.mostIterations)
    request["most_iterations"] = *settings.mostIterations;
  request["presolves"] = settings.presolves;
  request["seconds"] = settings.secondsLeft;
  const nb::object shouldStop = nb::cpp_function(
      [&](const nb::args &) { return settings.shouldStop && settings.shouldStop(); });
  auto outcome = nb::cast<nb::dict>(solve(name, fields, request, shouldStop));
  settings.countIterations(nb::cast<std::int64_t>(outcome["iterations"]));
  settings.noteAccuracy(nb::cast<bool>(outcome["is_accurate"]));
  if (settings.notes != nullptr)
    settings.notes->isAtOwnLimit = outcome.contains("is_at_own_limit");
  return outcome;
}

} // namespace

Solver pythonSolver(std::string_view name, nb::handle solve) {
  Solver solver = name == "highs" ? highsTraits() : name == "scs" ? scsTraits() : clarabelTraits();
  const ConicSolve solveConic = [=](const ConicData &data, const SolverSettings &settings) {
    const nb::gil_scoped_acquire lock;
    const nb::dict outcome = callBackEnd(solve, name, toDict(data), settings);
    return ConicResult{static_cast<Status>(nb::cast<int>(outcome["status"])),
                       toVector<double>(outcome["x"]), toVector<double>(outcome["y"])};
  };
  solver.solve = [=](const Problem &problem, const SolverSettings &settings) {
    if (name != "highs")
      return solveInConicForm(problem, settings,
                              name == "scs" ? TriangleOrder::ByColumns : TriangleOrder::ByRows,
                              solveConic);
    const nb::gil_scoped_acquire lock;
    Solution solution = toSolution(callBackEnd(solve, name, toDict(problem), settings));
    requireFits(problem, solution);
    return solution;
  };
  return solver;
}

Catalog catalogWith(const nb::callable &solve) {
  Catalog catalog = Builtin::catalog();
  if (std::ranges::count(solvers(), "highs", &Solver::name) == 0)
    catalog.solvers.push_back(pythonSolver("highs", solve));
  for (const std::string_view name : {"clarabel", "scs"})
    catalog.solvers.push_back(pythonSolver(name, solve));
  return catalog;
}

} // namespace conepass::detail
