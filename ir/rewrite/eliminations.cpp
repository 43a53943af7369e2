#include "conepass/ir/rewrite/eliminations.hpp"

#include "conepass/ir/rewrite/precondition.hpp"
#include "conepass/ir/transforms/elimination.hpp"
#include "conepass/ir/transforms/merging.hpp"

namespace conepass::detail {

bool Eliminations::substitute(Col col, Row row) {
  const Entry pivot{col, coefficient(row, col)};
  if (!isSafePivot(row, pivot))
    return false;
  pivotOn(row, pivot);
  return true;
}

/// Throws if it is no pivot at all.
bool Eliminations::isSafePivot(Row row, Entry<Col> pivot) {
  const Col col = pivot.id;
  require(pivot.value != 0 && isContinuous(col), "substitute", *this, col);
  require(!bounds(row).isWhole(), "substitute", *this, row);
  if (isQuadratic(col))
    for (const Entry<Col> &entry : entries(row))
      require(!isPinned(entry.id), "substitute", *this, entry.id);

  const auto takesRow = [&](Entry<Row> target) {
    return target.id == row ||
           (!isBigM(row) && keepsEntriesInRange(target.id, row, -target.value / pivot.value, col));
  };
  return keepsCostsInRange(entries(row), pivot) && std::ranges::all_of(entries(col), takesRow);
}

void Eliminations::pivotOn(Row row, Entry<Col> pivot) {
  const Col col = pivot.id;
  apply(Pivot{row, col, pivot.value, entries(row)});
  if (!bounds(col).isPoint())
    return;
  because([] { return "it now stands for the slack of an equation"; });
  fixColumn(col, bounds(col).lower);
}

bool Eliminations::eliminateDoubleton(Col col, Row row) {
  require(size(row) == 2 && isEquation(row), "eliminateDoubleton", *this, row);
  const Entry<Col> partner = entries(row)[entries(row)[0].id == col ? 1 : 0];
  const Entry pivot{col, coefficient(row, col)};
  if (isPinned(partner.id) || !isSafePivot(row, pivot) || !tightenBothWays(row, partner))
    return false;
  pivotOn(row, pivot);
  return true;
}

bool Eliminations::absorbSlack(Col col) {
  require(size(col) == 1 && isLinear(col), "absorbSlack", *this, col);
  const auto [row, value] = entries(col).front();
  require(cost(col) == 0 || isEquation(row), "absorbSlack", *this, row);
  const bool makesRange = isEquation(row) && !bounds(col).isPoint() && bounds(col).isBounded();
  if ((makesRange && isBigM(row)) || !keepsCostsInRange(entries(row), {col, value}))
    return false;
  apply(AbsorbSlack{row, col, value, cost(col), bounds(row), bounds(col)});
  return true;
}

bool Eliminations::addEquation(Row target, Row equation, double multiple) {
  require(isEquation(equation) && target != equation && multiple != 0, "addEquation", *this,
          equation);
  if (basisRequired || isBigM(equation) || !keepsEntriesInRange(target, equation, multiple))
    return false;
  rowCopy.assign(entries(equation).begin(), entries(equation).end());
  apply(AddEquation{target, equation, multiple, rowCopy});
  return true;
}

} // namespace conepass::detail
