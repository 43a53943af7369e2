#include "conepass/ir/rewrite/rewrite_driver.hpp"

#include "conepass/ir/support/threads.hpp"

#include <stdexcept>

namespace conepass::detail {
namespace {

/// Lists the ids that are left in `origins`, and returns the new position of each.
template <RowOrCol Id>
Buffer<Index> renumber(const WorkingProblem &problem, Index numIds, Index numLeft,
                       std::vector<Index> &origins) {
  Buffer<Index> positions(numIds);
  reserveToFill(origins, numLeft + 1);
  origins.resize(numLeft + 1);
  for (Index i = 0, next = 0; i < numIds; ++i) {
    origins[next] = i;
    positions[i] = next;
    next += problem.isRemoved(Id{i}) ? 0 : 1;
  }
  origins.pop_back();
  return positions;
}

void copyCones(const WorkingProblem &problem, bool onRows, const Buffer<Index> &positions,
               Reduction &reduction) {
  std::vector<ConeBlock> &cones =
      onRows ? reduction.reduced.rowCones : reduction.reduced.columnCones;
  for (const Cone cone : problem.cones()) {
    if (problem.isOnRows(cone) != onRows)
      continue;
    reduction.coneOrigins.push_back(cone);
    for (ConeMember &member : cones.emplace_back(problem.block(cone)).members)
      member.index = positions[member.index];
  }
}

/// The original names go over in runs, and those that presolve added one by one.
template <RowOrCol Id>
NameList copyNames(const WorkingProblem &problem, const NameList &original,
                   const std::vector<Index> &ids) {
  const auto added = std::ranges::lower_bound(ids, original.size());
  NameList names = original.select({ids.begin(), added});
  for (const Index id : std::span(added, ids.end()))
    names.append(problem.name(Id{id}));
  return names;
}

SparseMatrix compactMatrix(const WorkingProblem &problem, const std::vector<Index> &columns,
                           const Buffer<Index> &rowPositions) {
  SparseMatrix matrix;
  reserveToFill(matrix.start, columns.size() + 1);
  reserveToFill(matrix.index, problem.numNonzeros());
  reserveToFill(matrix.value, problem.numNonzeros());
  std::vector<Entry<Row>> sorted;
  for (const Index j : columns) {
    Entries<Row> entries = problem.entries(Col{j});
    if (!std::ranges::is_sorted(entries, {}, &Entry<Row>::id)) {
      sorted.assign(entries.begin(), entries.end());
      std::ranges::sort(sorted, {}, &Entry<Row>::id);
      entries = sorted;
    }
    for (const auto [row, value] : entries) {
      matrix.index.push_back(rowPositions[indexOf(row)]);
      matrix.value.push_back(value);
    }
    matrix.start.push_back(static_cast<Index>(matrix.index.size()));
  }
  return matrix;
}

SparseMatrix compactQuadratic(const WorkingProblem &problem, Sense sense,
                              const std::vector<Index> &columns, const Buffer<Index> &positions) {
  SparseMatrix matrix;
  for (const Index j : columns) {
    for (const auto [other, value] : problem.quadraticTerms(Col{j})) {
      matrix.index.push_back(positions[indexOf(other)]);
      matrix.value.push_back(sign(sense) * value);
    }
    matrix.start.push_back(static_cast<Index>(matrix.index.size()));
  }
  // Q is symmetric, so this only sorts it.
  return transpose(matrix, static_cast<Index>(columns.size()));
}

bool agree(double cached, double fresh) {
  return cached == fresh || std::abs(cached - fresh) <= 1e-12 * (1 + std::abs(fresh));
}

} // namespace

RewriteDriver::RewriteDriver(const Problem &original, bool basisRequired,
                             std::function<bool()> shouldStop, const AuxiliarySolver *solver,
                             const Protection &protection)
    : Rewriter(original, basisRequired, protection) {
  meter.shouldStop = std::move(shouldStop);
  auxiliarySolver = solver;
  // No transform is made for crossed bounds, and they need no ray.
  const auto isCrossed = [&](auto id) { return bounds(id).lower > bounds(id).upper; };
  if (std::ranges::any_of(rows(), isCrossed) || std::ranges::any_of(columns(), isCrossed))
    proveInfeasible({});
}

void RewriteDriver::beginPass(std::size_t slot, std::int64_t work) {
  selectWorkLists(slot);
  meter.grant(work);
}

void RewriteDriver::selectWorkLists(std::size_t slot) {
  rowChanges.selectReader(slot);
  columnChanges.selectReader(slot);
  grounds = {};
}

void RewriteDriver::rewindWorkLists() {
  rowChanges.rewind();
  columnChanges.rewind();
}

void RewriteDriver::sampleWorkLists(bool on) {
  rowChanges.setSampling(on);
  columnChanges.setSampling(on);
}

Problem RewriteDriver::snapshot() const {
  Reduction reduction;
  compact(reduction);
  return std::move(reduction.reduced);
}

Reduction RewriteDriver::finish() && {
  Reduction reduction{
      .log = std::move(log), .keepsBasis = basisRequired, .verdict = std::move(verdict)};
  compact(reduction);
  return reduction;
}

Reduction RewriteDriver::checkpoint() const {
  Reduction reduction{.keepsBasis = basisRequired, .verdict = verdict};
  for (const auto &[kind, payload] : log.records())
    std::ranges::copy(payload, reduction.log.append(*kind, payload.size()));
  compact(reduction);
  return reduction;
}

Interval RewriteDriver::statedBounds(Row row) const {
  if (!isPinned(row))
    return bounds(row);
  const Index i = indexOf(row);
  const Interval shift = Interval::point(coneConstants[row]);
  return (flags(row) & Protected) == 0 ? shift : original.rowBounds(i) + shift;
}

Interval RewriteDriver::statedBounds(Col col) const {
  if ((flags(col) & Hidden) != 0)
    return hiddenBounds[col];
  const Index j = indexOf(col);
  return (flags(col) & Protected) == 0 ? bounds(col) : original.columnBounds(j);
}

void RewriteDriver::compact(Reduction &reduction) const {
  const auto rowPositions = renumber<Row>(*this, numRowIds(), numRows(), reduction.rowOrigins);
  const auto columnPositions =
      renumber<Col>(*this, numColumnIds(), numColumns(), reduction.columnOrigins);

  Problem &problem = reduction.reduced;
  problem.name = original.name;
  problem.objectiveName = original.objectiveName;
  problem.sense = original.sense;
  problem.offset = statedOffset();
  reduction.ids = idCounts();
  if (hasQuadraticTerms())
    problem.quadratic = compactQuadratic(*this, sense(), reduction.columnOrigins, columnPositions);
  copyCones(*this, false, columnPositions, reduction);
  copyCones(*this, true, rowPositions, reduction);
  parallelInvoke(
      numNonzeros(),
      [&] { problem.matrix = compactMatrix(*this, reduction.columnOrigins, rowPositions); },
      [&] {
        copyRows(reduction.rowOrigins, problem);
        copyColumns(reduction.columnOrigins, problem);
      });
}

void RewriteDriver::copyRows(const std::vector<Index> &origins, Problem &problem) const {
  problem.rowNames = copyNames<Row>(*this, original.rowNames, origins);
  reserveToFill(problem.rowLower, origins.size());
  reserveToFill(problem.rowUpper, origins.size());
  for (const Index i : origins) {
    const Interval sides = statedBounds(Row{i});
    problem.rowLower.push_back(sides.lower + 0.0);
    problem.rowUpper.push_back(sides.upper + 0.0);
  }
}

void RewriteDriver::copyColumns(const std::vector<Index> &origins, Problem &problem) const {
  problem.columnNames = copyNames<Col>(*this, original.columnNames, origins);
  reserveToFill(problem.cost, origins.size());
  reserveToFill(problem.columnLower, origins.size());
  reserveToFill(problem.columnUpper, origins.size());
  reserveToFill(problem.integer, origins.size());
  for (const Index j : origins) {
    const Col col{j};
    problem.cost.push_back(statedCost(col));
    problem.columnLower.push_back(statedBounds(col).lower + 0.0);
    problem.columnUpper.push_back(statedBounds(col).upper + 0.0);
    problem.integer.push_back(isInteger(col) ? 1 : 0);
  }
}

void RewriteDriver::verifyCaches() const {
  if (!matrix.isConsistent())
    throw std::logic_error("the two copies of the matrix differ");
  for (const Row row : rows()) {
    Activity fresh;
    for (const auto [col, value] : entries(row))
      fresh.add(bounds(col) * value);
    for (const Side side : bothSides)
      if (!agree(activity(row)[side], fresh.extreme(side)))
        throw std::logic_error("the activity of '" + std::string(name(row)) + "' is stale");
  }
  for (const Col col : columns()) {
    ColumnData fresh{};
    for (const auto [row, value] : entries(col))
      lock(fresh, barriers(row), value, 1);
    if (fresh.locks != columnData[col].locks)
      throw std::logic_error("the locks of '" + std::string(name(col)) + "' are stale");
  }
}

} // namespace conepass::detail
