#include "conepass/passes/integer/joint_dual_fixing.hpp"

namespace conepass::detail {
namespace {

/// Starts from all columns, and gives up those that a row cannot let go.
class AutarkySearch {
public:
  explicit AutarkySearch(Rewriter &rewriter) : rewriter(rewriter) {
    targets.growTo(rewriter.numColumnIds(), std::nullopt);
    activities.growTo(rewriter.numRowIds(), {});
    isBlocked.growTo(rewriter.numRowIds(), {});
    for (const Col col : rewriter.columns()) {
      const Interval bounds = rewriter.bounds(col);
      const Side side = rewriter.cost(col) < 0 ? Side::Upper : Side::Lower;
      if (bounds.isFinite(side) && !rewriter.isQuadratic(col) && !rewriter.isPinned(col))
        targets[col] = side;
      for (const auto [row, value] : rewriter.entries(col))
        activities[row].add((targets[col] ? Interval::point(bounds[side]) : bounds) * value);
    }
  }

  void run() && {
    for (const Row row : rewriter.rows())
      inspect(row);
    while (!blocked.empty()) {
      const auto [row, side] = blocked.back();
      blocked.pop_back();
      for (const auto [col, value] : rewriter.entries(row))
        if (targets[col] && *targets[col] * value == side)
          giveUp(col);
    }
    for (const Col col : rewriter.columns())
      if (targets[col]) {
        rewriter.because([] { return "all the columns that hold it back can move with it"; });
        rewriter.fixColumn(col, rewriter.bounds(col)[*targets[col]]);
      }
  }

private:
  /// A side that may be violated blocks the columns that would move towards it.
  void inspect(Row row) {
    for (const Side side : bothSides) {
      const Interval sides = rewriter.bounds(row);
      const bool holds =
          !rewriter.isPinned(row) &&
          (!sides.isFinite(side) || sides.excess(side, activities[row].extreme(side)) <= 0);
      if (!holds && !std::exchange(isBlocked[row][indexOf(side)], true))
        blocked.emplace_back(row, side);
    }
  }

  void giveUp(Col col) {
    const Interval bounds = rewriter.bounds(col);
    const Interval target = Interval::point(bounds[*targets[col]]);
    targets[col].reset();
    for (const auto [row, value] : rewriter.entries(col)) {
      activities[row].remove(target * value);
      activities[row].add(bounds * value);
      inspect(row);
    }
  }

  Rewriter &rewriter;
  /// The bound that each column of the set moves to.
  IdArray<Col, std::optional<Side>> targets;
  /// With those columns at their targets.
  IdArray<Row, Activity> activities;
  IdArray<Row, std::array<bool, 2>> isBlocked;
  std::vector<std::pair<Row, Side>> blocked;
};

} // namespace

void JointDualFixing::run(Rewriter &rewriter) {
  if (rewriter.spend(3 * std::int64_t{rewriter.numNonzeros()}))
    AutarkySearch(rewriter).run();
}

} // namespace conepass::detail
