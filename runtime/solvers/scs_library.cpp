// The call of SCS through its C library.
#include "conepass/runtime/solvers/child_process.hpp"
#include "conepass/runtime/solvers/options.hpp"
#include "conepass/runtime/solvers/scs.hpp"

#include <scs.h>
#include <unistd.h>

namespace conepass::detail {
namespace {

static_assert(std::same_as<scs_int, Index> && std::same_as<scs_float, double>,
              "SCS must be built with 32-bit indices and in double precision");

/// SCS copies what it is given, but does not declare it const.
template <class T>
T *lent(const std::vector<T> &values) {
  return const_cast<T *>(values.data());
}

bool assignScsOption(ScsSettings &s, const SolverOption &option) {
  const auto fields =
      std::to_array<OptionField>({{"normalize", &s.normalize},
                                  {"scale", &s.scale},
                                  {"adaptive_scale", &s.adaptive_scale},
                                  {"rho_x", &s.rho_x},
                                  {"max_iters", &s.max_iters},
                                  {"eps_abs", &s.eps_abs},
                                  {"eps_rel", &s.eps_rel},
                                  {"eps_infeas", &s.eps_infeas},
                                  {"alpha", &s.alpha},
                                  {"time_limit_secs", &s.time_limit_secs},
                                  {"verbose", &s.verbose},
                                  {"acceleration_lookback", &s.acceleration_lookback},
                                  {"acceleration_interval", &s.acceleration_interval}});
  return assignOption(fields, option);
}

/// Packs SCS's status, its iterations, x, y and s.
Parcel runScs(const ConicJob &job, bool isInChild) {
  const ConicData &data = job.data;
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

  ScsSettings settings{};
  scs_set_default_settings(&settings);
  for (const SolverOption &option : job.options)
    assignScsOption(settings, option);
  settings.warm_start = job.start != nullptr ? 1 : 0;

  ConicPoint point = job.start != nullptr ? *job.start : ConicPoint();
  point.x.resize(n);
  point.y.resize(m);
  point.s.resize(m);
  ScsSolution solution{point.x.data(), point.y.data(), point.s.data()};
  ScsInfo info{};
  // It prints some warnings unasked. As errors they reach the message, should it die.
  if (settings.verbose == 0 && isInChild)
    dup2(STDERR_FILENO, STDOUT_FILENO);
  const int status = scs(&given, &cones, &settings, &solution, &info);
  return Parcel::of(std::to_string(status), std::int64_t{std::max(info.iter, 0)}, point.x, point.y,
                    point.s);
}

} // namespace

bool LinkedScs::takesOption(const SolverOption &option) {
  ScsSettings s{};
  scs_set_default_settings(&s);
  return assignScsOption(s, option) && s.max_iters > 0 && s.scale > 0 && s.rho_x > 0 &&
         s.acceleration_interval > 0 && 0 < s.alpha && s.alpha < 2 &&
         (option.number() >= 0 || option.name == "acceleration_lookback");
}

/// SCS asks nobody whether to stop, and takes over Ctrl-C for the whole process. So it runs in a
/// process of its own.
ConicOutcome LinkedScs::call(const ConicJob &job) {
  const pid_t caller = getpid();
  ChildEnding ending =
      computeInChild([&] { return runScs(job, getpid() != caller); }, job.shouldStop);
  ConicOutcome outcome;
  auto &[x, y, s] = outcome.point;
  if (!ending.answer || !ending.answer->unpack(outcome.status, outcome.iterations, x, y, s))
    return {.unanswered = ending.withoutAnswer("SCS")};
  return outcome;
}

} // namespace conepass::detail
