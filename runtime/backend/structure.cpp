#include "conepass/runtime/backend/structure.hpp"

#include "conepass/runtime/backend/kkt_graph.hpp"

namespace conepass::detail {
namespace {

double thirdPower(double x) { return x * x * x; }

/// A dense method takes the problem or its dual, whichever has fewer equations.
double numDenseEquations(const Problem &problem) {
  const auto numUnlisted = [](const std::vector<ConeBlock> &cones) {
    double count = 0;
    for (const ConeBlock &cone : cones)
      if (cone.isMatrix())
        count += static_cast<double>(packedSize(cone.order) - cone.members.size());
    return count;
  };
  return std::min(problem.numRows() + numUnlisted(problem.rowCones),
                  problem.numColumns() + numUnlisted(problem.columnCones));
}

void measureCones(const Problem &problem, Measures &measures) {
  const double equations = numDenseEquations(problem);
  measures.denseFactoring = thirdPower(equations);
  measures.denseCubes = thirdPower(static_cast<double>(std::ranges::count_if(
      problem.columns(), [&](Index j) { return problem.quadraticTerms(j).size() > 0; })));
  std::vector<Index> rowSizes(problem.numRows());
  for (const Index i : problem.matrix.index)
    ++rowSizes[i];
  for (const std::vector<ConeBlock> *cones : {&problem.columnCones, &problem.rowCones})
    for (const ConeBlock &cone : *cones) {
      if (cone.kind == ConeKind::Nonnegative)
        continue;
      double count = 0;
      for (const ConeMember &member : cone.members)
        count += cones == &problem.rowCones ? rowSizes[member.index]
                                            : problem.matrix[member.index].size();
      const double cube = thirdPower(cone.order);
      measures.nonsymmetricCones +=
          cone.kind == ConeKind::Exponential || cone.kind == ConeKind::Power ? 1 : 0;
      if (cone.isMatrix()) {
        ++measures.matrices;
        measures.matrixSquares += cube / cone.order;
        measures.matrixCubes += cube;
      }
      measures.denseCubes += cube;
      // Entry by entry, or by a dense product for each equation, which BLAS does faster.
      constexpr double blasSpeed = 10;
      measures.denseForming += std::min(count * count, equations * (cube / blasSpeed + count));
    }
}

} // namespace

Structure::Structure(const Problem &problem)
    : problem(problem), known{.one = 1, .entries = static_cast<double>(entriesOf(problem))} {
  known.rowsByEntries = problem.numRows() * known.entries;
  if (problem.hasCones() || problem.isQuadratic())
    measureCones(problem, known);
}

void Structure::analyse() const {
  if (isAnalysed())
    return;
  const Fill plain = fillOfKkt(problem, /*withMatrixBlocks=*/false);
  const Fill blocks = hasMatrixCone(problem) ? fillOfKkt(problem, true) : plain;
  known.factorNonzeros = 1 + plain.nonzeros;
  known.factorFlops = plain.flops;
  known.blockFactorNonzeros = 1 + blocks.nonzeros;
  known.blockFactorFlops = blocks.flops;
}

std::int64_t entriesOf(const Problem &problem) {
  return std::int64_t{problem.numRows()} + problem.numColumns() + problem.numNonzeros() +
         std::ssize(problem.quadratic.value);
}

bool hasMatrixCone(const Problem &problem) {
  return std::ranges::any_of(problem.rowCones, &ConeBlock::isMatrix) ||
         std::ranges::any_of(problem.columnCones, &ConeBlock::isMatrix);
}

} // namespace conepass::detail
