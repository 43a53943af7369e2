// The invariants of a Problem.
#include "conepass/ir/check/check.hpp"
#include "conepass/ir/cones/traits.hpp"
#include "conepass/ir/problem.hpp"
#include "conepass/ir/support/error.hpp"
#include "conepass/ir/support/name_index.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>
#include <utility>

namespace conepass {
namespace {

template <class... Args>
void require(bool holds, fmt::format_string<Args...> message, Args &&...args) {
  if (!holds)
    throw Error("invalid problem: " + fmt::format(message, std::forward<Args>(args)...));
}

void verifyAxis(std::string_view what, const NameList &names, const std::vector<double> &lower,
                const std::vector<double> &upper, Index count) {
  require(names.size() == count && std::ssize(lower) == count && std::ssize(upper) == count,
          "the {} names and bounds are not one for each {}", what, what);
  const detail::NameIndex index(names);
  for (Index i = 0; i < count; ++i) {
    require(!names[i].empty(), "{} {} has no name", what, i);
    require(index.find(names[i]) == i, "two {}s are named '{}'", what, names[i]);
  }
}

void verifyBounds(std::string_view what, const NameList &names, const std::vector<double> &lower,
                  const std::vector<double> &upper) {
  for (Index i = 0; i < names.size(); ++i)
    if (!(lower[i] < infinity && upper[i] > -infinity))
      require(false, "{} '{}' has the bounds [{}, {}]", what, names[i], lower[i], upper[i]);
}

void verifyMatrix(const Problem &problem) {
  const SparseMatrix &matrix = problem.matrix;
  require(std::ssize(matrix.start) == problem.numColumns() + 1 && matrix.start.front() == 0 &&
              std::ranges::is_sorted(matrix.start) &&
              matrix.start.back() == std::ssize(matrix.index) &&
              matrix.index.size() == matrix.value.size(),
          "the column starts do not match the nonzeros");
  for (const Index j : problem.columns()) {
    const std::string_view name = problem.columnNames[j];
    Index previous = -1;
    for (const auto [i, value] : matrix[j]) {
      require(std::exchange(previous, i) < i && i < problem.numRows(),
              "the rows of column '{}' are out of order or out of range", name);
      require(std::isfinite(value) && value != 0, "column '{}' has the coefficient {} in row '{}'",
              name, value, problem.rowNames[i]);
    }
  }
}

void verifyQuadratic(const Problem &problem) {
  const SparseMatrix &q = problem.quadratic;
  require(std::ssize(q.start) == problem.numColumns() + 1 && q.start.front() == 0 &&
              std::ranges::is_sorted(q.start) && q.start.back() == std::ssize(q.index) &&
              q.index.size() == q.value.size(),
          "the starts of the quadratic terms do not match their nonzeros");
  for (const Index j : problem.columns())
    for (const auto [k, value] : q[j])
      require(0 <= k && k < problem.numColumns() && std::isfinite(value) && value != 0,
              "column '{}' has the quadratic term {} with column {}", problem.columnNames[j], value,
              k);
  require(detail::transpose(q, problem.numColumns()) == q,
          "the quadratic terms are not a symmetric matrix with ascending indices");
  for (const ConeBlock &cone : problem.columnCones)
    for (const ConeMember &member : cone.members)
      require(q.start[member.index] == q.start[member.index + 1],
              "column '{}' is in a cone, so it cannot have quadratic terms",
              problem.columnNames[member.index]);
}

void verifyCones(std::string_view what, const std::vector<ConeBlock> &cones,
                 const NameList &names) {
  std::vector<bool> taken(cones.empty() ? 0 : names.size());
  for (const ConeBlock &cone : cones) {
    detail::verifyShape(cone);
    for (const auto [index, i, j] : cone.members) {
      require(0 <= index && index < names.size(), "a cone holds {} {}, which does not exist", what,
              index);
      require(!taken[index], "{} '{}' is in a cone twice", what, names[index]);
      taken[index] = true;
    }
  }
}

} // namespace

void detail::verifyShape(const ConeBlock &cone) {
  const bool isMatrix = cone.isMatrix();
  const ConeTraits &traits = traitsOf(cone.kind);
  require(traits.orders().least <= cone.order && cone.order <= traits.orders().most,
          "a cone of its kind cannot have order {}", cone.order);
  require(traits.hasExponent() ? 0 < cone.exponent && cone.exponent < 1 : cone.exponent == 0,
          "a cone of its kind cannot have the exponent {}", cone.exponent);
  require(isMatrix || std::ssize(cone.members) == cone.order, "a cone of order {} has {} members",
          cone.order, cone.members.size());
  std::pair<Index, Index> previous{-1, 0};
  for (const auto [index, i, j] : cone.members) {
    require(0 <= j && j <= (isMatrix ? i : 0) && i < cone.order && previous < std::pair(i, j),
            "entry ({}, {}) is out of place in its cone", i, j);
    previous = {i, j};
  }
}

void verify(const Problem &problem) {
  require(problem.sense == Sense::Minimize || problem.sense == Sense::Maximize,
          "the sense is neither minimise nor maximise");
  require(problem.integer.size() == problem.cost.size(),
          "the integer flags are not one for each column");
  verifyAxis("column", problem.columnNames, problem.columnLower, problem.columnUpper,
             problem.numColumns());
  verifyAxis("row", problem.rowNames, problem.rowLower, problem.rowUpper, problem.numRows());
  verifyMatrix(problem);
  verifyCones("column", problem.columnCones, problem.columnNames);
  verifyCones("row", problem.rowCones, problem.rowNames);
  if (problem.isQuadratic())
    verifyQuadratic(problem);
  detail::verifyValues(problem);
}

void detail::verifyValues(const Problem &problem) {
  require(std::isfinite(problem.offset), "the objective's constant is {}", problem.offset);
  for (const Index j : problem.columns())
    if (!std::isfinite(problem.cost[j]))
      require(false, "column '{}' has the cost {}", problem.columnNames[j], problem.cost[j]);
  verifyBounds("column", problem.columnNames, problem.columnLower, problem.columnUpper);
  verifyBounds("row", problem.rowNames, problem.rowLower, problem.rowUpper);
  for (const ConeBlock &cone : problem.columnCones)
    for (const ConeMember &member : cone.members)
      require(problem.columnLower[member.index] == -infinity &&
                  problem.columnUpper[member.index] == infinity,
              "column '{}' is in a cone, so its bounds must be rows",
              problem.columnNames[member.index]);
  for (const ConeBlock &cone : problem.rowCones)
    for (const ConeMember &member : cone.members)
      require(problem.rowLower[member.index] == problem.rowUpper[member.index],
              "row '{}' is in a cone, so it cannot have a range", problem.rowNames[member.index]);
}

} // namespace conepass
