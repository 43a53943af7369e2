// Bringing a problem into the part of the LP format that its readers share, and back.
#include "conepass/ir/formats/common/name_scope.hpp"
#include "conepass/ir/formats/common/text.hpp"
#include "conepass/ir/formats/lp/lp.hpp"
#include "conepass/ir/formats/lp/lp_lexer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conepass::detail {
namespace {

/// Clp takes 100 bytes. A replacement leaves room for a suffix.
constexpr std::size_t maxLpName = 99;
constexpr std::size_t maxLpStem = 80;

bool isLpCharacter(char c) {
  return isLetter(c) || isDigit(c) ||
         std::string_view("!#$%&(),.?@_{}~").find(c) != std::string_view::npos;
}

/// CPLEX keeps e, e9 and ee for the exponents of numbers.
bool looksLikeExponent(std::string_view name) {
  return lowerCase(name[0]) == 'e' &&
         (name.size() == 1 || isDigit(name[1]) || lowerCase(name[1]) == 'e');
}

/// HiGHS reads a number off the front of a word if it can, `inf` and `nan` too.
bool looksLikeLpSyntax(std::string_view name) {
  const std::string_view front = name.substr(0, 3);
  return isDigit(name[0]) || name[0] == '.' || equalsIgnoringCase(front, "inf") ||
         equalsIgnoringCase(front, "nan") || equalsIgnoringCase(name, "free") ||
         looksLikeExponent(name) || beginsLpKeyword(name);
}

constexpr NameRules lpRules{[](std::string_view name) {
                              return name.size() <= maxLpName &&
                                     std::ranges::all_of(name, isLpCharacter) &&
                                     !looksLikeLpSyntax(name);
                            },
                            [](std::string_view name) {
                              std::string stem(name.substr(0, maxLpStem));
                              for (char &c : stem)
                                c = c == '[' ? '(' : c == ']' ? ')' : isLpCharacter(c) ? c : '_';
                              return looksLikeLpSyntax(stem) ? '_' + stem : stem;
                            }};

bool isRanged(const Problem &problem, Index i) {
  return std::isfinite(problem.rowLower[i]) && std::isfinite(problem.rowUpper[i]) &&
         problem.rowLower[i] != problem.rowUpper[i];
}

} // namespace

Problem lpForm(const Problem &problem) {
  Problem form = problem;
  NameScope columns(problem.columnNames, lpRules);
  NameScope rows(problem.rowNames, lpRules);
  form.columnNames = columns.legalNames();
  form.rowNames = rows.legalNames();
  form.objectiveName = rows.invent(problem.objectiveName.empty() ? "obj" : problem.objectiveName);
  const auto addColumn = [&](std::string_view name, double lower, double upper, double cost) {
    form.columnNames.append(columns.invent(name));
    form.columnLower.push_back(lower);
    form.columnUpper.push_back(upper);
    form.cost.push_back(cost);
    form.integer.push_back(0);
    form.matrix.start.push_back(form.numNonzeros());
    if (form.isQuadratic())
      form.quadratic.start.push_back(form.quadratic.start.back());
  };

  bool hasRow = false;
  for (Index i = 0; i < problem.numRows(); ++i) {
    hasRow = hasRow || std::isfinite(problem.rowLower[i]) || std::isfinite(problem.rowUpper[i]);
    if (!isRanged(problem, i))
      continue;
    form.matrix.index.push_back(i);
    form.matrix.value.push_back(-1);
    addColumn("range_" + std::string(form.rowNames[i]), problem.rowLower[i], problem.rowUpper[i],
              0);
    form.rowLower[i] = form.rowUpper[i] = 0;
  }
  if (problem.offset != 0 || form.numColumns() == 0)
    addColumn("constant", 1, 1, std::exchange(form.offset, 0));
  if (!hasRow) {
    form.rowNames.append(rows.invent("empty"));
    form.rowLower.push_back(-1);
    form.rowUpper.push_back(infinity);
  }
  return form;
}

Solution recoverFromLp(const Problem &problem, Solution solution) {
  SolutionPart &rows = solution.rows;
  SolutionPart &columns = solution.columns;
  for (Index i = 0, j = problem.numColumns(); i < problem.numRows(); ++i) {
    if (!isRanged(problem, i))
      continue;
    if (!rows.basis.empty() && !columns.basis.empty() && rows.basis[i] != BasisStatus::Basic)
      rows.basis[i] = columns.basis[j];
    ++j;
  }
  for (const auto &[part, count] :
       {std::pair(&rows, problem.numRows()), std::pair(&columns, problem.numColumns())}) {
    for (std::vector<double> *numbers : {&part->value, &part->dual, &part->ray})
      numbers->resize(numbers->empty() ? 0 : count);
    part->basis.resize(part->basis.empty() ? 0 : count);
  }
  if (std::ssize(columns.value) == problem.numColumns() && !rows.value.empty())
    rows.value = problem.multiply(columns.value);
  return solution;
}

} // namespace conepass::detail
