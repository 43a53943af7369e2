// Eliminating a column, or some nonzeros, through a row.
#pragma once

#include "conepass/ir/rewrite/safeguards.hpp"

namespace conepass::detail {

/// Each declines what would cost accuracy, by the rules of `safeguards.hpp`.
class Eliminations : public Safeguards {
public:
  using Safeguards::Safeguards;

  /// The continuous column is free, or the rows imply its bounds. Solves the row, which has a
  /// finite side, for it, and removes both. If the row is not an equation, its slack stays under
  /// the column's id. If the column is quadratic, no column of the row is pinned.
  bool substitute(Col col, Row row);

  /// Substitutes a continuous column through an equation with two entries, and hands its bounds to
  /// the other column.
  bool eliminateDoubleton(Col col, Row row);

  /// The linear column has one entry, and costs nothing unless that row is an equation. Widens
  /// the row's sides by its range.
  bool absorbSlack(Col col);

  /// target += multiple * equation. Declines if a basis is needed.
  bool addEquation(Row target, Row equation, double multiple);

private:
  bool isSafePivot(Row row, Entry<Col> pivot);
  void pivotOn(Row row, Entry<Col> pivot);

  std::vector<Entry<Col>> rowCopy;
};

} // namespace conepass::detail
