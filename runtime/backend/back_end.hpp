// What a back end is: a solver, as a type that a registry takes. See docs/write-a-back-end.md.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

#include <functional>
#include <optional>

namespace conepass {

enum class Method : std::uint8_t { Simplex, Interior, FirstOrder };

/// The numbers that a solver takes as they are. It never gets a problem with others.
struct NumberRange {
  /// It drops a smaller entry.
  double leastEntry = 0;
  /// From these on it refuses, aborts, or takes the number for infinite.
  double entry = infinity;
  double cost = infinity;
  double bound = infinity;
};

struct BackEndInfo {
  /// As in --solver.
  std::string_view name;
  Method method = Method::Simplex;
  bool takesIntegers = false;
  bool takesQuadratic = false;
  /// Second-order and semidefinite cones.
  bool takesCones = false;
  /// Exponential and power cones too.
  bool takesAllCones = false;
  /// It goes on from an interior optimum of an LP to a basis.
  bool hasCrossover = false;
  NumberRange range;
  /// Integer columns beside a quadratic objective and second-order cones.
  bool takesNonlinearIntegers = false;
  /// Without duals it gets only problems with integer columns.
  bool givesDuals = true;

  [[nodiscard]] bool takes(const Problem &problem) const;
  [[nodiscard]] bool isSimplex() const { return method == Method::Simplex && givesDuals; }
  [[nodiscard]] bool endsAtVertex() const { return method == Method::Simplex || hasCrossover; }
};

/// As in --solver-option NAME=VALUE, in the solver's own terms.
struct SolverOption {
  std::string name;
  std::string value;

  /// "true" and "false" are 1 and 0.
  [[nodiscard]] std::optional<double> number() const;
};

/// How far an integer solve has come.
struct Progress {
  /// Of the best point.
  std::optional<double> objective;
  std::optional<double> bound;
};

struct Effort {
  std::int64_t iterations = 0;
  std::int64_t nodes = 0;
  double seconds = 0;

  Effort &operator+=(const Effort &more);
};

/// A back end that ignores a member is still sound, since every answer is checked.
struct SolveRequest {
  static constexpr double usualTolerance = 1e-7;

  /// For primal and dual feasibility. Below the usual one, it asks for a more exact answer.
  double tolerance = usualTolerance;
  /// A point of the same problem to begin from. It may have duals and a basis.
  const Solution *start = nullptr;
  /// To be asked now and then. A yes ends the solve with the status Limit.
  std::function<bool()> shouldStop;
  /// When `shouldStop` will say yes because of the clock.
  double secondsLeft = infinity;
  /// The relative gap at which an integer solve may end.
  double gap = 0;
  /// The user's options, each of which the back end has taken.
  std::span<const SolverOption> options;
  /// What earlier attempts have used of any limit among those options.
  Effort spent;
  /// The user's objective is this multiple of the problem's.
  double objectiveScale = 1;
  /// Whether to print the solver's log.
  bool verbose = false;
  /// Whether the solver may run its own presolve on an integer model.
  bool presolves = true;
  /// For a first-order method: a limit below its usual one.
  std::optional<std::int64_t> mostIterations;
  /// Whether an integer solve should end with Limit after its root node.
  bool isRootOnly = false;
  /// The estimate, if there is one. A solver that cannot be stopped needs no process for a brief
  /// solve.
  double expectedSeconds = infinity;
  /// Zero leaves their number to the solver.
  int threads = 0;
  /// If set, the solve ends with Limit before it would use more work than this, as the passes count
  /// it, and takes away what it used. Only passes set it, and only for Clp and CSDP.
  std::int64_t *work = nullptr;
  /// May be empty.
  std::function<void(const Progress &)> onProgress;

  [[nodiscard]] bool isTight() const { return tolerance < usualTolerance; }
  [[nodiscard]] bool isStopped() const { return shouldStop && shouldStop(); }
};

/// Why a solver gave less than it was asked for, other than by the user's wish.
enum class Shortfall : std::uint8_t {
  None,
  Inaccurate,  ///< its verdict holds only to a looser tolerance
  OwnLimit,    ///< with Limit: it reached one that the user did not set
  NoProgress,  ///< with Limit: it could get no further than this point
  Unavailable, ///< with Failed: it is missing or has died, so another try is of no use
};

struct SolveResult {
  /// An optimum has the columns' values, and without integers the duals of rows and columns. A
  /// simplex method adds the basis. An LP's ray may be missing, or have either sign.
  Solution solution;
  /// Of an integer solve, at a limit too: the best bound on the optimum, with the offset.
  std::optional<double> bound;
  /// The seconds need not be set.
  Effort effort;
  Shortfall shortfall = Shortfall::None;
  /// Why it failed, as a sentence without a full stop.
  std::string cause;
};

/// An object of the type is a workspace. It gets the next solve after an update too, so it may keep
/// a basis or a factorisation. It must see for itself whether that still fits the problem.
///
/// `cost` is a rough estimate of the time, in nanoseconds. The cheapest back end is tried first,
/// and one of infinite cost only if it is named. A back end that has options also has `static bool
/// takesOption(const SolverOption &)`.
template <class T>
concept BackEnd = std::default_initializable<T> &&
                  requires(T workspace, const Problem &problem, const SolveRequest &request) {
                    { T::info } -> std::convertible_to<BackEndInfo>;
                    { T::cost(problem) } -> std::convertible_to<double>;
                    { workspace.solve(problem, request) } -> std::same_as<SolveResult>;
                  };

} // namespace conepass
