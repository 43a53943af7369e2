#include "conepass/passes/conic/split_cones.hpp"

#include "conepass/passes/analysis/id_set.hpp"

#include <range/v3/range/conversion.hpp>

namespace conepass::detail {
namespace {

class Closure {
public:
  IdSet<Row> rows;
  IdSet<Col> columns;

  explicit Closure(Rewriter &rewriter) : rewriter(rewriter), parents(rewriter.numConeIds()) {
    rows.reset(rewriter);
    columns.reset(rewriter);
    for (const Row row : rewriter.rows())
      if (rewriter.isProtected(row) ||
          (rewriter.isPinned(row) ? rewriter.coneConstant(row) : rewriter.bounds(row).clamp(0)) !=
              0)
        rows.insert(row);
    for (const Col col : rewriter.columns())
      if (rewriter.isProtected(col) || rewriter.cost(col) != 0 || rewriter.isQuadratic(col) ||
          rewriter.bounds(col).clamp(0) != 0)
        columns.insert(col);
    for (const Cone cone : rewriter.cones())
      if (const ConeBlock &block = rewriter.block(cone); block.isMatrix())
        parents[indexOf(cone)] = ranges::to_vector(IdRange<Index>(block.order));
  }

  /// Returns false if the work runs out first.
  bool complete() {
    for (bool grew = true; grew;) {
      followEntries();
      grew = false;
      for (const Cone cone : rewriter.cones())
        grew |= closeBlocks(cone);
      if (!rewriter.spend(rewriter.numConeIds()))
        return false;
    }
    return true;
  }

  /// Empty for a vector cone.
  std::vector<Index> groupsOf(Cone cone) {
    std::vector<Index> groups(parents[indexOf(cone)].size());
    for (Index i = 0; i < std::ssize(groups); ++i)
      groups[i] = rootOf(cone, i);
    return groups;
  }

private:
  Index rootOf(Cone cone, Index i) {
    std::vector<Index> &parent = parents[indexOf(cone)];
    while (parent[i] != i)
      i = parent[i] = parent[parent[i]];
    return i;
  }

  template <RowOrCol Id>
  void follow(const IdSet<Id> &from, Index &next, IdSet<Across<Id>> &to) {
    for (; next < from.size(); ++next) {
      rewriter.spend(rewriter.size(from.list()[next]));
      for (const auto &entry : rewriter.entries(from.list()[next]))
        to.insert(entry.id);
    }
  }

  void followEntries() {
    while (nextRow < rows.size() || nextColumn < columns.size()) {
      follow(rows, nextRow, columns);
      follow(columns, nextColumn, rows);
    }
  }

  /// Joins the indices of each entry that was reached, and then reaches all entries within a block.
  bool closeBlocks(Cone cone) {
    const ConeBlock &block = rewriter.block(cone);
    const bool onRows = rewriter.isOnRows(cone);
    rewriter.spend(std::ssize(block.members));
    for (const auto [id, i, j] : block.members)
      if (block.isMatrix() && (onRows ? rows.contains(Row{id}) : columns.contains(Col{id})))
        parents[indexOf(cone)][rootOf(cone, i)] = rootOf(cone, j);
    bool grew = false;
    for (const auto [id, i, j] : block.members)
      if (!block.isMatrix() || rootOf(cone, i) == rootOf(cone, j))
        grew |= onRows ? rows.insert(Row{id}) : columns.insert(Col{id});
    return grew;
  }

  Rewriter &rewriter;
  std::vector<std::vector<Index>> parents;
  Index nextRow = 0;
  Index nextColumn = 0;
};

} // namespace

void SplitCones::run(Rewriter &rewriter) {
  if (rewriter.numConeIds() == 0)
    return;
  Closure closure(rewriter);
  if (!closure.complete())
    return;

  bool split = false;
  for (const Cone cone : rewriter.cones())
    if (const std::vector<Index> groups = closure.groupsOf(cone);
        std::ranges::adjacent_find(groups, std::not_equal_to{}) != groups.end()) {
      rewriter.splitCone(cone, groups);
      split = true;
    }
  if (!split)
    return;
  for (const Col col : rewriter.columns())
    if (!closure.columns.contains(col))
      rewriter.fixColumn(col, 0);
  for (const Row row : rewriter.rows())
    if (!closure.rows.contains(row))
      rewriter.dropRow(row);
}

} // namespace conepass::detail
