// Vectors and matrices that know the members that index them.
#pragma once

#include "conepass/dsl/evaluate/index_set.hpp"
#include "conepass/dsl/syntax.hpp"

namespace conepass::detail::dsl {

/// What indexes the rows of a matrix, or its columns.
struct Labels {
  /// It decides how two operands pair up.
  enum class Origin : std::uint8_t {
    Listed,       ///< the set of a declaration, other than a range
    Range,        ///< the range of a declaration
    Slice,        ///< x[S] or x[2..n]
    WrittenOrder, ///< x[{3, 1, 2}] or x[2..n union {1}]: numbers whose order is the point
  };

  static Labels declared(const Set &members) {
    return {members, members.isRange() ? Origin::Range : Origin::Listed};
  }

  Set members;
  Origin origin;
  /// Otherwise a constraint's rows are numbered from 1.
  bool namesRows = true;
};

struct Array : AffineMatrix {
  using AffineMatrix::AffineMatrix;

  [[nodiscard]] bool isNumber() const { return size() == 1; }
  [[nodiscard]] std::string describeShape() const;
  /// Turns `name`, which may end in subscripts, into that of the entry `k`.
  void appendPlace(std::string &name, Index k, const StringPool &strings) const;

  std::optional<Labels> rowLabels;
  std::optional<Labels> columnLabels;
  /// The right factor, if it comes from a product of two vectors that has no transpose.
  const Expr *bareInnerProduct = nullptr;
};

/// Gives `name`, which may end in subscripts, one more.
void addSubscript(std::string &name, std::string_view subscript);

Array single(Affine value);
Array transposed(Array matrix);

/// Where each member of `wanted` stands in `given`, if that has the same members in another order.
/// Otherwise nothing.
std::vector<Index> findReordering(const Set &wanted, const Set &given);

} // namespace conepass::detail::dsl
