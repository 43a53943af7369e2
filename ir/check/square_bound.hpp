// A bound on a sum of squares, in the shape of a second-order cone.
#pragma once

#include "conepass/ir/check/variables.hpp"

namespace conepass::detail {

/// Modelling tools write |w|^2 <= 4 t as the cone (t + 1, t - 1, w). At t = 1e10, all that limits w
/// lies in the tenth digit of the first two entries. With h for the head and k for its twin, the
/// cone says |w|^2 <= (h + sign k) (h - sign k), where the first factor is a constant.
struct SquareBound {
  /// Both are rows, numbered as variables.
  Index head;
  Index twin;
  double sign;
  /// h + sign k, which is positive.
  double level;
};

std::optional<SquareBound> squareBoundIn(const Variables &variables, const PlacedCone &cone);

} // namespace conepass::detail
