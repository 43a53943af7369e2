#include "conepass/runtime/presolve/dual_form.hpp"

#include "conepass/ir/check/ray.hpp"
#include "conepass/ir/formats/common/name_scope.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

void negateAll(std::vector<double> &values) {
  for (double &value : values)
    value = 0 - value;
}

DualProblem dualOfContinuous(const Problem &problem) {
  if (problem.hasIntegers())
    throw Error("a problem with integer columns has no dual; --relax drops the integrality");
  return DualProblem(problem);
}

NameList nameMultipliers(const Problem &primal, std::span<const DualProblem::Origin> origins) {
  using Origin = DualProblem::Origin;
  NameScope scope(primal.rowNames, anyName);
  NameList names;
  for (const auto &[kind, index, side, weight] : origins)
    if (kind == Origin::OfRow && !(side && primal.rowBounds(index).isBounded()))
      names.append(primal.rowNames[index]);
    else
      names.append(scope.invent(fmt::format(
          "{}.{}", (kind == Origin::OfRow ? primal.rowNames : primal.columnNames)[index],
          kind == Origin::OfSquare ? "value"
          : side == Side::Upper    ? "upper"
                                   : "lower")));
  return names;
}

} // namespace

DualForm::DualForm(const Problem &primal)
    : primal(primal), dual(dualOfContinuous(primal)), named(dual.problem()) {
  named.name = primal.name;
  named.rowNames = primal.columnNames;
  named.columnNames = nameMultipliers(primal, dual.origins());
  if (primal.sense == Sense::Maximize) {
    named.sense = Sense::Minimize;
    named.offset = primal.offset;
    negateAll(named.cost);
    negateAll(named.quadratic.value);
  }
}

Solution DualForm::recover(Solution answer, const std::function<bool()> &shouldStop) const {
  if (primal.sense == Sense::Maximize) {
    negateAll(answer.rows.dual);
    std::ranges::for_each(answer.rows.matrices, negateAll);
  }
  Solution solution = dual.recover(answer);
  if (needsRay(solution.status) && solution.rows.ray.empty() && solution.columns.ray.empty())
    return {};
  if (solution.status == Status::Optimal &&
      std::ssize(solution.columns.value) != primal.numColumns())
    return {};
  if (solution.status == Status::Optimal && isLp(primal) && !answer.columns.basis.empty() &&
      solution.columns.basis.empty())
    return solveCertified(solvers().front(), primal, {.start = &solution, .shouldStop = shouldStop})
        .solution;
  return solution;
}

Reduction DualForm::presolve(const PresolveOptions &options) const {
  Reduction reduction =
      detail::presolve(named, {options.pipeline, options.basis, options.shouldStop}).reduction;
  return reduction.verdict ? identityReduction(named, options.basis) : std::move(reduction);
}

Index estimateDualRows(const Problem &primal) {
  return static_cast<Index>(std::ranges::count_if(primal.columns(), [&](Index j) {
    return primal.matrix[j].size() > (primal.columnBounds(j).isWhole() ? 2 : 1);
  }));
}

} // namespace conepass::detail
