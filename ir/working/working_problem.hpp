// The problem under presolve, as a pass reads it.
#pragma once

#include "conepass/ir/feature.hpp"
#include "conepass/ir/problem.hpp"
#include "conepass/ir/tolerances.hpp"
#include "conepass/ir/working/activity.hpp"
#include "conepass/ir/working/change_journal.hpp"
#include "conepass/ir/working/linked_matrix.hpp"
#include "conepass/ir/working/names.hpp"
#include "conepass/ir/working/quadratic_terms.hpp"

namespace conepass {

class Editor;
namespace detail {
class RewriteDriver;

/// The rows and columns that must stay in the reduced problem.
struct Protection {
  std::vector<Index> rows;
  std::vector<Index> columns;
};
} // namespace detail

/// Always a minimisation. Every query that does not search takes constant time, and a view of
/// entries lasts until the next transform.
///
/// Rows and columns in cones are pinned: they are on no work list, and no linear transform removes
/// them or changes their bounds. A pinned row shows no sides, yet locks its columns both ways.
/// What the caller protects is pinned too, and shows no bounds, as if it lay in an unknown cone.
/// So do the columns with quadratic terms, to a pass that has not declared Feature::Quadratic.
class WorkingProblem {
  struct IsPresent {
    const WorkingProblem *problem = nullptr;
    bool operator()(auto id) const { return !problem->isRemoved(id); }
  };

public:
  WorkingProblem(const WorkingProblem &) = delete;
  WorkingProblem &operator=(const WorkingProblem &) = delete;

  /// All ids, those of removed rows and columns too, are below these.
  [[nodiscard]] Index numRowIds() const { return rowData.size(); }
  [[nodiscard]] Index numColumnIds() const { return columnData.size(); }
  [[nodiscard]] Index numConeIds() const { return static_cast<Index>(coneData.size()); }

  [[nodiscard]] Index numRows() const { return liveRows; }
  [[nodiscard]] Index numColumns() const { return liveColumns; }
  [[nodiscard]] Index numNonzeros() const { return matrix.numNonzeros(); }

  /// The ids that are not removed, ascending. A loop over them may apply transforms: it skips what
  /// they remove, and does not reach what they add.
  [[nodiscard]] auto rows() const { return detail::IdRange<Row, IsPresent>(numRowIds(), {this}); }
  [[nodiscard]] auto columns() const {
    return detail::IdRange<Col, IsPresent>(numColumnIds(), {this});
  }
  [[nodiscard]] auto cones() const {
    return detail::IdRange<Cone, IsPresent>(numConeIds(), {this});
  }

  [[nodiscard]] std::string_view name(Row row) const { return names[row]; }
  [[nodiscard]] std::string_view name(Col col) const { return names[col]; }

  [[nodiscard]] bool isRemoved(RowOrCol auto id) const { return (flags(id) & Removed) != 0; }
  [[nodiscard]] bool isRemoved(Cone cone) const { return block(cone).order == 0; }
  [[nodiscard]] bool isPinned(RowOrCol auto id) const { return (flags(id) & Pinned) != 0; }
  [[nodiscard]] bool isInteger(Col col) const { return (flags(col) & Integer) != 0; }
  [[nodiscard]] bool isBinary(Col col) const {
    return isInteger(col) && bounds(col) == Interval{0, 1} && !isPinned(col);
  }
  /// Neither integer nor pinned, so it may take any value within its bounds.
  [[nodiscard]] bool isContinuous(Col col) const { return (flags(col) & (Integer | Pinned)) == 0; }
  [[nodiscard]] bool isQuadratic(Col col) const { return !quadratic[col].empty(); }
  /// Continuous, and with no term in the objective but its cost.
  [[nodiscard]] bool isLinear(Col col) const { return isContinuous(col) && !isQuadratic(col); }
  [[nodiscard]] bool isEquation(Row row) const { return bounds(row).isPoint(); }
  [[nodiscard]] bool hasIntegers() const { return anyInteger; }
  [[nodiscard]] bool hasQuadraticTerms() const { return !quadratic.empty(); }
  /// What it holds, or has held, beyond an LP.
  [[nodiscard]] FeatureSet features() const;

  [[nodiscard]] Entries<Col> entries(Row row) const { return matrix[row]; }
  [[nodiscard]] Entries<Row> entries(Col col) const { return matrix[col]; }
  [[nodiscard]] Index size(RowOrCol auto id) const { return matrix.size(id); }
  /// Zero if there is no such entry. Searches the shorter of the row and the column.
  [[nodiscard]] double coefficient(Row row, Col col) const {
    const auto entry = matrix.find(row, col);
    return entry == detail::LinkedMatrix::Handle::None ? 0 : matrix.value(entry);
  }

  [[nodiscard]] Interval bounds(Row row) const { return rowData[row].bounds; }
  [[nodiscard]] Interval bounds(Col col) const { return columnData[col].bounds; }
  [[nodiscard]] double cost(Col col) const { return columnData[col].cost; }
  /// A column of Q, in the objective x'Qx / 2 + c'x.
  [[nodiscard]] Entries<Col> quadraticTerms(Col col) const { return quadratic[col]; }
  /// An entry of Q. Searches the shorter of the two columns.
  [[nodiscard]] double quadraticTerm(Col a, Col b) const { return quadratic.at(a, b); }

  /// The number of rows that moving `col` towards `side` could violate.
  [[nodiscard]] Index locks(Col col, Side side) const {
    return columnData[col].locks[indexOf(side)];
  }

  /// Whether the row could be violated by moving towards `side`.
  [[nodiscard]] bool blocks(Row row, Side side) const {
    return (flags(row) & blockFlag(side)) != 0;
  }

  /// The values that a row can take within the bounds of its columns.
  [[nodiscard]] Interval activity(Row row) const { return rowData[row].activity.range(); }

  /// The same as a sum that terms can be added to and taken from.
  [[nodiscard]] const detail::Activity &activitySum(Row row) const { return rowData[row].activity; }
  /// The same without the term of `entry`.
  [[nodiscard]] Interval activityWithout(Row row, Entry<Col> entry) const {
    return rowData[row].activity.rangeWithout(bounds(entry.id) * entry.value);
  }

  /// The bounds that a row implies for one of its columns. They are derived afresh each time, so
  /// they cannot outlive their source.
  [[nodiscard]] Interval impliedBounds(Row row, Entry<Col> entry) const {
    return (bounds(row) - activityWithout(row, entry)) / entry.value;
  }

  /// Whether `row` alone keeps its column `entry` within that column's finite bound on `side`.
  [[nodiscard]] bool implies(Row row, Entry<Col> entry, Side side) const {
    const RowData &data = rowData[row];
    const Side rowSide = side * entry.value;
    if (data.activity.numInfinite(opposite(rowSide)) > 1)
      return false;
    const Interval own = bounds(entry.id);
    const double rest =
        data.activity.extremeWithout(opposite(rowSide), entry.value * own[opposite(side)]);
    const double spare = -data.bounds.excess(rowSide, rest + entry.value * own[side]);
    return spare <= std::min(roundoff(row, rowSide), tolerance::negligible * std::abs(entry.value));
  }

  [[nodiscard]] bool isProtected(RowOrCol auto id) const { return (flags(id) & Protected) != 0; }

  /// What an absolute tolerance on a side of `row` is to be multiplied by: 1, or less for a row of
  /// small scale.
  [[nodiscard]] double toleranceUnit(Row row, Side side) const {
    return std::min(1.0F, rowData[row].magnitudes[indexOf(side)]);
  }

  /// The rounding error that a side of `row` may have gathered.
  [[nodiscard]] double roundoff(Row row, Side side) const {
    return tolerance::roundoff * rowData[row].magnitudes[indexOf(side)];
  }

  /// The largest slack that `side` of the row can have within the bounds: zero if the row is
  /// forcing, and negative if it cannot be satisfied.
  [[nodiscard]] double maxSlack(Row row, Side side) const {
    return -bounds(row).excess(side, rowData[row].activity.extreme(opposite(side)));
  }
  /// Another name for `maxSlack`.
  [[nodiscard]] double room(Row row, Side side) const { return maxSlack(row, side); }

  /// The values that the multiplier of a row or column may take, given which bounds are finite.
  [[nodiscard]] Interval dualSigns(RowOrCol auto id) const {
    if (isPinned(id))
      return Interval::whole();
    return {bounds(id).isFinite(Side::Upper) ? -infinity : 0,
            bounds(id).isFinite(Side::Lower) ? infinity : 0};
  }

  /// The largest factor by which postsolve will multiply an error in the value of `col`.
  [[nodiscard]] double growth(Col col) const { return growths[col]; }

  /// Its members hold row or column ids. A cone that was removed has order 0.
  [[nodiscard]] const ConeBlock &block(Cone cone) const { return coneData[indexOf(cone)].block; }
  [[nodiscard]] bool isOnRows(Cone cone) const { return coneData[indexOf(cone)].onRows; }
  /// The b of a pinned row a'x - b.
  [[nodiscard]] double coneConstant(Row row) const { return coneConstants[row]; }

protected:
  /// `original` must outlive this.
  WorkingProblem(const Problem &original, const detail::Protection &protection);
  ~WorkingProblem() = default;

  const Problem &original;
  detail::Names names;
  detail::ChangeJournal<Row> rowChanges;
  detail::ChangeJournal<Col> columnChanges;
  bool hidesQuadratic = false;

private:
  friend Editor;
  friend detail::RewriteDriver;

  enum Flag : std::uint8_t {
    BlocksLower = 1,
    BlocksUpper = 2,
    Removed = 4,
    Pinned = 8,
    Integer = 16,
    Protected = 32,
    /// Protected only for now, because of its quadratic terms.
    Hidden = 64,
  };

  static constexpr std::uint8_t blockFlag(Side side) { return BlocksLower + indexOf(side); }
  static std::uint8_t blockFlags(Interval sides) {
    return (sides.isFinite(Side::Lower) ? BlocksLower : 0) |
           (sides.isFinite(Side::Upper) ? BlocksUpper : 0);
  }

  struct alignas(64) RowData {
    Interval bounds;
    detail::Activity activity;
    /// The largest number that went into each side, and at least the scale of its tolerances.
    std::array<float, 2> magnitudes{1, 1};

    void noteMagnitude(Side side, double value) {
      float &magnitude = magnitudes[indexOf(side)];
      if (std::abs(value) < 1e30)
        magnitude = std::max(magnitude, static_cast<float>(std::abs(value)));
    }
  };

  struct ColumnData {
    Interval bounds;
    double cost;
    std::array<Index, 2> locks;
  };

  struct ConeData {
    ConeBlock block;
    bool onRows;
  };

  [[nodiscard]] std::uint8_t flags(Row row) const { return rowFlags[row]; }
  [[nodiscard]] std::uint8_t flags(Col col) const { return columnFlags[col]; }

  /// Whether the lower side, and the upper, is one that the row's columns must respect.
  [[nodiscard]] std::array<Index, 2> barriers(Row row) const {
    return {blocks(row, Side::Lower), blocks(row, Side::Upper)};
  }

  /// Adds `count` times the locks that a row with these barriers puts on a column.
  static void lock(ColumnData &column, std::array<Index, 2> barriers, double coefficient,
                   Index count) {
    for (const Side side : bothSides)
      column.locks[indexOf(side)] += count * barriers[indexOf(side * coefficient)];
  }

  void loadRows(std::span<const Index> protectedRows);
  void loadColumns(std::span<const Index> protectedColumns);
  /// Protects the quadratic columns, or ends that. No work list hears of it.
  void setQuadraticHidden(bool hidden);
  /// Keeps the activities current, and returns the old bounds.
  Interval exchangeBounds(Col col, Interval bounds);

  detail::LinkedMatrix matrix;
  detail::QuadraticTerms quadratic;
  detail::IdArray<Row, RowData> rowData;
  detail::IdArray<Col, ColumnData> columnData;
  detail::IdArray<Row, std::uint8_t> rowFlags;
  detail::IdArray<Col, std::uint8_t> columnFlags;
  detail::IdArray<Col, float> growths;
  std::vector<ConeData> coneData;
  /// Empty without pinned rows.
  detail::IdArray<Row, double> coneConstants;
  /// The true bounds of the hidden columns.
  detail::IdArray<Col, Interval> hiddenBounds;
  /// All zero between edits.
  detail::IdArray<Col, double> scatter;
  double offset;
  Index liveRows;
  Index liveColumns;
  bool anyInteger = false;
};

namespace detail {

/// The integers within `bounds`; crossed if there are none.
/// Bounds that come from a row may miss an integer only by what that row forgives, and by the
/// `noise` that rounding has left in its sum.
inline Interval roundInwards(Interval bounds, double coefficient = 1, double noise = 0) {
  const auto slackAt = [&](double bound) {
    return std::min((tolerance::verdict + noise) / std::abs(coefficient) +
                        tolerance::roundoff * std::abs(bound),
                    tolerance::integrality);
  };
  return {std::ceil(bounds.lower - slackAt(bounds.lower)) + 0.0,
          std::floor(bounds.upper + slackAt(bounds.upper))};
}

} // namespace detail
} // namespace conepass
