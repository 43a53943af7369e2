// Eigenvalues of dense symmetric matrices, for code that should not have to compile Eigen.
#pragma once

#include "conepass/ir/support/name_list.hpp"

namespace conepass::detail {

struct Spectrum {
  std::vector<double> values;  ///< ascending
  std::vector<double> vectors; ///< of unit length, one after the other
};

/// `entries` holds the whole square.
Spectrum spectrumOf(std::span<const double> entries, Index order);

} // namespace conepass::detail
