// The operators on numbers.
#pragma once

#include "conepass/dsl/syntax.hpp"

#include <cmath>

namespace conepass::detail::dsl {

/// Up to here a double counts in steps of one.
inline constexpr double maxWhole = 1e15;

inline bool isWhole(double x) {
  return std::abs(x) <= maxWhole && x == static_cast<double>(static_cast<std::int64_t>(x));
}

/// The remainder with the sign of the divisor, so that `(i - 1) mod n` wraps around.
inline double modulo(double a, double b) {
  const double remainder =
      isWhole(a) && isWhole(b) && b != 0
          ? static_cast<double>(static_cast<std::int64_t>(a) % static_cast<std::int64_t>(b))
          : std::fmod(a, b);
  return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
}

inline double compute(double left, Operator operation, double right) {
  switch (operation) {
  case Operator::Subtract:
    return left - right;
  case Operator::Multiply:
    return left * right;
  case Operator::Divide:
    return left / right;
  case Operator::Modulo:
    return modulo(left, right);
  case Operator::Raise:
    return std::pow(left, right);
  default:
    return left + right;
  }
}

} // namespace conepass::detail::dsl
