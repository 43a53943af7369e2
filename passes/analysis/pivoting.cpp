#include "conepass/passes/analysis/pivoting.hpp"

namespace conepass::detail {
namespace {

/// Solvers drop or refuse coefficients not far outside this range.
constexpr Interval usableCoefficients{1e-7, 1e7};

/// These enter Q squared.
constexpr Interval quadraticMultiples{1e-2, 1e2};
constexpr double leastRemainingCurvature = 1e-3;
/// Each term that moves takes a search.
constexpr Index mostQuadraticTerms = 64;

/// The range of the sizes of the entries other than `except`.
template <RowOrCol Id>
Interval magnitudes(Entries<Id> entries, Id except) {
  Interval range{infinity, 0};
  for (const auto [id, value] : entries)
    if (id != except)
      range = {std::min(range.lower, std::abs(value)), std::max(range.upper, std::abs(value))};
  return range;
}

/// Counts the updated entries that exist already, twice if they cancel, by walking the vectors that
/// cross one of the pivot's two. `other` is the second of those two.
template <RowOrCol Id>
std::int64_t countOverlap(const WorkingProblem &problem, Entries<Id> crossing, Id except,
                          const Scatter<Across<Id>> &other, Across<Id> otherExcept, double pivot) {
  std::int64_t overlap = 0;
  for (const auto [id, value] : crossing) {
    if (id == except)
      continue;
    const double multiple = -value / pivot;
    for (const auto [across, old] : problem.entries(id))
      if (other[across] != 0 && across != otherExcept)
        overlap += tolerance::cancellingSum(old, multiple * other[across]) == 0 ? 2 : 1;
  }
  return overlap;
}

/// The total size of the crossing vectors, and the fill that they suffer for being short.
template <RowOrCol Id>
std::pair<std::int64_t, std::int64_t> survey(const WorkingProblem &problem, Entries<Id> crossing,
                                             Id except, Index pivotSize) {
  std::int64_t total = 0;
  std::int64_t leastFill = 0;
  for (const Entry<Id> &entry : crossing)
    if (entry.id != except) {
      total += problem.size(entry.id);
      leastFill += pivotSize - 1 - 2 * (std::min(pivotSize, problem.size(entry.id)) - 1);
    }
  return {total, leastFill};
}

/// An interior-point method factors Q and A together. The substitutions that only contract edges in
/// the graph of that system are those through an equation with two entries, or with three if the
/// column is in nothing else but its own square.
bool keepsQuadraticSparse(const WorkingProblem &problem, Row row, Col col) {
  const Index numTerms = static_cast<Index>(problem.quadraticTerms(col).size());
  const bool isLeaf = numTerms == 1 && problem.size(col) == 1;
  return problem.isEquation(row) && problem.size(row) <= (isLeaf ? 3 : 2) &&
         numTerms <= mostQuadraticTerms;
}

/// A diagonal entry of Q that all but cancels could leave Q indefinite.
bool keepsQuadraticAccurate(const WorkingProblem &problem, Row row, Entry<Col> pivot) {
  const double square = problem.quadraticTerm(pivot.id, pivot.id);
  return std::ranges::all_of(problem.entries(row), [&](Entry<Col> entry) {
    if (entry.id == pivot.id)
      return true;
    const double multiple = -entry.value / pivot.value;
    const double squares = problem.quadraticTerm(entry.id, entry.id) + multiple * multiple * square;
    const double product = 2 * multiple * problem.quadraticTerm(pivot.id, entry.id);
    return !problem.isPinned(entry.id) &&
           quadraticMultiples.clamp(std::abs(multiple)) == std::abs(multiple) &&
           squares + product >= leastRemainingCurvature * squares;
  });
}

/// With r = x - 2e9, the square of r would become three huge terms that cancel at the optimum. It
/// is x that should go, unless it has a square too.
bool keepsSquareUnshifted(const WorkingProblem &problem, Row row) {
  return problem.bounds(row).lower == 0 ||
         std::ranges::all_of(problem.entries(row),
                             [&](Entry<Col> entry) { return problem.isQuadratic(entry.id); });
}

} // namespace

bool PivotRule::accepts(const WorkingProblem &problem, Row row, Entry<Col> pivot) const {
  if (problem.isQuadratic(pivot.id) &&
      !(keepsQuadraticSparse(problem, row, pivot.id) && keepsSquareUnshifted(problem, row) &&
        keepsQuadraticAccurate(problem, row, pivot)))
    return false;
  const double size = std::abs(pivot.value);
  const Interval inRow = magnitudes(problem.entries(row), pivot.id);
  if (problem.growth(pivot.id) * inRow.upper > growth * size)
    return false;
  if (problem.size(pivot.id) == 1 || problem.size(row) == 1)
    return true;

  const Interval inColumn = magnitudes(problem.entries(pivot.id), row);
  const Interval created{inRow.lower * inColumn.lower / size, inRow.upper * inColumn.upper / size};
  return size >= threshold * std::min(inRow.upper, inColumn.upper) &&
         created.lower >= std::min({usableCoefficients.lower, inRow.lower, inColumn.lower}) &&
         created.upper <= std::max({usableCoefficients.upper, inRow.upper, inColumn.upper});
}

std::int64_t FillCounter::count(const WorkingProblem &problem, Row row, Entry<Col> pivot,
                                std::int64_t limit, std::int64_t &work) {
  const Col col = pivot.id;
  const Entries<Col> rowEntries = problem.entries(row);
  const Entries<Row> columnEntries = problem.entries(col);
  const std::int64_t updated = std::int64_t{problem.size(row) - 1} * (problem.size(col) - 1);

  work += problem.size(col);
  const auto [inRows, rowFill] = survey(problem, columnEntries, row, problem.size(row));
  if (rowFill > limit)
    return rowFill;
  work += problem.size(row);
  const auto [inColumns, columnFill] = survey(problem, rowEntries, col, problem.size(col));
  if (columnFill > limit)
    return columnFill;

  work += std::min(inRows, inColumns);
  if (inRows <= inColumns) {
    equation.load(problem, rowEntries);
    return updated - countOverlap(problem, columnEntries, row, equation, col, pivot.value);
  }
  column.load(problem, columnEntries);
  return updated - countOverlap(problem, rowEntries, col, column, row, pivot.value);
}

} // namespace conepass::detail
