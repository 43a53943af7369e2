// Numerical pieces that several kinds of cone share.
#pragma once

#include "conepass/ir/cone.hpp"
#include "conepass/ir/partial_matrix.hpp"

namespace conepass::detail {

double normOf(std::span<const double> vector);

/// Whether a packed matrix has no eigenvalue below -`slack`. Cheaper than finding the least one.
bool isNearlySemidefinite(std::span<const double> packed, Index order, double slack);
/// The same for the sum of some entries of a lower triangle.
bool isNearlySemidefinite(std::span<const MatrixEntry> entries, Index order, double slack);
double leastEigenvalue(std::span<const double> packed, Index order);

/// Divides each of the first entries by its scale, and the others by `tailScale`.
void divideByScales(std::span<double> point, std::span<const double> scales, double tailScale);

/// The least step t for which `isInside(t)`, for cones that have no formula for it.
double leastStep(auto isInside) {
  if (isInside(0.0))
    return 0;
  double step = 1e-15;
  while (step < 1e30 && !isInside(step))
    step *= 1.25;
  return step;
}

} // namespace conepass::detail
