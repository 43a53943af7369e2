#include "conepass/runtime/solvers/scs.hpp"

#include "conepass/runtime/solvers/cost.hpp"
#include "conepass/runtime/solvers/options.hpp"

namespace conepass::detail {
namespace {

constexpr std::int64_t usualScsIterations = 100'000;

constexpr std::array scsStatuses{
    StatusMeaning{"1", Status::Optimal}, StatusMeaning{"-1", Status::InfeasibleOrUnbounded},
    StatusMeaning{"-2", Status::Infeasible},
    // At a limit, it names the verdict that it is nearest to.
    StatusMeaning{"2", Status::Limit, Shortfall::OwnLimit},
    StatusMeaning{"-6", Status::InfeasibleOrUnbounded, Shortfall::Inaccurate},
    StatusMeaning{"-7", Status::Infeasible, Shortfall::Inaccurate},
    // It has caught Ctrl-C.
    StatusMeaning{"-5", Status::Limit}};

/// With zero multipliers, and s = b - Ax.
ConicPoint startAt(const ConicData &data, std::vector<double> x) {
  ConicPoint point{std::move(x), std::vector<double>(data.b.size()), data.b};
  for (Index j = 0; j < std::ssize(point.x); ++j)
    for (const auto [i, a] : data.a[j])
      point.s[i] -= a * point.x[j];
  return point;
}

} // namespace

double Scs::cost(const Structure &structure) { return firstOrderCost(structure); }

SolveResult Scs::solve(const Problem &problem, const SolveRequest &request) {
  OptionList options(request);
  options.suggest("verbose", request.verbose);
  options.setTolerance("eps_abs", normTolerance(request));
  options.setTolerance("eps_rel", normTolerance(request));
  options.setTimeLimit("time_limit_secs");
  options.spend("max_iters", request.spent.iterations);
  if (options.isSpent())
    return {{Status::Limit}};
  const SolverOption *usersLimit = options.users("max_iters");
  const std::int64_t allowed =
      usersLimit == nullptr
          ? usualScsIterations
          : static_cast<std::int64_t>(usersLimit->number().value_or(0)) - request.spent.iterations;
  const std::int64_t limit = std::min(allowed, request.mostIterations.value_or(allowed));
  options.set("max_iters", limit);

  const auto solveConic = [&](ConicData data, ConicPoint &point) {
    const bool keepsMatrices = lastPoint && data.hasMatricesOf(last);
    std::optional<ConicPoint> start = std::exchange(lastPoint, std::nullopt);
    if (!start || !data.hasConesOf(last))
      start = point.x.empty() ? std::nullopt : std::optional(startAt(data, point.x));
    ConicOutcome outcome =
        call({data, options.list(), keepsMatrices, start ? &*start : nullptr, request.shouldStop});

    SolveResult result = resultOf(outcome, scsStatuses);
    if (result.shortfall == Shortfall::OwnLimit &&
        (outcome.iterations < limit || (usersLimit != nullptr && limit == allowed)))
      result.shortfall = Shortfall::None;
    point = std::move(outcome.point);
    if (result.solution.status == Status::Optimal || result.shortfall == Shortfall::OwnLimit) {
      last = std::move(data);
      lastPoint = point;
    }
    return result;
  };
  return solveInConicForm(problem, request, TriangleOrder::ByColumns, solveConic);
}

} // namespace conepass::detail
