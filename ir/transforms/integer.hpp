// Transforms that keep the integer points of a problem, but not its relaxation. No dual solution
// comes back through them.
#pragma once

#include "conepass/ir/undo/postsolve.hpp"
#include "conepass/ir/working/editor.hpp"
#include "conepass/ir/working/event.hpp"

namespace conepass::detail {

/// Gives a row other coefficients and sides.
struct RestateRow {
  static constexpr std::string_view name = "restate-row";

  struct Change {
    Col col;
    std::int32_t unused = 0;
    double before;
    double after;
  };

  Row row;
  Interval sides;
  std::span<const Change> changes;

  void fields(auto &visit) { visit(row, sides, changes); }
  void apply(Editor &editor) const;
  void undo(Postsolve &solution) const;
  [[nodiscard]] Event describe(const WorkingProblem &problem) const;
};

struct AddRow {
  static constexpr std::string_view name = "add-row";

  Interval sides;
  Entries<Col> entries;

  void fields(auto &visit) { visit(sides, entries); }
  void apply(Editor &editor) const;
  static void undo(Postsolve &solution) { solution.loseDual(); }
  [[nodiscard]] Event describe(const WorkingProblem &problem) const;
};

/// Gives a column bounds that no single row need imply.
struct NarrowBounds {
  static constexpr std::string_view name = "narrow-bounds";

  Col col;
  Interval bounds;

  void fields(auto &visit) { visit(col, bounds); }
  void apply(Editor &editor) const { editor.setBounds(col, bounds); }
  static void undo(Postsolve &solution) { solution.loseDual(); }
  [[nodiscard]] Event describe(const WorkingProblem &problem) const;
};

struct SetIntegrality {
  static constexpr std::string_view name = "set-integrality";

  Col col;
  std::uint8_t isInteger;

  void fields(auto &visit) { visit(col, isInteger); }
  void apply(Editor &editor) const { editor.setInteger(col, isInteger != 0); }
  static void undo(Postsolve & /*solution*/) {}
  [[nodiscard]] Event describe(const WorkingProblem &problem) const;
};

} // namespace conepass::detail
