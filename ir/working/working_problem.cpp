#include "conepass/ir/working/working_problem.hpp"

#include "conepass/ir/support/threads.hpp"

#include <utility>

namespace conepass {
namespace {

/// Below this size, sides get tolerances in proportion.
constexpr double smallSide = 1e-3;

/// The larger finite side, or zero if that is noise.
double sizeOf(Interval sides) {
  const double size = std::max(sides.isFinite(Side::Lower) ? std::abs(sides.lower) : 0,
                               sides.isFinite(Side::Upper) ? std::abs(sides.upper) : 0);
  return size > tolerance::noise ? size : 0;
}

/// It stops where `tolerance::verdict` would reach the noise.
float toleranceScaleFor(double size) {
  return static_cast<float>(
      std::clamp(size / smallSide, tolerance::noise / tolerance::verdict, 1.0));
}

/// For rows whose sides are zero: a geometric mean over the other rows, or else over the columns.
double typicalSide(const Problem &problem) {
  std::int64_t exponents = 0;
  std::int64_t count = 0;
  const auto add = [&](Interval sides) {
    if (const double size = sizeOf(sides); size > 0) {
      exponents += size < 1 ? std::ilogb(size) : 0;
      ++count;
    }
  };
  for (const Index i : problem.rows())
    add(problem.rowBounds(i));
  if (count == 0)
    for (const Index j : problem.columns())
      add(problem.columnBounds(j));
  return count == 0 ? 1 : std::ldexp(1.0, static_cast<int>(exponents / count));
}

} // namespace

WorkingProblem::WorkingProblem(const Problem &original, const detail::Protection &protection)
    : original(original), names(original), rowChanges(original.numRows()),
      columnChanges(original.numColumns()), rowFlags(original.numRows(), 0),
      columnFlags(original.numColumns(), 0), growths(original.numColumns(), 1),
      offset(sign(original.sense) * original.offset), liveRows(original.numRows()),
      liveColumns(original.numColumns()) {
  detail::parallelInvoke(
      original.numNonzeros(), [&] { matrix = {original.matrix, original.numRows()}; },
      [&] {
        if (original.isQuadratic())
          quadratic = detail::QuadraticTerms(original);
        loadRows(protection.rows);
        loadColumns(protection.columns);
      });
  for (const ConeBlock &cone : original.columnCones)
    coneData.push_back({cone, false});
  for (const ConeBlock &cone : original.rowCones)
    coneData.push_back({cone, true});
}

FeatureSet WorkingProblem::features() const {
  FeatureSet present;
  present.add(Feature::Integers, hasIntegers());
  present.add(Feature::Cones, numConeIds() > 0);
  present.add(Feature::Quadratic, hasQuadraticTerms());
  return present;
}

void WorkingProblem::setQuadraticHidden(bool hidden) {
  hidden = hidden && hasQuadraticTerms();
  if (std::exchange(hidesQuadratic, hidden) == hidden)
    return;
  constexpr std::uint8_t hiding = Pinned | Protected | Hidden;
  hiddenBounds.resize(numColumnIds());
  for (const Col col : columns())
    if ((flags(col) & Hidden) != 0) {
      columnFlags[col] &= ~hiding;
      exchangeBounds(col, hiddenBounds[col]);
    } else if (hidden && isQuadratic(col) && !isPinned(col)) {
      columnFlags[col] |= hiding;
      hiddenBounds[col] = exchangeBounds(col, Interval::whole());
    }
}

Interval WorkingProblem::exchangeBounds(Col col, Interval bounds) {
  const Interval old = std::exchange(columnData[col].bounds, bounds);
  for (const auto [row, value] : entries(col)) {
    rowData[row].activity.remove(old * value);
    rowData[row].activity.add(bounds * value);
  }
  return old;
}

void WorkingProblem::loadRows(std::span<const Index> protectedRows) {
  rowData.resize(liveRows);
  const double typical = typicalSide(original);
  for (Index i = 0; i < liveRows; ++i) {
    RowData &row = rowData[Row{i}];
    row.bounds = {original.rowLower[i], original.rowUpper[i]};
    rowFlags[Row{i}] = blockFlags(row.bounds);
    const double size = sizeOf(row.bounds);
    row.magnitudes.fill(toleranceScaleFor(size > 0 ? size : typical));
    for (const Side side : bothSides)
      row.noteMagnitude(side, row.bounds[side]);
  }

  if (!original.rowCones.empty() || !protectedRows.empty())
    coneConstants.growTo(liveRows, 0);
  for (const Index i : protectedRows) {
    rowData[Row{i}].bounds = Interval::whole();
    rowFlags[Row{i}] = Pinned | Protected | BlocksLower | BlocksUpper;
    rowChanges.retire(Row{i});
  }
  for (const ConeBlock &cone : original.rowCones)
    for (const ConeMember &member : cone.members) {
      const Row row{member.index};
      coneConstants[row] = std::exchange(rowData[row].bounds, Interval::whole()).lower;
      rowFlags[row] = Pinned | BlocksLower | BlocksUpper;
      rowChanges.retire(row);
    }
}

void WorkingProblem::loadColumns(std::span<const Index> protectedColumns) {
  for (const Index j : protectedColumns) {
    columnFlags[Col{j}] = Pinned | Protected;
    columnChanges.retire(Col{j});
  }
  columnData.resize(liveColumns);
  for (Index j = 0; j < liveColumns; ++j) {
    const Col col{j};
    ColumnData column{.bounds = {original.columnLower[j], original.columnUpper[j]},
                      .cost = sign(original.sense) * original.cost[j],
                      .locks = {0, 0}};
    if (original.integer[j] != 0) {
      column.bounds = detail::roundInwards(column.bounds);
      columnFlags[col] |= Integer;
      anyInteger = true;
    }
    if (isPinned(col))
      column.bounds = Interval::whole();
    for (const auto [i, value] : original.matrix[j]) {
      const Row row{i};
      rowData[row].activity.add(column.bounds * value);
      lock(column, barriers(row), value, 1);
    }
    columnData[col] = column;
  }

  for (const ConeBlock &cone : original.columnCones)
    for (const ConeMember &member : cone.members) {
      columnFlags[Col{member.index}] |= Pinned;
      columnChanges.retire(Col{member.index});
    }
}

} // namespace conepass
