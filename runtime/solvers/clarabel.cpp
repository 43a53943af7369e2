#include "conepass/runtime/solvers/clarabel.hpp"

#include "conepass/runtime/solvers/cost.hpp"
#include "conepass/runtime/solvers/options.hpp"

namespace conepass::detail {
namespace {

constexpr std::array clarabelStatuses{
    StatusMeaning{"Solved", Status::Optimal},
    StatusMeaning{"PrimalInfeasible", Status::Infeasible},
    StatusMeaning{"DualInfeasible", Status::InfeasibleOrUnbounded},
    StatusMeaning{"AlmostSolved", Status::Optimal, Shortfall::Inaccurate},
    StatusMeaning{"AlmostPrimalInfeasible", Status::Infeasible, Shortfall::Inaccurate},
    StatusMeaning{"AlmostDualInfeasible", Status::InfeasibleOrUnbounded, Shortfall::Inaccurate},
    StatusMeaning{"MaxIterations", Status::Limit, Shortfall::OwnLimit},
    StatusMeaning{"MaxTime", Status::Limit},
    StatusMeaning{"CallbackTerminated", Status::Limit},
    StatusMeaning{"InsufficientProgress", Status::Limit, Shortfall::NoProgress},
    StatusMeaning{"NumericalError", Status::Limit, Shortfall::NoProgress}};

/// CVXPY's option, by which a point counts as an inaccurate optimum if it gets no further.
constexpr std::string_view acceptUnknown = "accept_unknown";

} // namespace

/// Python takes a while to start, and longer if Clarabel needs SciPy's LAPACK.
double Clarabel::cost(const Structure &structure) {
  return (hasMatrixCone(structure.problem) ? 3e8 : 2e7) + sparseInteriorCost(structure);
}

SolveResult Clarabel::solve(const Problem &problem, const SolveRequest &request) {
  OptionList options(request);
  options.suggest("verbose", request.verbose);
  for (const std::string_view name : {"tol_feas", "tol_gap_abs", "tol_gap_rel"})
    options.setTolerance(name, normTolerance(request));
  options.spend("max_iter", request.spent.iterations);
  if (options.users("time_limit") != nullptr)
    options.setTimeLimit("time_limit");
  options.remove(acceptUnknown);
  if (options.isSpent())
    return {{Status::Limit}};

  const auto solveConic = [&](ConicData data, ConicPoint &point) {
    const bool keepsMatrices = last && data.hasMatricesOf(*last);
    last.reset();
    ConicOutcome outcome = call({data, options.list(), keepsMatrices, nullptr, request.shouldStop});
    last = std::move(data);
    if (outcome.status == "InsufficientProgress" && options.users(acceptUnknown) != nullptr)
      outcome.status = "AlmostSolved";
    SolveResult result = resultOf(outcome, clarabelStatuses);
    if (result.shortfall == Shortfall::OwnLimit && options.users("max_iter") != nullptr)
      result.shortfall = Shortfall::None;
    point = std::move(outcome.point);
    return result;
  };
  return solveInConicForm(problem, request, TriangleOrder::ByRows, solveConic);
}

} // namespace conepass::detail
