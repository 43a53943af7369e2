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

} // namespace conepass::detail::dsl
