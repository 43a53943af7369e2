#include "conepass/ir/transforms/cones.hpp"

#include "conepass/ir/working/editor.hpp"

#include <map>

namespace conepass::detail {
namespace {

void release(Editor &editor, bool onRows, Index id, Interval range) {
  if (onRows)
    editor.release(Row{id}, range);
  else
    editor.release(Col{id}, range);
}

double diagonalEntry(const SplitCone &split, Index id, Postsolve &solution) {
  if (id < 0)
    return 0;
  return split.onRows != 0 ? solution[Row{id}].dual : solution[Col{id}].value;
}

/// The cliques of all blocks, for when the matrix is large or one of them has been decomposed.
PartialMatrix joinCliques(const SplitCone &split, Postsolve &solution) {
  PartialMatrix joined{static_cast<Index>(split.places.size())};
  solution.checkOrder(joined.order);
  std::map<Cone, Clique> blocks;
  for (Index i = 0; i < joined.order; ++i)
    if (const auto [part, order, position] = split.places[i]; order > 1)
      blocks[part].push_back(i);
    else
      joined.addDiagonalEntry(i, diagonalEntry(split, position, solution));
  for (const auto &[part, indices] : blocks)
    joined.addBlock(solution.takeCliques(part, static_cast<Index>(indices.size())), indices);
  joined.sortEntries();
  return joined;
}

} // namespace

// A matrix that is zero between its diagonal blocks is semidefinite if they are.

void SplitCone::apply(Editor &editor) const {
  const WorkingProblem &problem = editor.problem();
  const Index firstId = problem.numConeIds();
  std::vector<ConeBlock> blocks;
  for (const Place &place : places)
    if (indexOf(place.cone) - firstId == std::ssize(blocks))
      blocks.push_back({ConeKind::Semidefinite, place.order});

  for (const auto [id, i, j] : problem.block(cone).members) {
    const Place &place = places[i];
    const bool isDiagonal = isMatrix == 0 || i == j;
    if (place.order > 1 && place.cone == places[j].cone)
      blocks[indexOf(place.cone) - firstId].members.push_back(
          {id, place.position, places[j].position});
    else if (isDiagonal)
      release(editor, onRows != 0, id, {0, infinity});
    else
      release(editor, onRows != 0, id, onRows != 0 ? Interval::whole() : Interval::point(0));
  }
  editor.setCone(cone, {});
  for (ConeBlock &block : blocks)
    editor.addCone(std::move(block), onRows != 0);
}

void SplitCone::undo(Postsolve &solution) const {
  if (isMatrix == 0)
    return;
  const auto isDecomposed = [&](const Place &place) {
    return place.order > 1 && !solution.partialMatrix(place.cone).empty();
  };
  if (std::ssize(places) >= leastSparseOrder || std::ranges::any_of(places, isDecomposed)) {
    solution.partialMatrix(cone) = joinCliques(*this, solution);
    return;
  }
  const auto order = static_cast<Index>(places.size());
  std::vector<double> &full = solution.matrix(cone, order);
  for (Index i = 0; i < order; ++i) {
    const auto [part, partOrder, position] = places[i];
    if (partOrder == 1)
      full[packedIndex(i, i)] = diagonalEntry(*this, position, solution);
    for (Index j = 0; partOrder > 1 && j <= i; ++j)
      if (places[j].cone == part)
        full.at(packedIndex(i, j)) =
            solution.matrix(part, partOrder).at(packedIndex(position, places[j].position));
  }
}

// A multiplier m on the bound is m (1, -c / |c|) on the cone.

void BoundHead::apply(Editor &editor) const {
  for (const auto [id, i, j] : editor.problem().block(cone).members)
    release(editor, onRows != 0, id, i == 0 ? Interval{norm, infinity} : Interval::whole());
  editor.setCone(cone, {});
}

void BoundHead::undo(Postsolve &solution) const {
  const double multiplier = onRows != 0 ? solution[Row{head}].dual : solution[Col{head}].dual;
  for (const auto [row, col, coefficient, direction] : tail) {
    if (onRows != 0) {
      solution[row].dual = -multiplier * direction;
      continue;
    }
    const Entry entry{col, coefficient};
    solution.moveDual(row, {&entry, 1}, multiplier * direction / coefficient);
  }
}

} // namespace conepass::detail
