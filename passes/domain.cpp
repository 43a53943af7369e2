#include "conepass/passes/domain.hpp"

namespace conepass {
namespace {

/// Whether moving `side` of a column's bounds to `bound` is worth telling its rows. Small steps
/// could go on for ever, and a huge bound only spoils the sums.
bool isWorthwhile(Interval old, Side side, double bound, bool isInteger) {
  constexpr double largestBound = 1e9;
  constexpr double leastShare = 0.05;
  if (!(std::abs(bound) < largestBound))
    return false;
  const double width = old.isBounded() ? old.upper - old.lower : 1 + std::abs(bound);
  const double gain = -old.excess(side, bound);
  return gain > 0 && gain >= (isInteger ? leastShare / 10 : leastShare) * width;
}

} // namespace

Domain::Domain(const WorkingProblem &problem)
    : problem(&problem), columnSlots(problem.numColumnIds(), -1),
      rowStates(problem.numRowIds(), {}), work(problem.numNonzeros()) {
  for (const Row row : problem.rows()) {
    double widest = 0;
    double largest = 0;
    for (const auto [col, value] : problem.entries(row)) {
      const Interval term = problem.bounds(col) * value;
      widest = std::max(widest, term.upper - term.lower);
      for (const Side side : bothSides)
        largest = std::max(largest, term.isFinite(side) ? std::abs(term[side]) : 0);
    }
    constexpr double beyondFloats = 1e38;
    rowStates[row] = {static_cast<float>(widest < beyondFloats ? widest : infinity),
                      static_cast<float>(std::min(largest, beyondFloats))};
  }
}

void Domain::setBounds(Col col, Interval bounds, bool isNews) {
  const Interval old = this->bounds(col);
  if (columnSlots[col] < 0) {
    columnSlots[col] = static_cast<Index>(columns.size());
    columns.push_back(col);
    boxes.emplace_back();
  }
  boxes[columnSlots[col]] = bounds;
  if (isNews)
    trail.emplace_back(col, old);

  work += problem->size(col);
  for (const auto [row, value] : problem->entries(col)) {
    RowState &state = rowStates[row];
    if (state.slot < 0) {
      state.slot = static_cast<Index>(rows.size());
      rows.push_back(row);
      sums.push_back(problem->activitySum(row));
    }
    sums[state.slot].remove(old * value);
    sums[state.slot].add(bounds * value);
    if (!isNews || state.isQueued)
      continue;
    // A side loses slack only if the end of the term that lies away from it has moved.
    const Interval sides = problem->bounds(row);
    for (const Side side : bothSides)
      state.isQueued |=
          sides.isFinite(side) && bounds[opposite(side) * value] != old[opposite(side) * value];
    if (state.isQueued)
      queue.push_back(row);
  }
}

bool Domain::propagateSide(Row row, Side side) {
  const Interval sides = problem->bounds(row);
  const Side away = opposite(side);
  const Index numInfinite = sumOf(row).numInfinite(away);
  if (!sides.isFinite(side) || numInfinite > 1)
    return true;
  const double noise = problem->roundoff(row, side) + tolerance::roundoff * rowStates[row].largest;
  if (numInfinite == 0) {
    const double slack = -sides.excess(side, sumOf(row).extreme(away));
    constexpr double noiseMargin = tolerance::cancellation / tolerance::roundoff;
    if (slack <
        -(10 * tolerance::verdict * problem->toleranceUnit(row, side) + noiseMargin * noise))
      return false;
    if (slack >= rowStates[row].widest)
      return true;
  }

  work += problem->size(row) / 2;
  for (const auto [col, value] : problem->entries(row)) {
    Interval box = bounds(col);
    if (box.isPoint() || problem->isPinned(col))
      continue;
    const Side tightened = side * value;
    const double rest = sumOf(row).extremeWithout(away, value * box[opposite(tightened)]);
    double bound = (sides[side] - rest) / value;
    if (!(box.excess(tightened, bound) < 0) || !std::isfinite(bound))
      continue;
    const bool isInteger = problem->isInteger(col);
    if (isInteger)
      bound = detail::roundInwards(Interval::point(bound), value, noise)[tightened];
    if (-box.excess(opposite(tightened), bound) * std::abs(value) <= (isInteger ? 0 : noise))
      bound = box[opposite(tightened)];
    if (!isWorthwhile(box, tightened, bound, isInteger))
      continue;
    box[tightened] = bound;
    setBounds(col, box, true);
  }
  return true;
}

bool Domain::propagate() {
  // Columns without a bound can push each other along for ever.
  const std::int64_t limit = work + 1000 + 4 * std::int64_t{problem->numNonzeros()};
  bool isFeasible = true;
  for (std::size_t next = 0; next < queue.size();) { // The queue grows meanwhile.
    const Row row = queue[next++];
    rowStates[row].isQueued = false;
    if (isFeasible && ++work < limit)
      isFeasible = propagateSide(row, Side::Lower) && propagateSide(row, Side::Upper);
  }
  queue.clear();
  return isFeasible;
}

bool Domain::assume(Col col, Interval bounds) {
  const Interval both = intersect(this->bounds(col), bounds);
  if (both.lower > both.upper)
    return false;
  setBounds(col, both, true);
  return propagate();
}

bool Domain::propagateAll() {
  for (const Row row : problem->rows())
    if (!std::exchange(rowStates[row].isQueued, true))
      queue.push_back(row);
  return propagate();
}

void Domain::goBack(std::size_t mark) {
  for (; mark > 0 && trail.size() > mark; trail.pop_back())
    setBounds(trail.back().first, trail.back().second, false);
  if (mark > 0)
    return;
  for (const Col col : columns)
    columnSlots[col] = -1;
  for (const Row row : rows)
    rowStates[row].slot = -1;
  columns.clear();
  boxes.clear();
  rows.clear();
  sums.clear();
  trail.clear();
}

} // namespace conepass
