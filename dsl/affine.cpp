#include "conepass/dsl/affine.hpp"

#include <algorithm>

namespace conepass {

Affine &Affine::add(const Affine &other, double factor) {
  if (factor == 0)
    return *this;
  constant += factor * other.constant;
  // By position, since `other` may be this.
  for (std::size_t k = 0, count = other.terms.size(); k < count; ++k)
    terms.push_back({other.terms[k].column, factor * other.terms[k].coefficient});
  return *this;
}

bool AffineMatrix::isConstant() const { return std::ranges::all_of(entries, &Affine::isConstant); }

} // namespace conepass
