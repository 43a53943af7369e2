// Passes that are wrong on purpose, for the workbench to catch.
#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::testing {

/// Forgets that a row may hold the column back.
struct GreedyFix {
  static constexpr PassInfo info{.name = "greedy-fix", .summary = "Wrong on purpose"};

  static void run(Rewriter &rewriter) {
    for (const Col col : rewriter.changedColumns())
      if (rewriter.cost(col) > 0 && rewriter.bounds(col).isFinite(Side::Lower) &&
          rewriter.locks(col, Side::Lower) <= 1)
        rewriter.fixColumn(col, rewriter.bounds(col).lower);
  }
};

/// Drops every inequality, and heeds no request to stop.
struct DropInequalities {
  static constexpr PassInfo info{.name = "drop-inequalities", .summary = "Wrong on purpose"};

  static void run(Rewriter &rewriter) {
    for (Index i = 0; i < rewriter.numRowIds(); ++i)
      if (!rewriter.isRemoved(Row{i}) && !rewriter.isEquation(Row{i}))
        rewriter.dropRow(Row{i});
  }
};

/// Its problem is right, but the inverse forgets the dual.
struct NegateRow {
  static constexpr std::string_view name = "negate-row";
  Row row;

  void fields(auto &visit) { visit(row); }
  void apply(Editor &editor) const {
    const std::vector entries(editor.problem().entries(row).begin(),
                              editor.problem().entries(row).end());
    for (const auto [col, value] : entries)
      editor.setCoefficient(row, col, -value);
    const double side = editor.problem().bounds(row).lower;
    for (const Side end : bothSides)
      editor.setSide(row, end, -side);
  }
  void undo(Postsolve &solution) const { solution[row].value *= -1; }
};

struct NegateEquations {
  static constexpr PassInfo info{.name = "negate-equations", .summary = "Wrong on purpose"};

  static void run(Rewriter &rewriter) {
    for (const Row row : rewriter.changedRows())
      if (rewriter.isEquation(row) && rewriter.bounds(row).lower < 0)
        rewriter.apply(NegateRow{row});
  }
};

/// Breaks a condition that the rewriter checks.
struct FixOutside {
  static constexpr PassInfo info{.name = "fix-outside", .summary = "Wrong on purpose"};

  static void run(Rewriter &rewriter) {
    for (const Col col : rewriter.changedColumns())
      rewriter.fixColumn(col, rewriter.bounds(col).lower - 1);
  }
};

} // namespace conepass::testing
