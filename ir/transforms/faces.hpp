// The transforms that together restrict cones to a face. They are logged in this order: RaiseDual
// once, then for each cone AddConeMember, ShrinkCone, and ExpressColumn or ReleaseRow.
#pragma once

#include "conepass/ir/undo/transform.hpp"
#include "conepass/ir/working/event.hpp"

namespace conepass::detail {

/// Changes nothing. Postsolve adds as much of the certificate to the duals as it takes to
/// bring them from the dual of the face into the dual of the cone.
struct RaiseDual {
  static constexpr std::string_view name = "raise-dual";

  /// A cone, whose members and direction are the next so many of the lists.
  struct Part {
    Cone cone;
    Index order;
    Index numMembers;
    Index numEntries;
    std::int32_t kind;
    std::int32_t onRows;
  };

  /// 1 if the certificate proves infeasibility, and so is a ray by itself; otherwise 0.
  double leastForRay;
  /// The certificate's y and z. Those that must end with their own sign come first.
  Entries<Row> rows;
  Entries<Col> columns;
  Index numSignedRows;
  Index numSignedColumns;
  std::span<const Part> parts;
  std::span<const ConeMember> members;
  std::span<const MatrixEntry> directions;

  void fields(auto &visit) {
    visit(leastForRay, rows, columns, numSignedRows, numSignedColumns, parts, members, directions);
  }
  void apply(Editor &editor) const;
  void undo(Postsolve &solution) const;
  [[nodiscard]] Event describe(const WorkingProblem &problem) const;
};

/// Adds an empty row or column, for an entry that a semidefinite block did not list.
struct AddConeMember {
  static constexpr std::string_view name = "add-cone-member";
  std::uint8_t onRows;

  void fields(auto &visit) { visit(onRows); }
  void apply(Editor &editor) const;
  void undo(Postsolve &solution) const;
};

/// Replaces a cone by the smaller one that describes its face.
struct ShrinkCone {
  static constexpr std::string_view name = "shrink-cone";
  Cone cone;
  std::uint8_t onRows;
  /// Zero for a vector cone, which has no matrix to restore.
  Index order;
  std::span<const Index> kept;
  /// The U of FaceBasis, ascending by row.
  std::span<const MatrixEntry> basis;
  /// For a block of rows, those that become equations.
  std::span<const ConeMember> released;
  /// For `apply` alone.
  const ConeBlock *smaller;

  void fields(auto &visit) { visit(cone, onRows, order, kept, basis, released); }
  void apply(Editor &editor) const;
  void undo(Postsolve &solution) const;
  [[nodiscard]] Event describe(const WorkingProblem &problem) const;
};

/// A member of a cone on columns equals a combination of others, and goes.
struct ExpressColumn {
  static constexpr std::string_view name = "express-column";
  Col col;
  double cost;
  Entries<Row> entries;
  Entries<Col> terms;

  void fields(auto &visit) { visit(col, cost, entries, terms); }
  void apply(Editor &editor) const;
  void undo(Postsolve &solution) const;
  [[nodiscard]] Event describe(const WorkingProblem &problem) const;
};

/// A member of a cone on rows equals a combination of others, which becomes a linear equation.
struct ReleaseRow {
  static constexpr std::string_view name = "release-row";
  Row row;
  Entries<Row> terms;

  void fields(auto &visit) { visit(row, terms); }
  void apply(Editor &editor) const;
  void undo(Postsolve &solution) const;
  [[nodiscard]] Event describe(const WorkingProblem &problem) const;
};

} // namespace conepass::detail
