#include "conepass/ir/transforms/integer.hpp"

namespace conepass::detail {

// The point stays. Only the value of the row's linear form goes back to the old coefficients.

void RestateRow::apply(Editor &editor) const {
  for (const Change &change : changes)
    editor.setCoefficient(row, change.col, change.after);
  for (const Side side : bothSides)
    if (sides[side] != editor.problem().bounds(row)[side])
      editor.setSide(row, side, sides[side]);
}

void RestateRow::undo(Postsolve &solution) const {
  for (const Change &change : changes)
    solution[row].value += (change.before - change.after) * solution[change.col].value;
  solution.loseDual();
}

Event RestateRow::describe(const WorkingProblem & /*problem*/) const {
  std::vector<Entry<Col>> terms;
  for (const Change &change : changes)
    terms.emplace_back(change.col, change.after);
  return Event(terms.empty() ? Phrase("{} gets the sides {}", row, sides)
                             : Phrase("{} gets the terms {} and the sides {}", row, terms, sides));
}

void AddRow::apply(Editor &editor) const {
  const Row row = editor.addConeRow();
  editor.release(row, sides);
  editor.addToRow(row, entries, 1);
}

Event AddRow::describe(const WorkingProblem & /*problem*/) const {
  return Event(Phrase("a row {} in {} is added", entries, sides));
}

Event NarrowBounds::describe(const WorkingProblem & /*problem*/) const {
  return Event(Phrase("{} gets the bounds {}", col, bounds));
}

Event SetIntegrality::describe(const WorkingProblem & /*problem*/) const {
  return Event(Phrase("{} becomes {}", col, isInteger != 0 ? "integer" : "continuous"));
}

} // namespace conepass::detail
