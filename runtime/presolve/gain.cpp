#include "conepass/runtime/presolve/gain.hpp"

#include "conepass/ir/transforms/faces.hpp"
#include "conepass/ir/transforms/squares.hpp"

namespace conepass::detail {
namespace {

/// The rows, columns and nonzeros in that form, where each finite bound is a row.
double conicSize(const Problem &problem) {
  const auto numSlacks = [](Interval bounds) {
    return bounds.isPoint() ? 1 : bounds.isFinite(Side::Lower) + bounds.isFinite(Side::Upper);
  };
  double size = problem.numColumns() + problem.numNonzeros() +
                static_cast<double>(problem.quadratic.value.size()) / 2;
  for (const Index i : problem.rows())
    size += numSlacks(problem.rowBounds(i));
  for (const Index j : problem.columns())
    size += 2 * numSlacks(problem.columnBounds(j));
  for (const ConeBlock &cone : problem.columnCones)
    size += 2 * static_cast<double>(cone.members.size());
  return size;
}

/// The number of cones, and the work of projecting on the semidefinite ones.
std::pair<double, double> coneSize(const Problem &problem) {
  double work = 0;
  for (const std::vector<ConeBlock> *cones : {&problem.columnCones, &problem.rowCones})
    for (const ConeBlock &cone : *cones)
      work += cone.isMatrix() ? std::pow(cone.order, 3) : 0;
  return {problem.columnCones.size() + problem.rowCones.size(), work};
}

} // namespace

bool helpsConicSolver(const Problem &original, const Reduction &reduction) {
  constexpr double mostKept = 0.97;
  const Problem &reduced = reduction.reduced;
  const auto [conesBefore, workBefore] = coneSize(original);
  const auto [conesAfter, workAfter] = coneSize(reduced);
  return reduction.log.contains<RaiseDual>() || reduction.log.contains<ExpandSquares>() ||
         conesAfter < mostKept * conesBefore || workAfter < mostKept * workBefore ||
         conicSize(reduced) < mostKept * conicSize(original);
}

} // namespace conepass::detail
