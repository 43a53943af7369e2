// Exact sums of doubles, for comparing them.
#pragma once

#include <bit>
#include <cstdint>

namespace conepass::detail {

/// A number modulo the prime 2^61 - 1. Every double is m 2^e with whole m and e, and 2^61 is 1, so
/// it has a residue, and residues add as the exact values do, in any order.
class Residue {
public:
  Residue() = default;

  static Residue of(double value) {
    const auto bits = std::bit_cast<std::uint64_t>(value);
    const auto exponent = static_cast<unsigned>(bits >> 52U) & 0x7FFU;
    const std::uint64_t mantissa = (bits & ((1ULL << 52U) - 1)) << (exponent == 0 ? 1U : 0U) |
                                   (exponent == 0 ? 0 : 1ULL << 52U);
    const unsigned shift = exponent % 61;
    const std::uint64_t rotated = ((mantissa << shift) & prime) | (mantissa >> (61 - shift));
    return Residue(value < 0 ? prime - rotated : rotated);
  }

  /// A residue that looks random, and is the same for the same `seed`.
  static Residue scrambled(std::uint64_t seed) {
    seed = (seed ^ (seed >> 31U)) * 0x9E3779B97F4A7C15 + 1;
    seed = (seed ^ (seed >> 29U)) * 0xD6E8FEB86659FD93;
    return reduced((seed ^ (seed >> 32U)) & prime);
  }

  [[nodiscard]] std::uint64_t bits() const { return remainder; }
  bool operator==(const Residue &) const = default;

  Residue &operator+=(Residue other) { return *this = reduced(remainder + other.remainder); }
  Residue operator-() const { return reduced(prime - remainder); }
  Residue operator*(Residue other) const {
    const auto product = static_cast<__uint128_t>(remainder) * other.remainder;
    return reduced((static_cast<std::uint64_t>(product) & prime) +
                   static_cast<std::uint64_t>(product >> 61U));
  }

private:
  static constexpr std::uint64_t prime = (1ULL << 61U) - 1;

  explicit Residue(std::uint64_t remainder) : remainder(remainder) {}
  static Residue reduced(std::uint64_t value) {
    return Residue(value >= prime ? value - prime : value);
  }

  std::uint64_t remainder = 0;
};

/// A hash of an ordered pair.
inline Residue combine(Residue first, std::uint64_t second) {
  return Residue::scrambled(first.bits() * 0xC2B2AE3D27D4EB4F + std::rotl(second, 17) + second / 7);
}

} // namespace conepass::detail
