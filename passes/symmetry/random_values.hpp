// Random elements of an algebra.
#pragma once

#include "conepass/passes/fold/residue.hpp"

#include <cmath>
#include <vector>

namespace conepass::detail {

/// Numbers between -1 and 1, the same from a seed on every machine.
class RandomValues {
public:
  explicit RandomValues(std::uint64_t seed) : state(Residue::scrambled(seed)) {}

  std::vector<double> draw(std::size_t count) {
    std::vector<double> values(count);
    for (double &value : values)
      value = std::ldexp(static_cast<double>(combine(state, ++numDrawn).bits()), -60) - 1;
    return values;
  }

private:
  Residue state;
  std::uint64_t numDrawn = 0;
};

} // namespace conepass::detail
