#include "conepass/ir/transforms/faces.hpp"

#include "conepass/ir/check/cone_membership.hpp"
#include "conepass/ir/cones/measures.hpp"
#include "conepass/ir/working/editor.hpp"

namespace conepass::detail {
namespace {

template <class T>
std::span<const T> takeFront(std::span<const T> &list, Index count) {
  if (count < 0 || count > std::ssize(list))
    throw Error("a record of the undo log is cut short");
  return std::exchange(list, list.subspan(count)).first(count);
}

/// The entries of a cone's multiplier that are not known to be zero.
std::vector<MatrixEntry> dualEntries(const RaiseDual::Part &part, const ConeBlock &cone,
                                     Postsolve &solution) {
  std::vector<MatrixEntry> entries;
  if (part.onRows != 0 && cone.isMatrix()) {
    const std::vector<double> &packed = solution.matrix(part.cone, part.order);
    for (Index i = 0; i < part.order; ++i)
      for (Index j = 0; j <= i; ++j)
        entries.push_back({i, j, packed[packedIndex(i, j)]});
    return entries;
  }
  for (const ConeMember &member : cone.members) {
    const double dual =
        part.onRows != 0 ? solution[Row{member.index}].dual : solution[Col{member.index}].dual;
    entries.push_back({member.i, member.j, dual / cone.weight(member)});
  }
  return entries;
}

/// For the sum of `entries`.
bool isNearDualCone(const ConeBlock &cone, std::span<const MatrixEntry> entries, double slack) {
  constexpr double leastSlack = 1e-300;
  if (cone.isMatrix() && cone.order >= leastSparseOrder && entries.size() < packedSize(cone.order))
    return isNearlySemidefinite(entries, cone.order, slack + leastSlack);
  std::vector<double> point(cone.isMatrix() ? packedSize(cone.order) : cone.order);
  for (const auto [i, j, value] : entries)
    point.at(cone.isMatrix() ? packedIndex(i, j) : i) += value;
  return cone.isMatrix() ? isNearlySemidefinite(point, cone.order, slack + leastSlack)
                         : coneViolation(cone, ConeSide::Dual, point) <= slack;
}

/// The least t, from `least` up, that puts point + t direction into the dual cone. With a long
/// enough step anything comes within a tolerance, as [t 1; 1 0] does, so the search ends early.
std::optional<double> stepIntoCone(const ConeBlock &cone, std::vector<MatrixEntry> point,
                                   std::span<const MatrixEntry> direction, double least,
                                   double unit) {
  constexpr double slack = 1e-7;
  constexpr double longestStep = 1e4;
  double scale = unit;
  for (const MatrixEntry &entry : point)
    scale = std::max(scale, unit + std::abs(entry.value));
  double weakest = infinity;
  for (const auto [i, j, value] : direction) {
    if (std::min(i, j) < 0 || std::max(i, j) >= cone.order)
      throw Error("a record of the undo log does not fit its cone");
    weakest = std::min(weakest, std::abs(value));
  }

  const std::size_t numOwn = point.size();
  for (double more = 0; more <= longestStep; more = std::max(10 * more, 1e-3)) {
    const double t = least + more * scale / weakest;
    point.resize(numOwn);
    for (const auto [i, j, value] : direction)
      point.push_back({std::max(i, j), std::min(i, j), t * value});
    if (isNearDualCone(cone, point, slack * scale))
      return t;
  }
  return std::nullopt;
}

/// Whether the face only leaves out some rows and columns of the matrix.
bool isSubmatrix(const ShrinkCone &face) {
  const auto selects = [&](const MatrixEntry &entry) {
    return entry.value == 1 && entry.j == &entry - face.basis.data() &&
           entry.i == face.kept[entry.j];
  };
  return face.basis.size() == face.kept.size() && std::ranges::all_of(face.basis, selects);
}

/// The matrix that is zero outside such a face, by its cliques.
PartialMatrix padWithZeros(const ShrinkCone &face, Postsolve &solution) {
  solution.checkOrder(face.order);
  PartialMatrix padded{face.order};
  padded.addBlock(solution.takeCliques(face.cone, static_cast<Index>(face.kept.size())), face.kept);
  for (Index i = 0; i < face.order; ++i)
    if (!std::ranges::binary_search(face.kept, i))
      padded.addDiagonalEntry(i, 0);
  padded.sortEntries();
  if (!parentsOf(padded.cliques, padded.order))
    throw Error("a record of the undo log does not fit its cone");
  return padded;
}

/// Calls `visit(a, b, U(i, a) U(j, b))` for all a and b.
void forEachProduct(std::span<const MatrixEntry> basis, Index i, Index j, auto visit) {
  const auto right = std::ranges::equal_range(basis, j, {}, &MatrixEntry::i);
  for (const MatrixEntry &left : std::ranges::equal_range(basis, i, {}, &MatrixEntry::i))
    for (const MatrixEntry &entry : right)
      visit(left.j, entry.j, left.value * entry.value);
}

double cancelled(double a, double b) {
  return std::abs(a + b) <= tolerance::faceCancellation * std::abs(a) ? 0 : a + b;
}

} // namespace

// The certificate adds nothing to the dual objective and keeps c = A'y + z, so any multiple of it
// may be added. Without strong duality no multiple is enough.

void RaiseDual::apply(Editor & /*editor*/) const {}

void RaiseDual::undo(Postsolve &solution) const {
  solution.loseBasis();
  if (solution.hasLostDual())
    return;
  const double unit = solution.constant(1.0);
  double t = leastForRay * (1 - unit);
  Entries<Row> allRows = rows;
  Entries<Col> allColumns = columns;
  for (const auto [row, value] : takeFront(allRows, numSignedRows))
    t = std::max(t, -solution[row].dual / value);
  for (const auto [col, value] : takeFront(allColumns, numSignedColumns))
    t = std::max(t, -solution[col].dual / value);

  std::span<const ConeMember> membersLeft = members;
  std::span<const MatrixEntry> directionsLeft = directions;
  for (const Part &part : parts) {
    const auto listed = takeFront(membersLeft, part.numMembers);
    const ConeBlock cone{
        static_cast<ConeKind>(part.kind), part.order, 0, {listed.begin(), listed.end()}};
    verifyShape(cone);
    solution.checkOrder(cone.isMatrix() ? cone.order : 0);
    const std::optional<double> step =
        stepIntoCone(cone, dualEntries(part, cone, solution),
                     takeFront(directionsLeft, part.numEntries), t, unit);
    if (!step) {
      solution.loseDual();
      return;
    }
    t = *step;
  }

  for (const auto [row, value] : rows)
    solution[row].dual += t * value;
  for (const auto [col, value] : columns)
    solution[col].dual += t * value;
  directionsLeft = directions;
  for (const Part &part : parts)
    for (const auto [i, j, value] : takeFront(directionsLeft, part.numEntries))
      if (part.onRows != 0 && static_cast<ConeKind>(part.kind) == ConeKind::Semidefinite)
        solution.matrix(part.cone, part.order).at(packedIndex(i, j)) += t * value;
}

void AddConeMember::apply(Editor &editor) const {
  if (onRows != 0)
    editor.addConeRow();
  else
    editor.addConeColumn();
}

void AddConeMember::undo(Postsolve & /*solution*/) const {}

// On columns, X = U V U'. On rows, the dual Y must have U'YU = V: outside the kept block it holds
// the multipliers of the new equations, and inside it what they leave of V.

void ShrinkCone::apply(Editor &editor) const { editor.setCone(cone, *smaller); }

void ShrinkCone::undo(Postsolve &solution) const {
  // The dual matrix of a block of rows is dense beside the face, and of this order takes gigabytes.
  constexpr Index largestDualOrder = 10'000;
  if (onRows != 0 && order > largestDualOrder)
    solution.loseDual();
  if (order == 0 || (onRows != 0 && solution.hasLostDual()))
    return;
  if (onRows == 0 && order >= leastSparseOrder && isSubmatrix(*this)) {
    PartialMatrix padded = padWithZeros(*this, solution);
    solution.partialMatrix(cone) = std::move(padded);
    return;
  }
  const auto rank = static_cast<Index>(kept.size());
  std::vector<double> small = std::exchange(solution.matrix(cone, rank), {});
  std::vector<double> &full = solution.matrix(cone, order);
  if (onRows == 0) {
    for (Index i = 0; i < order; ++i)
      for (Index j = 0; j <= i; ++j)
        forEachProduct(basis, i, j, [&](Index a, Index b, double product) {
          full[packedIndex(i, j)] += product * small.at(packedIndex(a, b));
        });
    return;
  }

  for (const auto [row, i, j] : released) {
    const double y = solution[Row{row}].dual;
    full.at(packedIndex(i, j)) = i == j ? y : y / 2;
    forEachProduct(basis, i, j, [&](Index a, Index b, double product) {
      small.at(packedIndex(a, b)) -= product * (a == b ? y : y / 2);
    });
  }
  for (Index a = 0; a < rank; ++a)
    for (Index b = 0; b <= a; ++b)
      full.at(packedIndex(kept[a], kept[b])) = small[packedIndex(a, b)];
}

// x = sum of u(k) x(k) adds u(k) times its column to column k, and u(k) z to that column's z.

void ExpressColumn::apply(Editor &editor) const {
  const WorkingProblem &problem = editor.problem();
  editor.release(col, Interval::whole());
  editor.remove(col);
  for (const auto [other, multiple] : terms) {
    editor.setCost(other, cancelled(problem.cost(other), multiple * cost));
    for (const auto [row, value] : entries)
      editor.setCoefficient(row, other,
                            cancelled(problem.coefficient(row, other), multiple * value));
  }
}

void ExpressColumn::undo(Postsolve &solution) const {
  const double z = solution.reducedCost(cost, entries);
  solution[col] = {.value = solution.valueOf(terms), .dual = z};
  for (const auto [other, multiple] : terms)
    solution[other].dual -= multiple * z;
}

// The equation is row - sum of u(k) row(k) = 0, so its multiplier y takes u(k) y from row k.

void ReleaseRow::apply(Editor &editor) const {
  const WorkingProblem &problem = editor.problem();
  std::vector<Entry<Col>> copy;
  for (const auto [other, multiple] : terms) {
    const double constant = problem.coneConstant(row);
    const double shifted = cancelled(constant, -multiple * problem.coneConstant(other));
    editor.subtractFromSides(row, Interval::point(constant - shifted));
    copy.assign(problem.entries(other).begin(), problem.entries(other).end());
    for (const auto [col, value] : copy)
      editor.setCoefficient(row, col, cancelled(problem.coefficient(row, col), -multiple * value));
  }
  editor.release(row, Interval::point(0));
}

void ReleaseRow::undo(Postsolve &solution) const {
  for (const auto [other, multiple] : terms)
    solution[other].dual -= multiple * solution[row].dual;
}

} // namespace conepass::detail
