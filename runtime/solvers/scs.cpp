// The back end for SCS, through its C library.
#include "conepass/runtime/solvers/child_process.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/solvers/conic_form.hpp"

#include <scs.h>

namespace conepass::detail {
namespace {

static_assert(std::same_as<scs_int, Index> && std::same_as<scs_float, double>,
              "SCS must be built with 32-bit indices and in double precision");

/// SCS copies what it is given, but does not declare it const.
template <class T>
T *lent(const std::vector<T> &values) {
  return const_cast<T *>(values.data());
}

/// Fills `out` with SCS's status, its iterations, x and y.
void runScs(const ConicData &data, const SolverSettings &settings, std::span<double> out) {
  const auto m = static_cast<Index>(data.b.size());
  const auto n = static_cast<Index>(data.c.size());
  ScsMatrix a{lent(data.a.value), lent(data.a.index), lent(data.a.start), m, n};
  ScsMatrix p{lent(data.p.value), lent(data.p.index), lent(data.p.start), n, n};
  // It refuses null arrays, even for a matrix without entries.
  double noValue = 0;
  Index noIndex = 0;
  if (data.a.value.empty())
    a = {&noValue, &noIndex, a.p, m, n};
  const ScsData given{m, n, &a, data.p.value.empty() ? nullptr : &p, lent(data.b), lent(data.c)};

  ScsCone cones{};
  cones.z = data.numZero;
  cones.l = data.numNonnegative;
  cones.q = lent(data.secondOrderSizes);
  cones.qsize = static_cast<Index>(data.secondOrderSizes.size());
  cones.s = lent(data.semidefiniteOrders);
  cones.ssize = static_cast<Index>(data.semidefiniteOrders.size());
  cones.ep = data.numExponential;
  cones.p = lent(data.powerExponents);
  cones.psize = static_cast<Index>(data.powerExponents.size());

  ScsSettings options{};
  scs_set_default_settings(&options);
  options.verbose = 0;
  options.eps_abs = options.eps_rel = conicAccuracy(settings);
  options.max_iters = maxFirstOrderIterations;

  std::vector<double> slack(m);
  ScsSolution solution{&out[2], &out[2 + n], slack.data()};
  ScsInfo info{};
  out[0] = scs(&given, &cones, &options, &solution, &info);
  out[1] = info.iter;
}

Status statusOfScs(int code) {
  switch (code) {
  case SCS_SOLVED:
  case SCS_SOLVED_INACCURATE:
    return Status::Optimal;
  case SCS_INFEASIBLE:
  case SCS_INFEASIBLE_INACCURATE:
    return Status::Infeasible;
  case SCS_UNBOUNDED:
  case SCS_UNBOUNDED_INACCURATE:
    return Status::InfeasibleOrUnbounded;
  default:
    return Status::Failed;
  }
}

/// SCS asks nobody whether to stop, and takes over Ctrl-C for the whole process. So it runs in a
/// process of its own.
ConicResult solveConicWithScs(const ConicData &data, const SolverSettings &settings) {
  std::vector<double> out(2 + data.c.size() + data.b.size());
  const ChildEnding ending = computeInChild(
      out, [&](std::span<double> result) { runScs(data, settings, result); }, settings.shouldStop);
  if (ending == ChildEnding::Died)
    settings.noteUnavailable("the process of SCS died, perhaps for lack of memory");
  if (ending != ChildEnding::Finished)
    return {ending == ChildEnding::Stopped ? Status::Limit : Status::Failed};
  settings.countIterations(static_cast<std::int64_t>(out[1]));
  settings.noteAccuracy(out[1] < maxFirstOrderIterations);
  const auto y = out.end() - std::ssize(data.b);
  return {statusOfScs(static_cast<int>(out[0])), {out.begin() + 2, y}, {y, out.end()}};
}

} // namespace

Solution solveWithScs(const Problem &problem, const SolverSettings &settings) {
  return solveInConicForm(problem, settings, TriangleOrder::ByColumns, solveConicWithScs);
}

} // namespace conepass::detail
