// The solves that one question takes. They use a Presolver's passes and back ends, and share one
// time limit.
#pragma once

#include "conepass/runtime/presolver_state.hpp"

namespace conepass::detail {

class Inquiry {
public:
  Inquiry(const Presolver &presolver, SolveSettings settings)
      : state(PresolverState::of(presolver)), settings(std::move(settings)) {}

  [[nodiscard]] bool isStopped() const {
    return stopwatch.seconds() >= settings.timeLimit ||
           (settings.shouldStop && settings.shouldStop());
  }

  /// The user's settings, with the time that is left.
  [[nodiscard]] SolveSettings usersSettings() const {
    SolveSettings now = settings;
    now.timeLimit -= stopwatch.seconds();
    return now;
  }
  /// Their limits alone.
  [[nodiscard]] SolveSettings limits(double mostSeconds = infinity) const {
    return {.timeLimit = std::min(settings.timeLimit - stopwatch.seconds(), mostSeconds),
            .shouldStop = settings.shouldStop};
  }

  [[nodiscard]] Answer solve(Problem problem, SolveSettings solving, bool basis = false) const {
    const Stopwatch sinceStart;
    PresolverState other(std::move(problem), state, basis);
    other.settings.timeLimit = solving.timeLimit;
    other.settings.shouldStop = solving.shouldStop;
    other.presolve();
    solving.timeLimit -= sinceStart.seconds();
    return other.solve(solving);
  }

  const PresolverState &state;

private:
  SolveSettings settings;
  Stopwatch stopwatch;
};

inline std::vector<bool> findConeRows(const Problem &problem) {
  std::vector<bool> isInCone(problem.numRows());
  for (const ConeBlock &cone : problem.rowCones)
    for (const ConeMember &member : cone.members)
      isInCone[member.index] = true;
  return isInCone;
}

inline Problem withoutObjective(Problem problem) {
  std::ranges::fill(problem.cost, 0);
  problem.quadratic = {};
  problem.offset = 0;
  problem.sense = Sense::Minimize;
  return problem;
}

} // namespace conepass::detail
