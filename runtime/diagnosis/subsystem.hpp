// Some of a problem's sides, bounds and cones, as a problem of their own.
#pragma once

#include "conepass/runtime/diagnosis.hpp"
#include "conepass/runtime/reformulation/parts.hpp"

namespace conepass::detail {

using Members = std::vector<Conflict::Member>;

class Subsystems {
public:
  /// `problem` has no objective, and outlives this.
  explicit Subsystems(const Problem &problem);

  /// The bounds come first.
  [[nodiscard]] Members all() const;
  /// The rows and columns that they mention.
  [[nodiscard]] Part partOf(const Members &members) const;
  /// `part` holds at least that. What is no member is free.
  [[nodiscard]] Problem problemOf(const Members &members, const Part &part) const;
  [[nodiscard]] Problem problemOf(const Members &members) const {
    return problemOf(members, partOf(members));
  }

  /// For each member its multiplier in a Farkas ray of the problem on `part`, or for a cone the
  /// largest of them. It is zero if the ray does not press on that member.
  [[nodiscard]] std::vector<double> multipliersOf(const Members &members, const Part &part,
                                                  const std::vector<double> &ray) const;
  /// The value of a row's or a bound's side.
  [[nodiscard]] double sideOf(const Conflict::Member &member) const;

  /// The Farkas rays of an LP's members, as a problem with a column for each. The supports of its
  /// vertices are the irreducible sets (Gleeson and Ryan, 1990). `multipliers` is one such ray.
  [[nodiscard]] Problem rayProblem(const Members &members,
                                   std::span<const double> multipliers) const;

  const Problem &problem;

private:
  SparseMatrix rows;
};

} // namespace conepass::detail
