// Steps that keep the integer points of a problem, but not its relaxation.
#pragma once

#include "conepass/ir/rewrite/merges.hpp"

namespace conepass::detail {

/// No duals come back through these. So each declines on a problem without integer columns, whose
/// answer owes them. Each also declines a pinned row or column.
class IntegerOperations : public Merges {
public:
  using Merges::Merges;

  /// With these coefficients in place of its own for their columns, and with these sides, the row
  /// leaves the problem the same integer points. Zero removes an entry.
  bool changeRow(Row row, Entries<Col> coefficients, Interval sides);

  /// The integer column `entry.id` has a finite bound on `from`. For each step that it keeps away
  /// from that bound, `side` of the row, its only one, has `slack` to spare. The row gets that much
  /// tighter there. `entry.value` is its coefficient, which may be zero.
  bool liftRow(Row row, Entry<Col> entry, Side from, double slack);

  /// Some optimum meets the new row.
  std::optional<Row> addRow(Entries<Col> entries, Interval sides);

  /// Some optimum lies within `bounds`, which are rounded for an integer column. Returns whether
  /// they are tighter than its own.
  bool narrowBounds(Col col, Interval bounds);

  /// The column is whole at some optimum, whether or not it is called integer.
  bool setInteger(Col col, bool isInteger);

  /// At some optimum, col = constant + multiple * other, and that is whole if it must be. Removes
  /// the column, unless that would cost accuracy.
  bool substituteAffine(Col col, double constant, Entry<Col> other);
};

} // namespace conepass::detail
