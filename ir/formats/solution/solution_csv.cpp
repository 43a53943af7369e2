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

/// They all differ, so that a spreadsheet or a model can pick each column.
std::vector<std::string> indexHeaders(const Declaration &declaration, std::size_t depth) {
  std::vector<std::string> headers = declaration.indexNames;
  headers.resize(depth);
  if (declaration.isPolynomial && depth > 0)
    headers.back() = "monomial";
  for (auto header = headers.begin(); header != headers.end(); ++header) {
    const std::string place = std::to_string(header - headers.begin() + 1);
    if (header->empty())
      *header = "index" + place;
    while (std::find(headers.begin(), header, *header) != header || *header == "value" ||
           *header == "dual")
      *header += place;
  }
  return headers;
}

/// A matrix inequality has the subscripts of its statement only in its name.
void appendTable(std::string &csv, const NamedBlock &block, bool hasDuals) {
  const bool isMatrix = block.declaration->cone >= 0;
  std::size_t depth = isMatrix ? 2 : block.declaration->indexNames.size();
  for (const NamedEntry &entry : block.entries)
    depth = std::max(depth, entry.subscripts.size());
  if (csv.empty()) {
    for (const std::string &header : isMatrix ? std::vector<std::string>{"matrix", "row", "column"}
                                              : indexHeaders(*block.declaration, depth))
      csv += header + ',';
    csv += hasDuals ? "value,dual\n" : "value\n";
  }
  for (const NamedEntry &entry : block.entries) {
    std::string row;
    if (isMatrix)
      appendTextCell(row, block.name);
    appendSubscriptCells(row, entry, depth);
    appendNumberCell(row, entry.value);
    if (hasDuals)
      appendNumberCell(row, entry.dual);
    csv.append(row, 1) += '\n';
  }
}

} // namespace

std::string tableNameOf(const Declaration &declaration) {
  return declaration.name.substr(
      0, declaration.name.find_first_of(declaration.cone >= 0 ? ".[" : "["));
}

std::map<std::string, std::string> printCsvTables(const Problem &problem, const Outline &outline,
                                                  const Solution &solution) {
  const NamedAnswer answer(problem, outline, solution);
  std::map<std::string, std::string> tables;
  for (const auto &[kind, blocks] : answer.byKind())
    for (const NamedBlock &block : blocks)
      appendTable(tables[tableNameOf(*block.declaration)], block, kind != "expression");
  return tables;
}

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
  for (const auto &[kind, blocks] : answer.byKind())
    for (const NamedBlock &block : blocks)
      for (const NamedEntry &entry : block.entries)
        appendRow(kind, block.name, entry);
  const std::optional<double> bound = report.bound();
  appendRow("evidence", toString(report.evidence()), {});
  appendRow("bound", problem.objectiveName, {.value = bound});
  appendRow("gap", problem.objectiveName, {.value = relativeGap(solution.objective, bound)});
  return csv;
}

} // namespace conepass::detail
