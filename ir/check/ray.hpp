// Rays as proofs: a Farkas ray that a problem is infeasible, or an improving ray.
#pragma once

#include "conepass/ir/check/error_scale.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

/// A ray may miss a constraint by this share of the constraint's terms, which is rounding.
inline constexpr double rayTolerance = 1e-13;

/// What a ray of one kind must satisfy. Both kinds are a vector that is given, a vector that
/// follows from it, signs and cones on the two, and a gain that must be positive.
class RayConditions {
public:
  /// A Farkas ray is on the dual side, and an improving ray on the primal side.
  RayConditions(const Problem &problem, ConeSide side);
  RayConditions(const RayConditions &) = delete;
  RayConditions &operator=(const RayConditions &) = delete;

  [[nodiscard]] const Variables &variables() const { return all; }
  [[nodiscard]] ConeSide side() const { return raySide; }
  /// The variable that the first entry of the ray belongs to.
  [[nodiscard]] Index firstGiven() const { return isFarkas() ? all.numColumns : 0; }

  [[nodiscard]] Sums extend(std::span<const double> ray) const {
    return isFarkas() ? all.extendDual(ray) : all.extendPrimal(ray);
  }
  /// Whether the variable may have the sign of `value`.
  [[nodiscard]] bool allows(Index v, double value) const;
  /// What `value`, if it is allowed, adds to the gain.
  [[nodiscard]] double gainOf(Index v, double value) const;

  /// Whether the gain is positive by more than rounding.
  [[nodiscard]] bool gains(const Sums &sums) const;
  /// The worst violation of a sign or a cone, relative to its own terms. `ray` has the matrices.
  [[nodiscard]] Finding worstMiss(const Sums &sums, const SolutionPart &ray) const;
  [[nodiscard]] double missOf(const PlacedCone &cone, const Sums &sums,
                              const SolutionPart &ray) const;

private:
  [[nodiscard]] bool isFarkas() const { return raySide == ConeSide::Dual; }

  ConeSide raySide;
  /// For an improving ray d of a quadratic objective: the problem with the rows Qd = 0.
  std::optional<Problem> flattened;
  Variables all;
};

/// The side of the ray that backs a claim other than optimal.
inline ConeSide raySideOf(Status claim) {
  return claim == Status::Infeasible ? ConeSide::Dual : ConeSide::Primal;
}

/// The ray with its matrices, and no other part.
inline SolutionPart rayOf(const SolutionPart &part) {
  return {.ray = part.ray,
          .rayMatrices = part.rayMatrices,
          .partialRayMatrices = part.partialRayMatrices};
}

/// The part of a claim other than optimal that holds its ray.
inline auto &partWithRay(auto &claim) {
  return claim.status == Status::Infeasible ? claim.rows : claim.columns;
}

inline bool hasRay(const Problem &problem, const Solution &claim) {
  return std::ssize(partWithRay(claim).ray) ==
         (claim.status == Status::Infeasible ? problem.numRows() : problem.numColumns());
}

inline bool needsRay(Status status) {
  return status == Status::Infeasible || status == Status::Unbounded ||
         status == Status::InfeasibleOrUnbounded;
}

} // namespace conepass::detail
