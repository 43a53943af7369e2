#include "conepass/dsl/affine.hpp"

#include <algorithm>
#include <ranges>

namespace conepass {

Affine &Affine::add(const Affine &other, double factor) {
  if (factor == 0)
    return *this;
  constant += factor * other.constant;
  // `other` may be this, so the range is fixed first and read by position.
  for (const std::size_t k : std::views::iota(std::size_t{0}, other.terms.size()))
    terms.push_back({other.terms[k].column, factor * other.terms[k].coefficient});
  return *this;
}

bool AffineMatrix::isConstant() const { return std::ranges::all_of(entries, &Affine::isConstant); }

} // namespace conepass
