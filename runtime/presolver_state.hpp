// What a Presolver holds, for the command line and the bindings, which need more of the driver
// than C++ callers do.
#pragma once

#include "conepass/ir/conic/cone_form.hpp"
#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/parametric.hpp"

#include <mutex>

namespace conepass::detail {

struct PresolverState {
  PresolverState(Problem problem, PresolveSettings given, const Catalog &catalog);
  /// With the passes and the back ends of `like`.
  PresolverState(Problem problem, const PresolverState &like, bool basis);

  /// Of a valid problem. It is of no use before `presolve`.
  static Presolver prepare(Problem problem, const PresolveSettings &settings,
                           const Catalog &catalog);
  static const PresolverState &of(const Presolver &presolver) { return *presolver.state; }
  static PresolverState &of(Presolver &presolver) { return *presolver.state; }

  void presolve(std::vector<Instrumentation *> instruments = {});
  /// As `Presolver::update`. After an Error nothing has changed.
  bool update(NewValues values);
  /// Takes a point of `original` to the reduced problem.
  [[nodiscard]] Solution crush(const Solution &start) const;
  /// If `driving` has no back ends, those that `solving` asks for are taken. Of its freedom, only
  /// `splits` is read: it says that the options of `solving` would suit each part too.
  [[nodiscard]] Answer solve(const SolveSettings &solving, DriverOptions driving = {}) const;

  PresolveSettings settings;
  PresolveOptions options;
  std::vector<Solver> solvers;

  Problem original;
  /// The problem as it was given, if rows of noise were emptied.
  std::optional<Problem> withNoise;
  Presolved presolved;
  /// If the reduction holds for other values too.
  std::optional<Parametrization> parametrization;
  /// The reduced problem for a caller that takes no Q, if it has one.
  std::optional<ConeForm> coneForm;
  /// Of solves that overlap, only one is warm.
  mutable WarmState warm;
  mutable std::mutex warmMutex;

private:
  Problem load(Problem problem);
  void showReduced();
  [[nodiscard]] Freedom freedomFor(const SolveSettings &solving, bool optionsSuitParts) const;
};

} // namespace conepass::detail
