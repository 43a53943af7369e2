#include "conepass/passes/symmetry/class_table.hpp"

#include "conepass/passes/analysis/id_set.hpp"
#include "conepass/passes/symmetry/candidates.hpp"

namespace conepass::detail {

template <RowOrCol Id>
ClassTable<Id>::ClassTable(const WorkingProblem &problem, const Classes<Id> &classes)
    : problem(problem), numMatrixClasses(classes.numOfMatrices), list(numMatrixClasses),
      memberships(numIds<Id>(problem), {}) {
  std::vector<bool> isPlaced(memberships.size());
  const auto place = [&](Index id, Index k, double factor) {
    isPlaced[id] = true;
    memberships[Id{id}] = {k, factor};
    (k == none ? vanishing : list[k].members).push_back(Id{id});
  };
  const auto startClass = [&](Index id) {
    if (isPlaced[id])
      return;
    list.push_back({.size = 1});
    place(id, size() - 1, 1);
  };

  for (const PartitionedMatrix &matrix : classes.matrices) {
    for (Index i = 0; i < matrix.order; ++i)
      for (const Index k : matrix.lowerRow(i))
        ++list[k].size;
    const ConeBlock &block = problem.block(matrix.cone);
    for (const ConeMember &member : block.members)
      place(member.index, matrix.row(member.i)[member.j],
            std::same_as<Id, Row> ? block.weight(member) : 1);
  }
  for (const auto [id, leader, factor] : classes.followers) {
    if (leader != none) {
      startClass(leader);
      ++list.back().size;
    }
    place(id, leader == none ? none : size() - 1, factor);
  }
  for (Index id = 0; id < memberships.size(); ++id)
    if (!problem.isRemoved(Id{id}))
      startClass(id);
}

template <RowOrCol Id>
void ClassTable<Id>::addSums(Id id, const ClassTable<Across<Id>> &across,
                             SparseSum<Index> &sum) const {
  const double factor = memberships[id].factor;
  sum.add(constant, factor * constantOf(problem, id));
  for (const auto [other, value] : problem.entries(id))
    if (const auto [k, otherFactor] = across.memberships[other]; k != none)
      sum.add(k, factor * otherFactor * value);
}

template <RowOrCol Id>
auto ClassTable<Id>::totals(Index k, const ClassTable<Across<Id>> &across) const -> Sums {
  SparseSum<Index> sum;
  if (!list[k].members.empty())
    addSums(leader(k), across, sum);
  Sums sums = sum.take();
  for (auto &term : sums)
    term.value = term.cancels(tolerance::cancellation) ? 0 : term.value * list[k].size;
  return sums;
}

template <RowOrCol Id>
bool ClassTable<Id>::hasSums(Id id, const Sums &expected,
                             const ClassTable<Across<Id>> &across) const {
  SparseSum<Index> difference;
  addSums(id, across, difference);
  for (const auto &term : expected)
    difference.add(term.key, -term.value);
  return difference.takeNonzeros(tolerance::cancellation).empty();
}

template <RowOrCol Id>
bool ClassTable<Id>::hasBoundsOf(Id id, Id other) const {
  const double factor = memberships[id].factor;
  const Interval own = problem.bounds(id) * (std::same_as<Id, Row> ? factor : 1 / factor);
  return std::ranges::all_of(bothSides, [&](Side side) {
    const double bound = problem.bounds(other)[side];
    return own[side] == bound ||
           (own.isFinite(side) && tolerance::cancellingSum(own[side], -bound) == 0);
  });
}

template <RowOrCol Id>
bool ClassTable<Id>::isEquitable(const ClassTable<Across<Id>> &across) const {
  const auto isEven = [&](const Class &each) {
    if (each.size == 1)
      return true;
    // An entry that is not listed has no sums.
    SparseSum<Index> sum;
    if (std::ssize(each.members) == each.size)
      addSums(each.members.front(), across, sum);
    const Sums expected = sum.takeNonzeros(tolerance::cancellation);
    return std::ranges::all_of(each.members, [&](Id id) {
      return hasBoundsOf(id, each.members.front()) && hasSums(id, expected, across);
    });
  };
  const auto vanishes = [&](Id id) {
    return problem.bounds(id).clamp(0) == 0 && hasSums(id, {}, across);
  };
  return std::ranges::all_of(list, isEven) && std::ranges::all_of(vanishing, vanishes);
}

template class ClassTable<Row>;
template class ClassTable<Col>;

} // namespace conepass::detail
