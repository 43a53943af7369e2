// One run of a back end: what to try, and what came of it.
#pragma once

#include "conepass/runtime/driver/strategy.hpp"

namespace conepass::detail {

/// What all the attempts of one solve share.
struct Task {
  const Problem &problem;
  const Reduction &reduction;
  const PresolveOptions &presolving;
  const DriverOptions &options;
  const Strategy &strategy;

  [[nodiscard]] bool isReduced() const { return !reduction.log.records().empty(); }
  [[nodiscard]] bool isStopped() const { return presolving.shouldStop && presolving.shouldStop(); }
  [[nodiscard]] bool isWarm(const Solver &solver) const {
    return options.warm != nullptr && options.warm->solver == solver.name;
  }
};

/// A back end with a problem for it.
struct Route {
  const Solver *solver = nullptr;
  bool isOnOriginal = false;

  [[nodiscard]] const Problem &problem(const Task &task) const {
    return isOnOriginal ? task.problem : task.reduction.reduced;
  }
  bool operator==(const Route &) const = default;
};

/// Where the scaling comes from.
enum class ScaledBy : std::uint8_t { Nothing, Data, Point, PreviousSolve };

struct Attempt {
  Route route;
  ScaledBy scaledBy = ScaledBy::Nothing;
  bool dropsFarBounds = false;
  /// The earlier attempt whose point becomes the origin. Without a point, its bounds stand in.
  std::optional<std::size_t> shiftedTo;
  bool isTight = false;
  /// The simplex method takes over from the route's back end.
  bool isCrossover = false;
  /// For an integer model: whether the back end may run its own presolve.
  bool solverPresolves = true;
  /// The back end goes on from where an earlier attempt left off.
  bool isResumed = false;
  /// The origin moves to where the data lies, in place of an earlier point.
  bool isShiftedToData = false;
  Form form = Form::AsIs;
  /// Only an estimate speaks for it, so it is soon given up.
  bool isBet = false;

  bool operator==(const Attempt &) const = default;
};

struct Budget {
  double seconds = infinity;
  /// For a first-order method, whose steps the user counts.
  std::optional<std::int64_t> iterations;
  /// Those are only until the driver has a look.
  bool isLook = false;
};

/// An attempt that is to be made.
struct Plan {
  std::string_view remedy;
  Attempt attempt;
  /// The earlier attempt whose answer it builds on.
  std::optional<std::size_t> start;
  Budget budget;
};

/// An attempt that was made.
struct Trial {
  Attempt attempt;
  /// The answer to the route's problem, and to the original.
  Solution found;
  CheckedAnswer answer;
  Presentation presentation;
  /// May be empty.
  Workspace workspace;
  Shortfall shortfall = Shortfall::None;
  AttemptRecord record;

  [[nodiscard]] double seconds() const { return record.effort.seconds + record.postsolveSeconds; }
};

using History = std::vector<Trial>;

/// Reformulates, solves, postsolves and checks. The record lacks only the symptom.
Trial makeAttempt(const Task &task, const History &history, const Plan &plan);

} // namespace conepass::detail
