#include "conepass/ir/rewrite/integer_operations.hpp"

#include "conepass/ir/rewrite/precondition.hpp"
#include "conepass/ir/transforms/integer.hpp"

namespace conepass::detail {

bool IntegerOperations::changeRow(Row row, Entries<Col> coefficients, Interval sides) {
  if (!hasIntegers() || isPinned(row) ||
      std::ranges::any_of(coefficients, [&](Entry<Col> entry) { return isPinned(entry.id); }))
    return false;
  require(sides.lower <= sides.upper, "changeRow", *this, row);
  std::vector<RestateRow::Change> changes;
  for (const auto [col, value] : coefficients) {
    require(std::isfinite(value), "changeRow", *this, col);
    changes.push_back({.col = col, .before = coefficient(row, col), .after = value});
  }
  apply(RestateRow{row, sides, changes});
  return true;
}

// With a x + rest <= b, and the distance u - x from the bound: a x + rest + slack (u - x) <= b.
bool IntegerOperations::liftRow(Row row, Entry<Col> entry, Side from, double slack) {
  Interval sides = bounds(row);
  const Side side = sides.isFinite(Side::Upper) ? Side::Upper : Side::Lower;
  const double bound = bounds(entry.id)[from];
  require(!sides.isFinite(opposite(side)) && slack > 0, "liftRow", *this, row);
  require(isInteger(entry.id) && std::isfinite(bound), "liftRow", *this, entry.id);
  const double step = -direction(side) * direction(from) * slack;
  entry.value = tolerance::cancellingSum(entry.value, step);
  sides[side] = tolerance::cancellingSum(sides[side], step * bound);
  return changeRow(row, {&entry, 1}, sides);
}

std::optional<Row> IntegerOperations::addRow(Entries<Col> entries, Interval sides) {
  if (!hasIntegers())
    return std::nullopt;
  for (const auto [col, value] : entries)
    require(std::isfinite(value) && value != 0, "addRow", *this, col);
  apply(AddRow{sides, entries});
  spend(workPerRemoval * (1 + std::ssize(entries))); // what dropping it would earn
  return Row{numRowIds() - 1};
}

bool IntegerOperations::narrowBounds(Col col, Interval bounds) {
  const Interval old = this->bounds(col);
  const Interval both = intersect(old, isInteger(col) ? roundInwards(bounds) : bounds);
  if (!hasIntegers() || isPinned(col) || both == old)
    return false;
  if (both.lower <= both.upper)
    apply(NarrowBounds{col, both});
  else if (isInteger(col))
    proveInfeasible({});
  return both.lower <= both.upper;
}

bool IntegerOperations::setInteger(Col col, bool isInteger) {
  const Interval rounded = roundInwards(bounds(col));
  if (!hasIntegers() || isPinned(col) || isInteger == this->isInteger(col) ||
      rounded.lower > rounded.upper)
    return false;
  apply(SetIntegrality{col, static_cast<std::uint8_t>(isInteger)});
  return true;
}

bool IntegerOperations::substituteAffine(Col col, double constant, Entry<Col> other) {
  // A solver's tolerance on an integer column would grow by the multiple.
  constexpr Interval usableMultiples{1e-3, 1e3};
  const double size = std::abs(other.value);
  if (isPinned(col) || isPinned(other.id) || usableMultiples.clamp(size) != size)
    return false;
  const std::array equation{Entry{col, 1.0}, Entry{other.id, -other.value}};
  // Asked first, so that a step which is declined leaves no trace.
  const auto takesEquation = [&](Entry<Row> target) {
    return keepsEntriesInRange(target.id, equation, true, -target.value, col);
  };
  if (!keepsCostsInRange(equation, equation[0]) ||
      !std::ranges::all_of(entries(col), takesEquation))
    return false;
  const std::optional<Row> row = addRow(equation, Interval::point(constant));
  if (!row)
    return false;
  const bool wasInteger = setInteger(col, false);
  if (eliminateDoubleton(col, *row))
    return true;
  if (wasInteger)
    setInteger(col, true);
  dropRow(*row);
  return false;
}

} // namespace conepass::detail
