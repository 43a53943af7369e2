// Limits that turn a runaway model into an error, before it exhausts the stack or the memory.
#pragma once

#include <cstdint>
#include <string_view>

namespace conepass::detail::dsl {

/// Brackets, signs, powers and sums inside one another. Operator chains are flat, so are free.
inline constexpr int maxNesting = 128;

/// Indices in scope at once.
inline constexpr int maxIndices = 64;

/// A cap on what a whole model expands to.
struct Limit {
  std::int64_t count;
  std::string_view what;
};

inline constexpr Limit stepLimit{500'000'000, "index combinations"};
inline constexpr Limit termLimit{100'000'000, "terms"};
inline constexpr Limit entryLimit{50'000'000, "parameter values, variables and constraints"};
inline constexpr Limit memberLimit{50'000'000, "members in one set"};
inline constexpr Limit matrixLimit{25'000'000, "entries in one matrix"};
inline constexpr Limit productLimit{2'000'000'000, "multiplications in one matrix product"};
inline constexpr Limit monomialLimit{5'000'000, "terms of polynomials"};
inline constexpr Limit gramLimit{5'000'000, "entries in the matrices of its sums of squares"};

/// Of a monomial.
inline constexpr int maxDegree = 1000;

/// After this many errors the rest are not reported.
inline constexpr std::size_t maxErrors = 20;

} // namespace conepass::detail::dsl
