#include "conepass/passes/conic/facial.hpp"

#include "conepass/passes/conic/face_search.hpp"

namespace conepass::detail {
namespace {

void dropRedundantEquations(Rewriter &rewriter) {
  for (const Row row : rewriter.rows())
    if (rewriter.size(row) == 0 && !rewriter.isPinned(row) && !rewriter.proveIfInfeasible(row))
      rewriter.dropRow(row);
  rewriter.runPass("dependent-equations");
}

} // namespace

void Facial::run(Rewriter &rewriter) {
  if (approx != "d" && approx != "dd" && approx != "sdd" && approx != "fw")
    throw Error("facial: 'approx' is d, dd, sdd or fw, not '" + approx + "'");
  if (approx == "fw" && k < 1)
    throw Error("facial: the factor width 'k' is at least 1");
  // Linear reductions seldom uncover a certificate, so a search is repeated only for other cones.
  const Shape before = shapeOfCones(rewriter);
  if (before == lastShape)
    return;

  const Index width = approx == "d" ? 1 : approx == "fw" ? k : 2;
  const bool isConic = approx != "dd" && width > 1;
  const GeneratorSource generators = width == 1 ? diagonalGenerators : dominantGenerators;
  // The LP finds much of what the wider search would, faster and exactly.
  do {
    if (sieve)
      rewriter.runPass("sieve");
  } while (reduceFace(rewriter, generators, workLimit(rewriter)) ||
           (isConic && reduceFaceByWidth(rewriter, width, workLimit(rewriter))));

  lastShape = shapeOfCones(rewriter);
  if (lastShape != before)
    dropRedundantEquations(rewriter);
}

/// With semidefinite blocks, CSDP takes some 25 steps, each with a few dense products for each
/// block and a dense factorisation, of the equations or of the variables, whichever are fewer.
std::int64_t Facial::workLimit(const WorkingProblem &problem) const {
  double equations = problem.numRows();
  double variables = problem.numColumns();
  double inBlocks = 0;
  for (const Cone cone : problem.cones())
    if (const ConeBlock &block = problem.block(cone); block.isMatrix()) {
      (problem.isOnRows(cone) ? equations : variables) +=
          static_cast<double>(packedSize(block.order) - block.members.size());
      inBlocks += 40 * std::pow(block.order, 3);
    }
  // Without a matrix the back end is sparse, and takes a few microseconds for each entry.
  if (inBlocks == 0) {
    const double size = problem.numNonzeros() + problem.numRows() + problem.numColumns();
    return static_cast<std::int64_t>(std::clamp(share * std::max(600 * size, 2.5e7), 0.0, 1e18));
  }
  const double solveWork =
      25 * (std::pow(std::min(equations, variables), 3) / 3 + inBlocks) / flopsPerWork;
  // Any problem counts as a second's work, and none as more than a few minutes'.
  return static_cast<std::int64_t>(
      std::clamp(share * std::clamp(solveWork, 2.5e8, 2e10), 0.0, 1e18));
}

auto Facial::shapeOfCones(const WorkingProblem &problem) -> Shape {
  Shape shape;
  for (const Cone cone : problem.cones()) {
    ++shape.first;
    shape.second += problem.block(cone).order;
  }
  return shape;
}

} // namespace conepass::detail
