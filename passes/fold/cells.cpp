#include "conepass/passes/fold/cells.hpp"

#include <algorithm>

namespace conepass::detail {

template <RowOrCol Id>
Cells<Id>::Cells(std::span<const Id> all, const IdArray<Id, Residue> &colours)
    : members(colours.size(), {}), order(all.begin(), all.end()) {
  if (all.empty())
    return;
  cells.push_back({0, static_cast<Index>(all.size())});
  makePending(0);
  for (Index position = 0; const Id id : all) {
    members[id].position = position++;
    addWeight(id, colours[id]);
  }
  split();
}

template <RowOrCol Id>
std::optional<std::span<const Id>> Cells<Id>::takePending() {
  if (pending.empty())
    return std::nullopt;
  Cell &cell = cells[pending.back()];
  pending.pop_back();
  cell.isPending = false;
  return std::span(order).subspan(cell.begin, cell.size);
}

template <RowOrCol Id>
void Cells<Id>::split() {
  // A weight that cancels is the same as none.
  std::erase_if(weighted, [&](Id id) {
    members[id].isWeighted = false;
    return members[id].weight == Residue();
  });
  numbering.reset(weighted.size());
  groups.clear();
  for (const Id id : weighted) {
    Member &member = members[id];
    member.group = numbering[combine(std::exchange(member.weight, {}), member.cell)];
    if (member.group == std::ssize(groups))
      groups.push_back({member.cell});
    ++groups[member.group].size;
  }

  for (Group &group : groups)
    carve(group);
  for (const Id id : weighted) {
    Member &member = members[id];
    Group &group = groups[member.group];
    if (!group.next)
      continue;
    const Id displaced = std::exchange(order[*group.next], id);
    order[member.position] = displaced;
    members[displaced].position = member.position;
    member.position = (*group.next)++;
    member.cell = group.cell;
  }
  weighted.clear();
}

/// Sums over one part of a cell follow from those over the whole and over the other part. So if the
/// whole has split the others already, the larger part need not (Hopcroft; Paige and Tarjan).
template <RowOrCol Id>
void Cells<Id>::carve(Group &group) {
  const Index old = group.cell;
  if (group.size == cells[old].size)
    return;
  cells[old].size -= group.size;
  group.next = cells[old].begin + cells[old].size;
  group.cell = size();
  cells.push_back({*group.next, group.size});
  makePending(cells[old].isPending || group.size <= cells[old].size ? group.cell : old);
}

template <RowOrCol Id>
void Cells<Id>::makePending(Index cell) {
  cells[cell].isPending = true;
  pending.push_back(cell);
}

template <RowOrCol Id>
std::vector<Id> Cells<Id>::leaders() const {
  std::vector<Id> result(members.size());
  for (Index i = 0; i < members.size(); ++i)
    result[i] = Id{i};
  for (const Cell &cell : cells) {
    const auto ids = std::span(order).subspan(cell.begin, cell.size);
    const Id least = std::ranges::min(ids);
    for (const Id id : ids)
      result[indexOf(id)] = least;
  }
  return result;
}

template class Cells<Row>;
template class Cells<Col>;

} // namespace conepass::detail
