// Bounds that follow from assumptions: assume, propagate, and go back.
#pragma once

#include "conepass/ir/working/working_problem.hpp"

namespace conepass {

/// It holds only what differs from the problem, which it never changes. So each thread can have its
/// own, and while it assumes nothing, it stays right whatever a pass does to the problem.
///
/// See Achterberg (2007), section 7.1.
class Domain {
public:
  /// It can be used for as long as no row or column that is added to the problem stays.
  explicit Domain(const WorkingProblem &problem);

  [[nodiscard]] Interval bounds(Col col) const {
    return columnSlots[col] < 0 ? problem->bounds(col) : boxes[columnSlots[col]];
  }
  [[nodiscard]] Interval activity(Row row) const { return sumOf(row).range(); }
  /// The columns whose bounds may differ from the problem's.
  [[nodiscard]] std::span<const Col> changedColumns() const { return columns; }

  /// Narrows the column's bounds, and propagates. Returns false if no point is left; then go back.
  bool assume(Col col, Interval bounds);
  /// Propagates from all rows. Returns false likewise.
  bool propagateAll();

  /// A point to go back to. Zero is where nothing is assumed.
  [[nodiscard]] std::size_t mark() const { return trail.size(); }
  void goBack(std::size_t mark = 0);

  /// The entries that it has read since the last call.
  std::int64_t takeWork() { return std::exchange(work, 0); }

private:
  struct RowState {
    /// The widest range of a term, and the largest finite end of one, when this was made.
    float widest = 0;
    float largest = 0;
    Index slot = -1;
    bool isQueued = false;
  };

  [[nodiscard]] const detail::Activity &sumOf(Row row) const {
    return rowStates[row].slot < 0 ? problem->activitySum(row) : sums[rowStates[row].slot];
  }
  void setBounds(Col col, Interval bounds, bool isNews);
  bool propagate();
  bool propagateSide(Row row, Side side);

  const WorkingProblem *problem;
  detail::IdArray<Col, Index> columnSlots;
  detail::IdArray<Row, RowState> rowStates;
  std::vector<Col> columns;
  std::vector<Interval> boxes;
  std::vector<Row> rows;
  std::vector<detail::Activity> sums;
  /// Each change, with the bounds before it.
  std::vector<std::pair<Col, Interval>> trail;
  std::vector<Row> queue;
  std::int64_t work = 0;
};

namespace detail {

/// A slack that is surely no more than the true one. Whole numbers have no rounding error.
inline double withoutRounding(double slack) {
  return slack == std::round(slack) ? slack : slack * (1 - tolerance::roundoff);
}

} // namespace detail
} // namespace conepass
