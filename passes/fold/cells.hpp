// A partition that is refined in place, with the cells that have yet to split the others.
#pragma once

#include "conepass/passes/fold/numbering.hpp"

#include <optional>

namespace conepass::detail {

/// The rows or the columns, in cells. A cell is a run of one array, so a split costs by the members
/// that leave.
template <RowOrCol Id>
class Cells {
public:
  /// At first, the `members` of one colour form a cell, and all cells are pending.
  Cells(std::span<const Id> members, const IdArray<Id, Residue> &colours);

  [[nodiscard]] Index size() const { return static_cast<Index>(cells.size()); }

  /// The members of a pending cell, which then is no longer so.
  std::optional<std::span<const Id>> takePending();

  /// Adds to the weight by which the next `split` tells `id` from the others in its cell.
  void addWeight(Id id, Residue weight) {
    Member &member = members[id];
    if (cells[member.cell].size == 1)
      return;
    if (!std::exchange(member.isWeighted, true))
      weighted.push_back(id);
    member.weight += weight;
  }

  /// Splits each cell by the weights, and clears them.
  void split();

  /// For each id, the least one in its cell.
  [[nodiscard]] std::vector<Id> leaders() const;

private:
  struct Member {
    Residue weight;
    Index cell = 0;
    Index position = 0;
    Index group = 0;
    bool isWeighted = false;
  };

  struct Cell {
    Index begin;
    Index size;
    bool isPending = false;
  };

  /// The members of one cell that have one weight.
  struct Group {
    Index cell;
    Index size = 0;
    /// Where its next member goes, unless the group is all that is left of the cell.
    std::optional<Index> next;
  };

  void carve(Group &group);
  void makePending(Index cell);

  IdArray<Id, Member> members;
  std::vector<Id> order;
  std::vector<Cell> cells;
  std::vector<Index> pending;

  std::vector<Id> weighted;
  std::vector<Group> groups;
  Numbering numbering;
};

} // namespace conepass::detail
