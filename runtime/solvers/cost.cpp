#include "conepass/runtime/solvers/cost.hpp"

#include "conepass/passes/chordal/solve_cost.hpp"

#include <cmath>

namespace conepass::detail {
namespace {

constexpr double numIterations = 25;

double cube(double x) { return x * x * x; }

/// Calls `visit` with the order of each semidefinite block.
void forEachOrder(const Problem &problem, auto visit) {
  for (const std::vector<ConeBlock> *cones : {&problem.columnCones, &problem.rowCones})
    for (const ConeBlock &cone : *cones)
      if (cone.isMatrix())
        visit(static_cast<double>(cone.order));
}

} // namespace

std::int64_t entriesOf(const Problem &problem) {
  return std::int64_t{problem.numRows()} + problem.numColumns() + problem.numNonzeros() +
         std::ssize(problem.quadratic.value);
}

double simplexCost(const Problem &problem) {
  return 1000 * static_cast<double>(1 + entriesOf(problem));
}

double denseInteriorCost(const Problem &problem) {
  const auto numUnlisted = [](const std::vector<ConeBlock> &cones) {
    double count = 0;
    for (const ConeBlock &cone : cones)
      if (cone.isMatrix())
        count += static_cast<double>(packedSize(cone.order) - cone.members.size());
    return count;
  };
  double flops = cube(std::min(problem.numRows() + numUnlisted(problem.rowCones),
                               problem.numColumns() + numUnlisted(problem.columnCones))) /
                 3;
  forEachOrder(problem, [&](double order) { flops += 40 * cube(order); });
  return numIterations * flops;
}

double sparseInteriorCost(const Problem &problem) {
  double flops = 300 * static_cast<double>(1 + entriesOf(problem));
  forEachOrder(problem, [&](double order) {
    constexpr double largestOrder = 200; // whose block takes some gigabytes
    flops += order > largestOrder ? infinity : sparseBlockPrice(order);
  });
  return numIterations * flops;
}

/// Its steps are cheap, but it needs very many for the digits that the check asks for.
double firstOrderCost(const Problem &problem) {
  constexpr double numSteps = 200'000;
  double flops = 100 * static_cast<double>(entriesOf(problem));
  forEachOrder(problem, [&](double order) { flops += 30 * cube(order); });
  return 1e11 + numSteps * flops;
}

bool hasMatrixCone(const Problem &problem) {
  return std::ranges::any_of(problem.rowCones, &ConeBlock::isMatrix) ||
         std::ranges::any_of(problem.columnCones, &ConeBlock::isMatrix);
}

} // namespace conepass::detail
