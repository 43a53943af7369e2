// The values that an atom works with: affine functions of the columns, and matrices of them.
#pragma once

#include "conepass/ir/support/name_list.hpp"

namespace conepass {

struct Affine {
  struct Term {
    Index column;
    double coefficient;
  };

  Affine(double constant = 0) : constant(constant) {}

  /// Adds `factor` times `other`.
  Affine &add(const Affine &other, double factor);
  Affine &operator+=(const Affine &other) { return add(other, 1); }
  Affine &operator-=(const Affine &other) { return add(other, -1); }

  [[nodiscard]] bool isConstant() const { return terms.empty(); }

  double constant;
  /// A column may occur more than once.
  std::vector<Term> terms;
};

inline Affine operator+(Affine a, const Affine &b) { return std::move(a += b); }
inline Affine operator-(Affine a, const Affine &b) { return std::move(a -= b); }
inline Affine operator*(double factor, const Affine &a) {
  return std::move(Affine().add(a, factor));
}

/// A vector is one column, and a number is one entry.
struct AffineMatrix {
  AffineMatrix() = default;
  AffineMatrix(Index rows, Index columns)
      : rows(rows), columns(columns), entries(static_cast<std::size_t>(rows) * columns) {}

  Affine &operator()(Index i, Index j) { return entries[i * columns + j]; }
  const Affine &operator()(Index i, Index j) const { return entries[i * columns + j]; }

  [[nodiscard]] Index size() const { return static_cast<Index>(entries.size()); }
  [[nodiscard]] bool isConstant() const;

  Index rows = 0;
  Index columns = 0;
  /// Row by row.
  std::vector<Affine> entries;
};

} // namespace conepass
