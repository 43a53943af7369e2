#include "conepass/passes/linear/aggregate.hpp"

#include "conepass/passes/analysis/batch.hpp"
#include "conepass/passes/analysis/implications.hpp"

namespace conepass::detail {
namespace {

constexpr std::ptrdiff_t maxRowsTried = 4;
/// A change to a longer row hardly ever makes a pivot worth taking.
constexpr Index longRow = 64;

std::int64_t markowitzCount(const WorkingProblem &problem, Col col) {
  Index shortest = problem.numColumns();
  for (const Entry<Row> &entry : problem.entries(col))
    shortest = std::min(shortest, problem.size(entry.id));
  return std::int64_t{shortest - 1} * (problem.size(col) - 1);
}

/// A side at which some optimum holds the row: one that alone stops a column on its way to
/// infinity. The column `free` counts as having no bounds.
std::optional<Side> tightSide(const WorkingProblem &problem, Row row, Col free) {
  if (problem.isEquation(row))
    return Side::Lower;
  for (const Side side : bothSides) {
    if (!problem.bounds(row).isFinite(side))
      continue;
    for (const auto [col, value] : problem.entries(row)) {
      const Side way = side * value;
      if (problem.locks(col, way) == 1 && problem.isLinear(col) && isFavoured(problem, col, way) &&
          (col == free || !problem.bounds(col).isFinite(way)))
        return side;
    }
  }
  return std::nullopt;
}

} // namespace

void Aggregate::run(Rewriter &rewriter) {
  collectCandidates(rewriter);
  const auto score = [&](Col col) {
    const bool isFree =
        rewriter.size(col) > 0 && rewriter.isContinuous(col) && isImpliedFree(rewriter, col);
    return isFree ? markowitzCount(rewriter, col) : -1;
  };
  if (!inspectAll(rewriter, candidates.list(), counts, score))
    return;
  queue.clear();
  for (std::size_t k = 0; k < counts.size(); ++k) {
    wasFree[candidates.list()[k]] = counts[k] >= 0 ? 1 : 0;
    if (counts[k] >= 0)
      queue.emplace_back(counts[k], candidates.list()[k]);
  }
  std::ranges::sort(queue);

  for (const auto &[count, col] : queue) {
    if (!rewriter.spend(rewriter.size(col)))
      return;
    // One that has grown dearer meanwhile is on the work list again, and waits for the next run.
    if (markowitzCount(rewriter, col) <= 2 * count + 2 && isImpliedFree(rewriter, col))
      eliminate(rewriter, col);
  }
}

/// A sparse interior-point solver eliminates long columns itself, in a better order and more
/// accurately. A dense semidefinite one gains by every row that goes.
int Aggregate::longestColumn(const WorkingProblem &problem) const {
  const auto cones = problem.cones();
  const auto isMatrix = [&](Cone cone) { return problem.block(cone).isMatrix(); };
  if (cones.begin() == cones.end() || std::ranges::any_of(cones, isMatrix))
    return length;
  return std::min(length, lengthWithCones);
}

/// A changed row matters to a column that it may have freed, or made cheaper to eliminate.
void Aggregate::collectCandidates(Rewriter &rewriter) {
  wasFree.growTo(rewriter.numColumnIds(), 0);
  candidates.reset(rewriter);
  const int longest = longestColumn(rewriter);
  Index numChanged = 0;
  for (const Col col : rewriter.changedColumns()) {
    ++numChanged;
    if (rewriter.size(col) <= longest)
      candidates.insert(col);
  }
  for (const Row row : rewriter.changedRows()) {
    if (numChanged == rewriter.numColumns() || !rewriter.spend(rewriter.size(row)))
      continue;
    for (const Entry<Col> &entry : rewriter.entries(row)) {
      if (candidates.contains(entry.id) || rewriter.size(entry.id) > longest)
        continue;
      const auto mayFree = [&](Side side) {
        return rewriter.bounds(entry.id).isFinite(side) && rewriter.implies(row, entry, side);
      };
      if (wasFree[entry.id] != 0 ? rewriter.size(row) <= longRow
                                 : mayFree(Side::Lower) || mayFree(Side::Upper))
        candidates.insert(entry.id);
    }
  }
}

void Aggregate::eliminate(Rewriter &rewriter, Col col) {
  rows.clear();
  for (const Entry<Row> &entry : rewriter.entries(col))
    if (!rewriter.bounds(entry.id).isWhole())
      rows.push_back(entry);
  const auto tried = rows.begin() + std::min(std::ssize(rows), maxRowsTried);
  std::ranges::partial_sort(rows, tried, {}, [&](Entry<Row> entry) {
    return std::pair(rewriter.size(entry.id) * (rewriter.isEquation(entry.id) ? 1 : 2), entry.id);
  });

  std::optional<Row> best;
  std::optional<Side> bestSide;
  std::int64_t limit = fill;
  std::int64_t work = 0;
  for (const auto [row, value] : std::span(rows.begin(), tried)) {
    // A row far longer than one that will do is not worth reading.
    if (best && rewriter.size(row) > 4 * rewriter.size(*best))
      break;
    work += rewriter.size(row);
    const std::optional<Side> side = tightSide(rewriter, row, col);
    const std::int64_t removed = 1 + rewriter.size(row) + (side ? rewriter.size(col) : 0);
    const std::int64_t growthInSize =
        counter.count(rewriter, row, {col, value}, limit + removed, work) - removed;
    if (growthInSize > limit || !PivotRule{threshold, growth}.accepts(rewriter, row, {col, value}))
      continue;
    best = row;
    bestSide = side;
    limit = growthInSize - 1;
  }
  rewriter.spend(work);

  if (!best)
    return;
  if (bestSide)
    rewriter.makeTight(*best, *bestSide);
  rewriter.substitute(col, *best);
}

} // namespace conepass::detail
