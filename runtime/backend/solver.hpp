// What a back end is. Those that conepass ships are in runtime/solvers.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"
#include "conepass/runtime/backend/number_range.hpp"

#include <functional>
#include <optional>

namespace conepass::detail {

/// What a back end says beside its answer.
struct SolverNotes {
  std::int64_t iterations = 0;
  /// It reached only a looser tolerance than it was given.
  bool isInaccurate = false;
  /// Why it failed, as a sentence without a full stop.
  std::string cause;
  /// It is missing or has died, so another try is of no use.
  bool isUnavailable = false;
  /// The limit that it reached is one that the user did not set.
  bool isAtOwnLimit = false;
};

inline constexpr double usualTolerance = 1e-7;
inline constexpr Index maxFirstOrderIterations = 200'000;

struct SolverSettings {
  /// For primal and dual feasibility.
  double tolerance = usualTolerance;
  /// A solution of the same problem to begin from: its basis, or else a crossover from its point.
  const Solution *start = nullptr;
  /// Asked now and then; yes ends the solve with the status Limit.
  std::function<bool()> shouldStop;
  /// If set, the solve ends with Limit before it would use more work than this, in the units of the
  /// passes, and takes away what it used. Clp and CSDP honour it.
  std::int64_t *work = nullptr;
  /// For a back end that cannot ask `shouldStop`.
  double secondsLeft = infinity;
  /// Whether it may presolve an integer model.
  bool presolves = true;
  /// For a first-order method whose user sets its limit: a lower one.
  std::optional<std::int64_t> mostIterations;
  SolverNotes *notes = nullptr;
  /// The problem before it was scaled, whose numbers a message should quote.
  const Problem *asStated = nullptr;

  void note(std::string cause) const {
    if (notes != nullptr)
      notes->cause = std::move(cause);
  }
  void noteUnavailable(std::string cause) const {
    note(std::move(cause));
    if (notes != nullptr)
      notes->isUnavailable = true;
  }
  void noteAccuracy(bool isAccurate) const {
    if (notes != nullptr)
      notes->isInaccurate = !isAccurate;
  }
  void countIterations(std::int64_t count) const {
    if (notes != nullptr)
      notes->iterations += std::max<std::int64_t>(count, 0);
  }
};

/// For SCS and Clarabel, which bound a norm of their errors, while the check looks at each one.
inline double conicAccuracy(const SolverSettings &settings) {
  return std::max(settings.tolerance / 10, 1e-10);
}

enum class Method : std::uint8_t { Simplex, Interior, FirstOrder };

struct Solver {
  std::string_view name;
  bool takesIntegers = false;
  bool takesCones = false;
  /// Prints nothing, and presolves only an integer model. The problem has no crossed bounds, only
  /// numbers within `range`, and for a simplex method a nonzero or a quadratic term. A simplex
  /// method gives an optimum with duals and a basis; its other answers may lack their ray, or have
  /// it with either sign.
  std::function<Solution(const Problem &problem, const SolverSettings &settings)> solve;
  /// Exponential and power cones too.
  bool takesAllCones = false;
  bool takesQuadratic = false;
  Method method = Method::Simplex;
  NumberRange range;

  [[nodiscard]] bool takes(const Problem &problem) const;
};

} // namespace conepass::detail
