// The square of a symmetric matrix.
#pragma once

#include "conepass/ir/cone.hpp"

#include <span>

namespace conepass::detail {

/// Both are packed triangles. The result is exact for small whole numbers.
std::vector<double> squareOf(std::span<const double> packed, Index order);

} // namespace conepass::detail
