// What the errors in one side of a solution are measured against.
#pragma once

#include "conepass/ir/check/cone_point.hpp"
#include "conepass/ir/check/magnitudes.hpp"
#include "conepass/ir/check_report.hpp"

#include <functional>

namespace conepass::detail {

/// The share of its own terms that an answer adds to a scale. At the usual tolerances that forgives
/// their rounding error, and no more.
inline constexpr double roundingShare = 1e-8;

/// A side or a cost sets the magnitude of its neighbours if the terms beside it are within this
/// factor. A bound of 1e9 that nothing comes near says nothing about the model's scale.
inline constexpr double nearFactor = 1e3;

/// The scale of a variable is its own side or cost, or else the magnitude that the data gives it.
/// The terms of a sum count too, but each only as far as its magnitude goes.
class ErrorScale {
public:
  /// `constants` has the side or the cost of each variable, or zero.
  ErrorScale(const Variables &variables, ConeSide side, const Sums &sums,
             std::span<const double> constants, std::span<const Anchors> tiers);

  /// Zero if no data reaches it.
  [[nodiscard]] double magnitude(Index v) const { return magnitudes[v]; }
  [[nodiscard]] double own(Index v) const { return ownScales[v]; }
  /// As `own`, but a tiny constant, such as the 1e-7 of x >= 1e-7, is raised towards the numbers
  /// around it, up to 1.
  [[nodiscard]] double operator[](Index v) const { return scales[v]; }

  [[nodiscard]] double relative(Index v, double error) const {
    return error == 0 || !std::isfinite(error) ? error : error / scales[v];
  }

private:
  std::vector<double> magnitudes;
  std::vector<double> ownScales;
  std::vector<double> scales;
};

/// How far one side of a solution lies outside a cone.
struct ConeMiss {
  /// Relative to the scales of the cone's diagonal, or heads.
  double relative = 0;
  /// Those scales. Adding `relative` times each brings the point into the cone.
  std::vector<double> scales;
};

/// `scaleOf` takes a variable.
ConeMiss measureMiss(const PlacedCone &cone, ConePoint point,
                     const std::function<double(Index)> &scaleOf);

/// Keeps the largest error that it is shown, and where that is. NaN counts as infinite.
class WorstError {
public:
  void note(double error, Index place) {
    if (!(error <= largest) && largest < infinity) {
      largest = std::isnan(error) ? infinity : error;
      worst = place;
    }
  }
  [[nodiscard]] Finding atVariable(std::string_view kind, const Variables &variables) const {
    return {kind, largest, worst < 0 ? "" : variables.name(worst)};
  }
  [[nodiscard]] Finding atCone(std::string_view kind, const Variables &variables) const {
    return {kind, largest, worst < 0 ? "" : variables.cones()[worst].name()};
  }

private:
  double largest = 0;
  Index worst = -1;
};

/// The largest `errorAt(v)` over the first `end` variables.
Finding worstOver(const Variables &variables, Index end, std::string_view kind, auto errorAt) {
  WorstError worst;
  for (Index v = 0; v < end; ++v)
    worst.note(errorAt(v), v);
  return worst.atVariable(kind, variables);
}

} // namespace conepass::detail
