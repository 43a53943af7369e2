#include "conepass/passes/symmetry/symmetry.hpp"

#include "conepass/passes/symmetry/candidates.hpp"
#include "conepass/passes/symmetry/folded_problem.hpp"

namespace conepass::detail {
namespace {

std::size_t numMatrixEntries(const WorkingProblem &problem) {
  std::size_t count = 0;
  for (const Cone cone : problem.cones())
    count += problem.block(cone).isMatrix() ? packedSize(problem.block(cone).order) : 0;
  return count;
}

/// While this stays the same, a partition still fits the ids and the cones.
auto shapeOf(const WorkingProblem &problem) {
  return std::tuple(problem.numRows(), problem.numColumns(), problem.numRowIds(),
                    problem.numColumnIds(), problem.numConeIds(), numMatrixEntries(problem));
}

template <RowOrCol Id>
double entriesSaved(const Classes<Id> &classes, const SimpleBlocks &simple) {
  double saved = 0;
  for (const PartitionedMatrix &matrix : classes.matrices)
    saved += entriesInMatrix(matrix.order);
  for (const BlockMap::Block &block : simple.blocks)
    saved -= entriesInMatrix(block.order);
  return saved;
}

} // namespace

void Symmetry::run(Rewriter &rewriter) {
  // Linear reductions seldom uncover a symmetry, so a search is repeated only for other cones.
  if (numMatrixEntries(rewriter) == lastNumEntries)
    return;
  // The members of a nonnegative block can be alike only once they have left it.
  if (std::ranges::any_of(rewriter.cones(), [&](Cone cone) {
        return rewriter.block(cone).kind == ConeKind::Nonnegative;
      }))
    rewriter.runPass("trivial-cones");
  // Entries that can be zero need no class, and small cones are searched far faster.
  rewriter.runPass("split-cones");
  if (!tryToFold(rewriter, facial))
    tryToFold(rewriter, false);
  lastNumEntries = numMatrixEntries(rewriter);
}

bool Symmetry::tryToFold(Rewriter &rewriter, bool facesFirst) const {
  const auto [cones, before, most] = findCandidates(rewriter, {keep, maxOrder, largeOrder});
  if (most < 0)
    return true;
  const auto partition = coarsestAdmissiblePartition(rewriter, cones, most, seed);
  if (!partition)
    return true;

  // The change of basis can hide a face, which the solver would then stumble over.
  constexpr double hardlyAnything = 0.01;
  const double numClasses = partition->columns.numOfMatrices + partition->rows.numOfMatrices;
  if (facesFirst && numClasses > hardlyAnything * before) {
    const auto shape = shapeOf(rewriter);
    rewriter.runPass("facial");
    if (shapeOf(rewriter) != shape)
      return false;
  }

  const auto onColumns = findSimpleBlocks(rewriter, partition->columns.matrices, seed);
  const auto onRows = findSimpleBlocks(rewriter, partition->rows.matrices, seed);
  if (!onColumns || !onRows)
    return true;
  const double after = before - entriesSaved(partition->columns, *onColumns) -
                       entriesSaved(partition->rows, *onRows);
  if (after <= most && foldMatrices(rewriter, *partition, *onColumns, *onRows)) {
    rewriter.remark("classes", numClasses);
    rewriter.remark("ratio", after / before);
  }
  return true;
}

} // namespace conepass::detail
