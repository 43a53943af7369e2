// Small, degenerate problems that are full of the structure that presolvers look for.
#pragma once

#include "conepass/ir/problem.hpp"

#include <random>

namespace conepass::detail {

inline constexpr int usualNumSeeds = 200;

/// How many problems a property test tries, which the variable CONEPASS_SEEDS can change.
int numSeeds();

/// The same numbers from a seed with every standard library.
class Random {
public:
  explicit Random(std::uint64_t seed) : engine(seed) {}

  int between(int least, int most) {
    return least + static_cast<int>(engine() % static_cast<std::uint64_t>(most - least + 1));
  }
  bool percent(int chance) { return between(1, 100) <= chance; }
  /// In [-1, 1].
  double noise() { return between(-1000000, 1000000) / 1e6; }

private:
  std::mt19937_64 engine;
};

enum class Flavour : std::uint8_t {
  Whole,   ///< small whole numbers, so ties are exact
  Scaled,  ///< the same with rows and columns scaled, so ties hold only up to rounding
  Integer, ///< whole numbers, and some bounded integer columns
  Wild,    ///< scaled so that the entries span ten orders of magnitude
};

/// Most are feasible and bounded, by a planted primal and dual point; some are not. Without
/// `appliesScales` it is the same problem before it is scaled.
Problem randomProblem(std::uint64_t seed, Flavour flavour, bool appliesScales = true);

} // namespace conepass::detail
