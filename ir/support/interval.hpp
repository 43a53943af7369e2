// Closed intervals on the extended real line, and their two sides.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>

namespace conepass {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

enum class Side : std::uint8_t { Lower, Upper };

inline constexpr std::array bothSides{Side::Lower, Side::Upper};

// Signs in a matrix are as good as random, so nothing here branches on a side or on a sign.

/// 0 for the lower side and 1 for the upper, to index a pair.
constexpr std::size_t indexOf(Side side) { return static_cast<std::size_t>(side); }

constexpr Side opposite(Side side) { return static_cast<Side>(indexOf(side) ^ 1U); }

/// -1 towards the lower side, +1 towards the upper.
constexpr double direction(Side side) { return 2 * static_cast<int>(side) - 1; }

/// The side that `side` of an interval becomes when the interval is multiplied by `factor`.
constexpr Side operator*(Side side, double factor) {
  return static_cast<Side>(indexOf(side) ^ static_cast<std::size_t>(factor < 0));
}

/// The side that a multiplier presses on: the lower one if it is positive.
constexpr Side pressedSide(double multiplier) { return Side::Lower * multiplier; }

struct Interval {
  double lower;
  double upper;

  static constexpr Interval whole() { return {-infinity, infinity}; }
  static constexpr Interval point(double value) { return {value, value}; }

  constexpr double &operator[](Side side) { return this->*ends[indexOf(side)]; }
  constexpr double operator[](Side side) const { return this->*ends[indexOf(side)]; }

  [[nodiscard]] bool isFinite(Side side) const { return std::abs((*this)[side]) < infinity; }
  [[nodiscard]] bool isWhole() const { return lower == -infinity && upper == infinity; }
  [[nodiscard]] bool isBounded() const { return lower > -infinity && upper < infinity; }
  [[nodiscard]] bool isPoint() const { return lower == upper; }
  [[nodiscard]] double clamp(double value) const { return std::max(lower, std::min(value, upper)); }

  /// How far `value` lies outside `side`; negative if it is inside. The side or `value` is finite.
  [[nodiscard]] double excess(Side side, double value) const {
    return direction(side) * (value - (*this)[side]);
  }

  /// Where a nonbasic variable rests: at the finite side nearest zero, or at zero if it has none.
  [[nodiscard]] double anchor() const {
    if (isWhole())
      return 0;
    return std::abs(lower) <= std::abs(upper) ? lower : upper;
  }

  bool operator==(const Interval &) const = default;

private:
  static constexpr std::array ends{&Interval::lower, &Interval::upper};
};

constexpr Interval operator+(Interval a, Interval b) {
  return {a.lower + b.lower, a.upper + b.upper};
}
constexpr Interval operator-(Interval a, Interval b) {
  return {a.lower - b.upper, a.upper - b.lower};
}
/// The interval between two numbers.
constexpr Interval between(double a, double b) { return {a < b ? a : b, a > b ? a : b}; }
/// The factor, like the divisor below, is not zero.
constexpr Interval operator*(Interval a, double factor) {
  return between(a.lower * factor, a.upper * factor);
}
constexpr Interval operator/(Interval a, double divisor) {
  return between(a.lower / divisor, a.upper / divisor);
}
constexpr Interval intersect(Interval a, Interval b) {
  return {std::max(a.lower, b.lower), std::min(a.upper, b.upper)};
}

} // namespace conepass
