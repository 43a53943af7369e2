#include "conepass/ir/working/editor.hpp"

#include <stdexcept>
#include <utility>

namespace conepass {
namespace {

template <RowOrCol Id>
void requireEditable(const WorkingProblem &problem, Id id) {
  if (problem.isRemoved(id) || problem.isPinned(id))
    throw std::logic_error("'" + std::string(problem.name(id)) + "' cannot be changed: it is " +
                           (problem.isRemoved(id) ? "removed already" : "pinned"));
}

/// Searching further than this is worth making the next search shorter.
constexpr Index longSearch = 32;

} // namespace

void Editor::setBounds(Col col, Interval bounds) {
  requireEditable(working, col);
  const Interval old = std::exchange(working.columnData[col].bounds, bounds);
  for (const auto [row, value] : working.entries(col)) {
    detail::Activity &activity = working.rowData[row].activity;
    activity.remove(old * value);
    activity.add(bounds * value);
    working.rowChanges.touch(row);
  }
  working.columnChanges.touch(col);
  // The range of their gradient has changed.
  for (const Entry<Col> &term : working.quadraticTerms(col))
    working.columnChanges.touch(term.id);
}

void Editor::setSide(Row row, Side side, double value, double roundoff) {
  requireEditable(working, row);
  WorkingProblem::RowData &data = working.rowData[row];
  data.magnitudes[indexOf(side)] = static_cast<float>(working.toleranceUnit(row, side));
  data.noteMagnitude(side, value);
  data.noteMagnitude(side, roundoff / tolerance::roundoff);
  Interval sides = data.bounds;
  sides[side] = value;
  storeSides(row, sides);
}

void Editor::subtractFromSides(Row row, Interval term) {
  if (term == Interval::point(0))
    return;
  if (working.isPinned(row) || working.isRemoved(row)) {
    if (!term.isPoint() || working.isRemoved(row))
      requireEditable(working, row);
    working.coneConstants[row] -= term.lower;
    return;
  }
  WorkingProblem::RowData &data = working.rowData[row];
  const Interval moved = data.bounds - term;
  // What is left where a side cancels would pass for data, and mislead the scaling.
  Interval clean = moved;
  for (const Side side : bothSides) {
    data.noteMagnitude(side, term[opposite(side)]);
    if (std::abs(moved[side]) <
        std::min(1e-6 * std::abs(term[opposite(side)]), working.roundoff(row, side) / 10))
      clean[side] = 0;
  }
  const bool keepsShape = moved.isPoint() ? clean.isPoint() : clean.lower < clean.upper;
  storeSides(row, keepsShape ? clean : moved);
}

void Editor::setInteger(Col col, bool isInteger) {
  setBounds(col, isInteger ? detail::roundInwards(working.bounds(col)) : working.bounds(col));
  working.columnFlags[col] &= ~WorkingProblem::Integer;
  working.columnFlags[col] |= isInteger ? WorkingProblem::Integer : 0;
}

void Editor::setCost(Col col, double cost) {
  working.columnData[col].cost = cost;
  working.columnChanges.touch(col);
}

void Editor::addToObjective(Entries<Col> terms, double multiple, Col except) {
  if (multiple == 0)
    return;
  for (const auto [col, value] : terms)
    if (col != except)
      setCost(col, tolerance::cancellingSum(working.cost(col), multiple * value));
}

void Editor::addQuadraticTerm(Col a, Col b, double value) {
  working.quadratic.add(a, b, value);
  working.columnChanges.touch(a);
  working.columnChanges.touch(b);
}

void Editor::insertQuadraticTerm(Col a, Col b, double value) {
  working.quadratic.insert(a, b, value);
  working.columnChanges.touch(a);
  working.columnChanges.touch(b);
}

void Editor::clearQuadraticTerms(Col col) {
  if (!working.isQuadratic(col))
    return;
  for (const Entry<Col> &term : working.quadraticTerms(col))
    working.columnChanges.touch(term.id);
  working.quadratic.clear(col);
}

void Editor::setCoefficient(Row row, Col col, double value) {
  write(row, col, locate(row, col), value);
}

void Editor::addToRow(Row row, Entries<Col> terms, double multiple, Col except) {
  if (terms.size() > 3 && working.size(row) <= 8 * std::ssize(terms)) {
    mergeIntoRow(row, terms, multiple, except);
    return;
  }
  for (const auto [col, value] : terms) {
    if (col == except)
      continue;
    const Handle entry = locate(row, col);
    const double old = entry == Handle::None ? 0 : working.matrix.value(entry);
    write(row, col, entry, tolerance::cancellingSum(old, multiple * value));
  }
}

void Editor::remove(Row row) {
  requireEditable(working, row);
  const auto barriers = working.barriers(row);
  for (const auto [col, value] : working.entries(row)) {
    WorkingProblem::lock(working.columnData[col], barriers, value, -1);
    working.columnChanges.touch(col);
  }
  working.matrix.clear(row);
  working.rowFlags[row] |= WorkingProblem::Removed;
  working.rowChanges.retire(row);
  --working.liveRows;
}

void Editor::remove(Col col) {
  requireEditable(working, col);
  const Interval bounds = working.bounds(col);
  for (const auto [row, value] : working.entries(col)) {
    working.rowData[row].activity.remove(bounds * value);
    working.rowChanges.touch(row);
  }
  working.matrix.clear(col);
  clearQuadraticTerms(col);
  working.columnFlags[col] |= WorkingProblem::Removed;
  working.columnChanges.retire(col);
  --working.liveColumns;
}

Row Editor::addConeRow() {
  const Index id = working.numRowIds();
  working.names.addRow();
  working.matrix.addRow();
  working.rowChanges.extend();
  working.rowData.growTo(id + 1, {.bounds = Interval::whole()});
  working.rowFlags.growTo(id + 1, WorkingProblem::Pinned | WorkingProblem::BlocksLower |
                                      WorkingProblem::BlocksUpper);
  working.coneConstants.growTo(id + 1, 0);
  ++working.liveRows;
  return Row{id};
}

Col Editor::addConeColumn() {
  const Index id = working.numColumnIds();
  working.names.addColumn();
  working.matrix.addColumn();
  working.columnChanges.extend();
  working.columnData.growTo(id + 1, {.bounds = Interval::whole()});
  working.columnFlags.growTo(id + 1, WorkingProblem::Pinned);
  working.growths.growTo(id + 1, 1);
  ++working.liveColumns;
  return Col{id};
}

void Editor::release(Row row, Interval range) {
  working.rowFlags[row] &= ~WorkingProblem::Pinned;
  working.rowChanges.revive(row);
  for (const Side side : bothSides)
    working.rowData[row].noteMagnitude(side, working.coneConstants[row]);
  storeSides(row, range + Interval::point(working.coneConstants[row]));
}

void Editor::release(Col col, Interval range) {
  working.columnFlags[col] &= ~WorkingProblem::Pinned;
  working.columnChanges.revive(col);
  setBounds(col, working.isInteger(col) ? detail::roundInwards(range) : range);
}

void Editor::noteGrowth(Col col, double factor) {
  working.growths[col] = std::max(working.growths[col], static_cast<float>(std::min(factor, 1e30)));
}

void Editor::storeSides(Row row, Interval sides) {
  working.rowData[row].bounds = sides;
  working.rowChanges.touch(row);

  const auto oldBarriers = working.barriers(row);
  const std::uint8_t flags = WorkingProblem::blockFlags(sides);
  if (std::exchange(working.rowFlags[row], flags) == flags)
    return;
  for (const auto [col, value] : working.entries(row)) {
    WorkingProblem::lock(working.columnData[col], oldBarriers, value, -1);
    WorkingProblem::lock(working.columnData[col], working.barriers(row), value, 1);
    working.columnChanges.touch(col);
  }
}

Editor::Handle Editor::locate(Row row, Col col) {
  const Handle entry = working.matrix.find(row, col);
  if (entry != Handle::None && std::min(working.size(row), working.size(col)) > longSearch)
    return working.matrix.promote(entry);
  return entry;
}

void Editor::write(Row row, Col col, Handle entry, double value) {
  detail::Activity &activity = working.rowData[row].activity;
  WorkingProblem::ColumnData &column = working.columnData[col];
  const auto barriers = working.barriers(row);
  if (entry != Handle::None) {
    const double old = working.matrix.value(entry);
    activity.remove(column.bounds * old);
    WorkingProblem::lock(column, barriers, old, -1);
  }
  if (value != 0) {
    activity.add(column.bounds * value);
    WorkingProblem::lock(column, barriers, value, 1);
  }

  if (entry == Handle::None) {
    if (value != 0)
      working.matrix.insert(row, col, value);
  } else if (value == 0) {
    working.matrix.erase(entry);
  } else {
    working.matrix.assign(entry, value);
  }
  working.rowChanges.touch(row);
  working.columnChanges.touch(col);
}

/// One walk along the row, for when it is not much longer than the terms.
void Editor::mergeIntoRow(Row row, Entries<Col> terms, double multiple, Col except) {
  auto &pending = working.scatter;
  pending.growTo(working.numColumnIds(), 0);
  for (const auto [col, value] : terms)
    pending[col] = col == except ? 0 : multiple * value;

  // Backwards, because erasing an entry moves the last one.
  for (Index position = working.size(row) - 1; position >= 0; --position) {
    const auto [col, old] = working.entries(row)[position];
    if (pending[col] != 0)
      write(row, col, working.matrix.handle(row, position),
            tolerance::cancellingSum(old, std::exchange(pending[col], 0)));
  }
  for (const Entry<Col> &term : terms)
    if (pending[term.id] != 0)
      write(row, term.id, Handle::None, std::exchange(pending[term.id], 0));
}

} // namespace conepass
