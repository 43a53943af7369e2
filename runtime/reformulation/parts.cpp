#include "conepass/runtime/reformulation/parts.hpp"

#include <boost/pending/disjoint_sets.hpp>

namespace conepass::detail {
namespace {

template <class T>
std::vector<T> select(const std::vector<T> &values, const std::vector<Index> &places) {
  std::vector<T> selected(places.size());
  std::ranges::transform(places, selected.begin(), [&](Index k) { return values[k]; });
  return selected;
}

SparseMatrix select(const SparseMatrix &matrix, const Part::Axis &rows,
                    const std::vector<Index> &columns) {
  SparseMatrix selected;
  for (const Index j : columns) {
    for (const auto [i, value] : matrix[j])
      if (const Index place = rows.placeOf(i);
          place < std::ssize(rows.members) && rows.members[place] == i) {
        selected.index.push_back(place);
        selected.value.push_back(value);
      }
    selected.start.push_back(static_cast<Index>(selected.index.size()));
  }
  return selected;
}

std::vector<ConeBlock> selectCones(const std::vector<ConeBlock> &cones, const Part::Axis &axis) {
  std::vector<ConeBlock> selected = select(cones, axis.cones);
  for (ConeBlock &cone : selected)
    for (ConeMember &member : cone.members)
      member.index = axis.placeOf(member.index);
  return selected;
}

template <class T>
void scatter(const std::vector<T> &values, const std::vector<Index> &places, std::size_t size,
             std::vector<T> &whole) {
  if (values.empty())
    return;
  whole.resize(size);
  for (std::size_t k = 0; k < places.size(); ++k)
    whole[places[k]] = values[k];
}

void insertAxis(const Part::Axis &axis, Index size, const std::vector<ConeBlock> &cones,
                const SolutionPart &piece, SolutionPart &whole) {
  for (const auto field : {&SolutionPart::value, &SolutionPart::dual, &SolutionPart::ray})
    scatter(piece.*field, axis.members, size, whole.*field);
  scatter(piece.basis, axis.members, size, whole.basis);
  for (const auto &[field, isNeeded] :
       {std::pair(&SolutionPart::matrices, !piece.matrices.empty()),
        std::pair(&SolutionPart::rayMatrices, !piece.ray.empty())}) {
    if (isNeeded && (whole.*field).empty())
      for (const ConeBlock &cone : cones)
        (whole.*field).emplace_back(cone.isMatrix() ? packedSize(cone.order) : 0);
    scatter(piece.*field, axis.cones, cones.size(), whole.*field);
  }
}

} // namespace

std::vector<Part> findParts(const Problem &problem) {
  const Index n = problem.numColumns();
  boost::disjoint_sets_with_storage<> sets(n + problem.numRows());
  for (const Index j : problem.columns()) {
    for (const Index i : problem.matrix[j].indices())
      sets.union_set(j, n + i);
    for (const Index k : problem.quadraticTerms(j).indices())
      sets.union_set(j, k);
  }
  const std::array axes{std::tuple(&Part::columns, &problem.columnCones, 0, n),
                        std::tuple(&Part::rows, &problem.rowCones, n, problem.numRows())};
  for (const auto &[axis, cones, shift, size] : axes)
    for (const ConeBlock &cone : *cones)
      for (const ConeMember &member : cone.members)
        sets.union_set(shift + cone.members.front().index, shift + member.index);

  std::vector<Part> parts;
  std::vector<Index> placeOfRoot(n + problem.numRows(), -1);
  const auto partOf = [&](Index variable) -> Part & {
    Index &place = placeOfRoot[sets.find_set(variable)];
    if (place < 0)
      place = static_cast<Index>(parts.size());
    return place < std::ssize(parts) ? parts[place] : parts.emplace_back();
  };
  for (const auto &[axis, cones, shift, size] : axes) {
    for (Index k = 0; k < size; ++k)
      (partOf(shift + k).*axis).members.push_back(k);
    for (Index k = 0; k < std::ssize(*cones); ++k) {
      const std::vector<ConeMember> &members = (*cones)[k].members;
      Part &part = members.empty() ? parts.emplace_back() : partOf(shift + members.front().index);
      (part.*axis).cones.push_back(k);
    }
  }
  return parts;
}

Part unite(std::span<const Part> parts) {
  Part all;
  for (const auto axis : {&Part::columns, &Part::rows})
    for (const auto list : {&Part::Axis::members, &Part::Axis::cones}) {
      for (const Part &part : parts)
        std::ranges::copy(part.*axis.*list, std::back_inserter(all.*axis.*list));
      std::ranges::sort(all.*axis.*list);
    }
  return all;
}

Problem extract(const Problem &problem, const Part &part) {
  const std::vector<Index> &columns = part.columns.members;
  const std::vector<Index> &rows = part.rows.members;
  Problem piece{.name = problem.name,
                .objectiveName = problem.objectiveName,
                .sense = problem.sense,
                .cost = select(problem.cost, columns),
                .columnLower = select(problem.columnLower, columns),
                .columnUpper = select(problem.columnUpper, columns),
                .integer = select(problem.integer, columns),
                .columnNames = problem.columnNames.select(columns),
                .rowLower = select(problem.rowLower, rows),
                .rowUpper = select(problem.rowUpper, rows),
                .rowNames = problem.rowNames.select(rows),
                .matrix = select(problem.matrix, part.rows, columns),
                .columnCones = selectCones(problem.columnCones, part.columns),
                .rowCones = selectCones(problem.rowCones, part.rows)};
  if (std::ranges::any_of(columns, [&](Index j) { return problem.quadraticTerms(j).size() > 0; }))
    piece.quadratic = select(problem.quadratic, part.columns, columns);
  return piece;
}

void insert(const Problem &problem, const Part &part, const Solution &piece, Solution &whole) {
  insertAxis(part.columns, problem.numColumns(), problem.columnCones, piece.columns, whole.columns);
  insertAxis(part.rows, problem.numRows(), problem.rowCones, piece.rows, whole.rows);
}

} // namespace conepass::detail
