// The solution as it passes back through the transforms.
#pragma once

#include "conepass/ir/cone.hpp"
#include "conepass/ir/ids.hpp"
#include "conepass/ir/solution.hpp"
#include "conepass/ir/support/interval.hpp"

namespace conepass {

/// What the `undo` of a transform receives: a solution of the problem just after the transform,
/// to be turned into one of the problem just before it. That problem is a minimisation.
///
/// A Farkas ray is a dual solution for zero costs, and an improving ray a primal solution for zero
/// bounds. So an inverse that reads all costs and bounds through `constant` serves rays too. It
/// always computes primal, dual and basis; parts that the solution lacks are ignored at the end.
class Postsolve {
public:
  /// A column, or the slack of a row, whose value is the row's linear form.
  struct Variable {
    double value = 0;
    double dual = 0;
    BasisStatus status = BasisStatus::Basic;

    [[nodiscard]] bool isBasic() const { return status == BasisStatus::Basic; }
    [[nodiscard]] bool isAt(Side side) const { return status == statusAt(side); }
    void restAt(Side side) { status = statusAt(side); }
    /// A nonbasic variable with equal bounds is at the one that its multiplier presses on.
    void restByDual() { restAt(pressedSide(dual)); }
  };

  enum class Kind : std::uint8_t { Point, Vertex, Ray };

  Postsolve(IdCounts counts, Kind kind, Index largestOrder = maxMatrixOrder)
      : rows(counts.rows, {}), columns(counts.columns, {}), matrices(counts.cones),
        partialMatrices(counts.cones), kind(kind), largestOrder(largestOrder) {}

  Variable &operator[](Row row) { return rows[checked(row, rows.size())]; }
  Variable &operator[](Col col) { return columns[checked(col, columns.size())]; }

  /// The packed matrix of a semidefinite cone of this order: the primal one for a block of columns,
  /// and the dual one for a block of rows.
  std::vector<double> &matrix(Cone cone, Index order);
  /// The same matrix by its cliques, or empty. Asking for `matrix` completes it, and empties this.
  detail::PartialMatrix &partialMatrix(Cone cone);
  /// Moves the matrix out in that form. A full one is a single clique.
  detail::PartialMatrix takeCliques(Cone cone, Index order);
  /// Throws if the problem has no matrix this large, before a record's word costs any memory.
  void checkOrder(Index order) const;

  /// Says that the problem before this transform may have no dual solution, or no Farkas ray.
  void loseDual() { dualLost = true; }
  [[nodiscard]] bool hasLostDual() const { return dualLost; }

  /// Says that the point before this transform is no vertex. A crossover then finds the basis.
  void loseBasis() { kind = hasBasis() ? Kind::Point : kind; }
  /// Without a basis the statuses mean nothing, and no value may depend on them.
  [[nodiscard]] bool hasBasis() const { return kind == Kind::Vertex; }

  /// A cost, bound or side as this solution sees it: for a ray, finite ones are zero.
  [[nodiscard]] double constant(double value) const {
    return kind == Kind::Ray && std::isfinite(value) ? 0 : value;
  }
  [[nodiscard]] Interval constant(Interval bounds) const {
    return {constant(bounds.lower), constant(bounds.upper)};
  }

  /// a'x
  double valueOf(Entries<Col> row);
  /// c - a'y
  double reducedCost(double cost, Entries<Row> column);
  /// Adds `step` to the multiplier of a row, and takes its effect from those of its columns.
  void moveDual(Row row, Entries<Col> entries, double step);

  static constexpr BasisStatus statusAt(Side side) {
    return side == Side::Lower ? BasisStatus::Lower : BasisStatus::Upper;
  }
  /// The status of a nonbasic variable that has this value.
  static BasisStatus statusAt(double value, Interval bounds);

private:
  /// Ids come from a log, which may have been read from a file.
  template <class Id>
  static Id checked(Id id, Index count) {
    if (indexOf(id) < 0 || indexOf(id) >= count)
      failOutOfRange();
    return id;
  }
  [[noreturn]] static void failOutOfRange();

  detail::IdArray<Row, Variable> rows;
  detail::IdArray<Col, Variable> columns;
  std::vector<std::vector<double>> matrices;
  std::vector<detail::PartialMatrix> partialMatrices;
  Kind kind;
  Index largestOrder;
  bool dualLost = false;
};

} // namespace conepass
