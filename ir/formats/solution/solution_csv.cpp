// A solution for spreadsheets: one row for each entry, and a column for each subscript.
#include "conepass/ir/formats/common/text.hpp"
#include "conepass/ir/formats/solution/named_answer.hpp"
#include "conepass/ir/formats/solution/solution_layouts.hpp"

namespace conepass::detail {
namespace {

/// A spreadsheet runs a cell that begins like a formula, in quotes too, unless an apostrophe leads.
void appendTextCell(std::string &csv, std::string_view text) {
  csv += ',';
  const bool isFormula = trim(text).find_first_of("=+-@") == 0 || text.find_first_of("\t\r") == 0;
  const bool needsQuotes =
      text.find_first_of(",;\"\t\r\n") != std::string_view::npos || trim(text) != text;
  csv += needsQuotes ? "\"" : "";
  csv += isFormula ? "'" : "";
  for (const char c : text)
    csv.append(c == '"' ? 2 : 1, c);
  csv += needsQuotes ? "\"" : "";
}

void appendNumberCell(std::string &csv, std::optional<double> number) {
  csv += ',';
  if (number)
    appendNumber(csv, *number);
}

void appendSubscriptCells(std::string &csv, const NamedEntry &entry, std::size_t depth) {
  for (const Subscript &subscript : entry.subscripts)
    if (subscript.isNumber)
      csv += ',' + subscript.text;
    else
      appendTextCell(csv, subscript.text);
  csv.append(depth - std::min(depth, entry.subscripts.size()), ',');
}

void appendSensitivityCells(std::string &csv, const Sensitivity &sensitivity, std::string_view kind,
                            Index place) {
  const bool isRow = kind == "constraint" && place >= 0;
  if (!sensitivity.costRanges.empty()) {
    const Interval range = isRow                ? sensitivity.sideRanges[place]
                           : kind == "variable" ? sensitivity.costRanges[place]
                                                : Interval::whole();
    for (const Side side : bothSides)
      appendNumberCell(csv, range.isFinite(side) ? std::optional(range[side] + 0.0) : std::nullopt);
  }
  if (!sensitivity.violations.empty())
    appendNumberCell(csv, isRow ? std::optional(sensitivity.violations[place]) : std::nullopt);
}

} // namespace

std::string printCsvSolution(const Problem &problem, const Outline &outline,
                             const Solution &solution, const CheckReport &report,
                             const Sensitivity &sensitivity) {
  const NamedAnswer answer(problem, outline, solution);
  std::size_t depth = 0;
  for (const auto *blocks : {&answer.variables, &answer.expressions, &answer.constraints})
    for (const NamedBlock &block : *blocks)
      for (const NamedEntry &entry : block.entries)
        depth = std::max(depth, entry.subscripts.size());

  std::string csv = "kind,name";
  for (std::size_t k = 1; k <= depth; ++k)
    csv += ",index" + std::to_string(k);
  csv += ",value,dual,ray";
  csv += sensitivity.costRanges.empty() ? "" : ",range_low,range_high";
  csv += sensitivity.violations.empty() ? "\n" : ",violation\n";
  const auto appendRow = [&](std::string_view kind, std::string_view name,
                             const NamedEntry &entry) {
    csv += kind;
    appendTextCell(csv, name);
    appendSubscriptCells(csv, entry, depth);
    for (const std::optional<double> number : {entry.value, entry.dual, entry.ray})
      appendNumberCell(csv, number);
    appendSensitivityCells(csv, sensitivity, kind, entry.place);
    csv += '\n';
  };
  appendRow("status", toString(solution.status), {});
  appendRow("objective", problem.objectiveName, {.value = solution.objective});
  for (const auto &[kind, blocks] :
       {std::pair("variable", &answer.variables), std::pair("expression", &answer.expressions),
        std::pair("constraint", &answer.constraints)})
    for (const NamedBlock &block : *blocks)
      for (const NamedEntry &entry : block.entries)
        appendRow(kind, block.name, entry);
  const std::optional<double> bound = report.bound();
  appendRow("evidence", toString(report.evidence()), {});
  appendRow("bound", problem.objectiveName, {.value = bound});
  appendRow("gap", problem.objectiveName, {.value = relativeGap(solution.objective, bound)});
  return csv;
}

} // namespace conepass::detail
