#include "conepass/ir/formats/common/quadratic.hpp"

#include "conepass/ir/conic/quadratic_objective.hpp"
#include "conepass/ir/formats/common/name_scope.hpp"
#include "conepass/ir/formats/common/quadratic_cone.hpp"
#include "conepass/ir/formats/common/text.hpp"

#include <cmath>
#include <fmt/core.h>

namespace conepass::detail {
namespace {

/// 1 if the part should be convex, and -1 if concave.
double directionOf(const Problem &problem, const QuadraticPart &part, const Source &source) {
  if (part.row < 0)
    return sign(problem.sense);
  if (std::isfinite(problem.rowLower[part.row]) && std::isfinite(problem.rowUpper[part.row]))
    source.fail(
        part.offset,
        fmt::format(
            "row {} has quadratic terms and two sides, so it is non-convex, which is not supported",
            quote(problem.rowNames[part.row])));
  return std::isfinite(problem.rowLower[part.row]) ? -1 : 1;
}

void lowerQuadratics(Problem &problem, std::span<const QuadraticPart> parts, const Source &source) {
  if (parts.empty())
    return;
  NameScope columnScope(problem.columnNames, anyName);
  NameScope rowScope(problem.rowNames, anyName);
  SparseMatrix &matrix = problem.matrix;
  const Index numOwnRows = problem.numRows();
  std::vector<bool> hasLinearTerms(numOwnRows);
  for (const Index i : matrix.index)
    hasLinearTerms[i] = true;
  SparseMatrix added;
  for (const QuadraticPart &part : parts) {
    const double direction = directionOf(problem, part, source);
    const std::string stem =
        fmt::format("{}.quad", part.row < 0 ? "objective" : problem.rowNames[part.row]);
    const Col t{problem.numColumns()};
    problem.columnNames.append(columnScope.invent(stem));
    problem.cost.push_back(part.row < 0 ? direction : 0);
    problem.columnLower.push_back(-infinity);
    problem.columnUpper.push_back(infinity);
    problem.integer.push_back(0);
    if (part.row >= 0) {
      matrix.index.push_back(part.row);
      matrix.value.push_back(direction);
    }
    matrix.start.push_back(problem.numNonzeros());

    auto [kind, members, statesRow] =
        coneOf(problem, part, direction, part.row >= 0 && hasLinearTerms[part.row], source);
    members.front().terms.emplace_back(t, 1.0);
    if (statesRow)
      (direction > 0 ? problem.rowUpper : problem.rowLower)[part.row] = 0;
    ConeBlock &cone =
        problem.rowCones.emplace_back(ConeBlock{kind, static_cast<Index>(members.size())});
    for (Index k = 0; k < cone.order; ++k) {
      for (const auto [col, value] : members[k].terms)
        if (value != 0) {
          added.index.push_back(indexOf(col));
          added.value.push_back(value);
        }
      added.start.push_back(static_cast<Index>(added.index.size()));
      cone.members.push_back({problem.numRows(), k});
      problem.rowNames.append(rowScope.invent(fmt::format("{}.{}", stem, k)));
      problem.rowLower.push_back(0.0 - members[k].constant);
      problem.rowUpper.push_back(problem.rowLower.back());
    }
  }

  SparseMatrix rows = transpose(matrix, numOwnRows);
  for (const Index end : std::span(added.start).subspan(1))
    rows.start.push_back(problem.numNonzeros() + end);
  rows.index.insert(rows.index.end(), added.index.begin(), added.index.end());
  rows.value.insert(rows.value.end(), added.value.begin(), added.value.end());
  matrix = transpose(rows, problem.numColumns());
}

} // namespace

void setQuadraticObjective(Problem &problem, QuadraticPart part, const Source &source) {
  problem.quadratic = quadraticMatrix(std::move(part.terms), problem.numColumns());
  if (!std::ranges::all_of(problem.quadratic.value, [](double q) { return std::isfinite(q); }))
    source.fail(part.offset, "a quadratic term of the objective is too large");
  if (!hasConvexObjective(problem))
    source.fail(part.offset, nonConvexObjective);
  dropConcaveSquares(problem);
}

void addQuadratics(Problem &problem, std::vector<QuadraticPart> parts, bool keepsQ,
                   const Source &source) {
  std::optional<QuadraticPart> objective;
  const auto found = std::ranges::find_if(parts, [](const auto &part) { return part.row < 0; });
  if (keepsQ && found != parts.end()) {
    objective = std::move(*found);
    parts.erase(found);
  }
  lowerQuadratics(problem, parts, source);
  if (objective)
    setQuadraticObjective(problem, std::move(*objective), source);
}

} // namespace conepass::detail
