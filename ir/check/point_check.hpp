// How far a point is from feasible.
#pragma once

#include "conepass/ir/check/error_scale.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

/// Whether a row whose columns are all integer misses its sides at all. Nothing for another row.
std::optional<bool> missesInIntegers(const Variables &variables, const Sums &sums, Index row);

/// The integer columns are rounded first, and then count as constants of their rows.
class PointCheck {
public:
  /// The solution has a value for each column. It and `variables` outlive this.
  PointCheck(const Variables &variables, const Solution &solution);

  void addFindings(CheckReport &report) const;

  [[nodiscard]] double value(Index v) const { return sums.value[v]; }
  [[nodiscard]] double terms(Index v) const { return sums.terms[v]; }
  /// The entry that a member gives its cone.
  [[nodiscard]] double entry(Index v) const { return value(v) - variables.coneConstant(v); }
  [[nodiscard]] ConePoint pointIn(const PlacedCone &cone) const;
  [[nodiscard]] const ErrorScale &scale() const { return errorScale; }
  [[nodiscard]] std::span<const ConeMiss> coneMisses() const { return misses; }

  /// What an error in the objective is measured against: the usual 1 + |value|, or, if that is
  /// less, the value without its constant plus what a typical column adds. The user sees the
  /// objective with `addedConstant`.
  [[nodiscard]] double objectiveScale(double addedConstant) const;
  /// For each variable, how far it could be from an optimum: as far as it is from the origin, or
  /// from the constraints around it if that is less.
  [[nodiscard]] std::vector<double> findReaches() const;

private:
  /// The finite side nearest to the value, or the constant in a cone; zero if there is none.
  [[nodiscard]] double nearestSide(Index v) const;
  [[nodiscard]] Sums findIntegerParts() const;
  [[nodiscard]] ErrorScale findScale() const;
  [[nodiscard]] double violationOf(Index v) const;
  /// If the cone is a SquareBound, by how much the squares exceed it, relative to their own scale.
  [[nodiscard]] double missOfSquares(const PlacedCone &cone) const;

  const Variables &variables;
  const Solution &solution;
  const Sums sums;
  const Sums integerParts = findIntegerParts();
  const ErrorScale errorScale = findScale();
  std::vector<ConeMiss> misses;
};

} // namespace conepass::detail
