#include "conepass/ir/rewrite/rewrite_driver.hpp"

#include <stdexcept>

namespace conepass::detail {
namespace {

/// Lists the ids that are left in `origins`, and returns the new position of each.
template <RowOrCol Id>
std::vector<Index> renumber(const WorkingProblem &problem, Index numIds, Index numLeft,
                            std::vector<Index> &origins) {
  std::vector<Index> positions(numIds);
  origins.resize(numLeft + 1);
  for (Index i = 0, next = 0; i < numIds; ++i) {
    origins[next] = i;
    positions[i] = next;
    next += problem.isRemoved(Id{i}) ? 0 : 1;
  }
  origins.pop_back();
  return positions;
}

std::vector<ConeBlock> renumber(std::vector<ConeBlock> cones, const std::vector<Index> &positions) {
  for (ConeBlock &cone : cones)
    for (ConeMember &member : cone.members)
      member.index = positions[member.index];
  return cones;
}

void appendColumn(SparseMatrix &matrix, Entries<Row> entries, const std::vector<Index> &positions,
                  std::vector<Entry<Row>> &sorted) {
  if (!std::ranges::is_sorted(entries, {}, &Entry<Row>::id)) {
    sorted.assign(entries.begin(), entries.end());
    std::ranges::sort(sorted, {}, &Entry<Row>::id);
    entries = sorted;
  }
  for (const auto [row, value] : entries) {
    matrix.index.push_back(positions[indexOf(row)]);
    matrix.value.push_back(value);
  }
  matrix.start.push_back(static_cast<Index>(matrix.index.size()));
}

bool agree(double cached, double fresh) {
  return cached == fresh || std::abs(cached - fresh) <= 1e-12 * (1 + std::abs(fresh));
}

} // namespace

RewriteDriver::RewriteDriver(const Problem &original, bool basisRequired,
                             std::function<bool()> shouldStop)
    : Rewriter(original, basisRequired) {
  meter.shouldStop = std::move(shouldStop);
  // No transform is made for crossed bounds, and they need no ray.
  const auto isCrossed = [&](auto id) { return bounds(id).lower > bounds(id).upper; };
  for (Index i = 0; i < numRowIds(); ++i)
    if (isCrossed(Row{i}))
      proveInfeasible({});
  for (Index j = 0; j < numColumnIds(); ++j)
    if (isCrossed(Col{j}))
      proveInfeasible({});
}

void RewriteDriver::beginPass(std::size_t slot, std::int64_t work) {
  rowChanges.selectReader(slot);
  columnChanges.selectReader(slot);
  meter.grant(work);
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

void RewriteDriver::compact(Reduction &reduction) const {
  const auto rowPositions = renumber<Row>(*this, numRowIds(), numRows(), reduction.rowOrigins);
  const auto columnPositions =
      renumber<Col>(*this, numColumnIds(), numColumns(), reduction.columnOrigins);
  const double sense = sign(original.sense);

  Problem &problem = reduction.reduced;
  problem.name = original.name;
  problem.objectiveName = original.objectiveName;
  problem.sense = original.sense;
  problem.offset = sense * offset + 0.0; // never -0
  problem.rowNames = original.rowNames.select(reduction.rowOrigins);
  problem.columnNames = original.columnNames.select(reduction.columnOrigins);
  problem.rowCones = renumber(original.rowCones, rowPositions);
  problem.columnCones = renumber(original.columnCones, columnPositions);

  problem.rowLower.reserve(numRows());
  problem.rowUpper.reserve(numRows());
  for (const Index i : reduction.rowOrigins) {
    const Row row{i};
    const Interval sides = isPinned(row) ? Interval::point(coneConstants[row]) : bounds(row);
    problem.rowLower.push_back(sides.lower + 0.0);
    problem.rowUpper.push_back(sides.upper + 0.0);
  }

  problem.cost.reserve(numColumns());
  problem.columnLower.reserve(numColumns());
  problem.columnUpper.reserve(numColumns());
  problem.integer.reserve(numColumns());
  problem.matrix.start.reserve(numColumns() + 1);
  problem.matrix.index.reserve(numNonzeros());
  problem.matrix.value.reserve(numNonzeros());
  std::vector<Entry<Row>> sorted;
  for (const Index j : reduction.columnOrigins) {
    const Col col{j};
    problem.cost.push_back(sense * cost(col) + 0.0);
    problem.columnLower.push_back(bounds(col).lower + 0.0);
    problem.columnUpper.push_back(bounds(col).upper + 0.0);
    problem.integer.push_back(isInteger(col) ? 1 : 0);
    appendColumn(problem.matrix, entries(col), rowPositions, sorted);
  }
}

void RewriteDriver::verifyCaches() const {
  if (!matrix.isConsistent())
    throw std::logic_error("the two copies of the matrix differ");
  for (Index i = 0; i < numRowIds(); ++i) {
    const Row row{i};
    Activity fresh;
    for (const auto [col, value] : entries(row))
      fresh.add(bounds(col) * value);
    for (const Side side : bothSides)
      if (!isRemoved(row) && !agree(activity(row)[side], fresh.extreme(side)))
        throw std::logic_error("the activity of '" + std::string(name(row)) + "' is stale");
  }
  for (Index j = 0; j < numColumnIds(); ++j) {
    const Col col{j};
    ColumnData fresh{};
    for (const auto [row, value] : entries(col))
      lock(fresh, barriers(row), value, 1);
    if (!isRemoved(col) && fresh.locks != columnData[col].locks)
      throw std::logic_error("the locks of '" + std::string(name(col)) + "' are stale");
  }
}

} // namespace conepass::detail
