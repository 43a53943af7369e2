#include "conepass/ir/formats/cir.hpp"
#include "conepass/ir/formats/cir_names.hpp"
#include "conepass/ir/formats/text.hpp"

#include <cmath>
#include <utility>

namespace conepass::detail {
namespace {

class CirPrinter {
public:
  explicit CirPrinter(const Problem &problem)
      : problem(problem), rows(transpose(problem.matrix, problem.numRows())) {}

  std::string print() && {
    put("cir ", cirVersion, "\n");
    if (!problem.name.empty())
      put("problem ", Name{problem.name}, "\n");
    for (Index j = 0; j < problem.numColumns(); ++j)
      put("var ", Name{problem.columnNames[j]}, " in [", problem.columnLower[j], ", ",
          problem.columnUpper[j], problem.integer[j] != 0 ? "] integer\n" : "]\n");
    printObjective();
    for (Index i = 0; i < problem.numRows(); ++i)
      printRow(i);
    for (const ConeBlock &cone : problem.columnCones)
      printCone("vars", cone, problem.columnNames);
    for (const ConeBlock &cone : problem.rowCones)
      printCone("rows", cone, problem.rowNames);
    return std::move(text);
  }

private:
  struct Name {
    std::string_view spelling;
  };

  void append(std::string_view piece) { text += piece; }
  void append(double number) { appendNumber(text, number); }
  void append(Name name) { appendCirName(text, name.spelling); }
  void put(auto... pieces) { (append(pieces), ...); }

  void printSign(double value, bool first) {
    if (value < 0)
      put(first ? "-" : " - ");
    else if (!first)
      put(" + ");
  }

  void printTerm(double coefficient, Index column, bool first) {
    printSign(coefficient, first);
    if (std::abs(coefficient) != 1)
      put(std::abs(coefficient), " ");
    put(Name{problem.columnNames[column]});
  }

  void printObjective() {
    put(problem.sense == Sense::Minimize ? "minimize " : "maximize ");
    if (!problem.objectiveName.empty())
      put(Name{problem.objectiveName}, ": ");
    bool first = true;
    for (Index j = 0; j < problem.numColumns(); ++j)
      if (problem.cost[j] != 0)
        printTerm(problem.cost[j], j, std::exchange(first, false));
    if (first || problem.offset != 0) {
      printSign(problem.offset, first);
      put(std::abs(problem.offset));
    }
    put("\n");
  }

  void printRow(Index i) {
    const double lower = problem.rowLower[i];
    const double upper = problem.rowUpper[i];
    // A free row is written as a range too.
    const bool isRange = lower != upper && std::isfinite(lower) == std::isfinite(upper);
    put("row ", Name{problem.rowNames[i]}, ": ");
    if (isRange)
      put(lower, " <= ");
    if (rows.start[i] == rows.start[i + 1])
      put("0");
    for (Index k = rows.start[i]; k < rows.start[i + 1]; ++k)
      printTerm(rows.value[k], rows.index[k], k == rows.start[i]);
    if (isRange || lower == -infinity)
      put(" <= ", upper, "\n");
    else
      put(lower == upper ? " == " : " >= ", lower, "\n");
  }

  void printCone(std::string_view axis, const ConeBlock &cone, const NameList &names) {
    put("cone ", axis, " ", cirConeKinds[static_cast<std::size_t>(cone.kind)]);
    if (cone.kind == ConeKind::Semidefinite)
      put(" ", cone.order);
    if (cone.kind == ConeKind::Power)
      put(" ", cone.exponent);
    put(":");
    const char *separator = " ";
    for (const ConeMember &member : cone.members) {
      put(std::exchange(separator, ", "));
      if (cone.kind == ConeKind::Semidefinite)
        put("(", member.i, ",", member.j, ") ");
      put(Name{names[member.index]});
    }
    put("\n");
  }

  const Problem &problem;
  const SparseMatrix rows;
  std::string text;
};

} // namespace

std::string printCir(const Problem &problem) { return CirPrinter(problem).print(); }

} // namespace conepass::detail
