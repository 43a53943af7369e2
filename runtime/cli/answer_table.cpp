#include "conepass/runtime/cli/answer_table.hpp"

#include "conepass/ir/check/check.hpp"
#include "conepass/ir/support/error.hpp"
#include "conepass/ir/support/suggestion.hpp"
#include "conepass/runtime/cli/answer_grid.hpp"
#include "conepass/runtime/cli/answer_polynomials.hpp"
#include "conepass/runtime/cli/text_table.hpp"

#include <fmt/core.h>

namespace conepass::detail::cli {
namespace {

constexpr std::size_t maxListed = 20;
constexpr std::size_t maxMatrixWidth = 10;

void printMore(std::size_t count) {
  if (count > 0)
    fmt::print("  and {} more; --solution FILE has them all\n", count);
}

void printNonzeros(std::string_view title, const NameList &names,
                   const std::vector<double> &values) {
  std::vector<Index> nonzeros;
  for (Index i = 0; i < std::ssize(values); ++i)
    if (values[i] != 0)
      nonzeros.push_back(i);
  if (nonzeros.empty())
    return;

  const auto listed = std::span(nonzeros).first(std::min(nonzeros.size(), maxListed));
  std::size_t width = 0;
  for (const Index i : listed)
    width = std::max(width, names[i].size());
  fmt::print("\n{}:\n", title);
  for (const Index i : listed)
    fmt::print("  {:<{}}  {:.10g}\n", names[i], width, values[i]);
  printMore(nonzeros.size() - listed.size());
}

/// A short block shows all its entries, and a long one its first where `field` is not zero.
void addEntries(Lines &lines, const NamedBlock &block, Field field) {
  std::size_t numListed = 0;
  std::size_t numCut = 0;
  std::size_t numZeros = 0;
  for (const NamedEntry &entry : block.entries) {
    if (entry.name.empty())
      continue;
    if (block.entries.size() > maxListed && entry.*field == 0.0) {
      ++numZeros;
    } else if (numListed == maxListed || (block.entries.size() > maxListed && !(entry.*field))) {
      ++numCut;
    } else {
      lines.push_back({"  " + std::string(entry.name), cellFor(entry.value), cellFor(entry.dual)});
      ++numListed;
    }
  }
  const std::string_view more = numListed > 0 ? "more" : "entries";
  const std::string_view zero = field == &NamedEntry::dual ? "with the dual 0" : "at 0";
  if (numCut > 0)
    lines.push_back({fmt::format("  ... {} {} of {}; --solution FILE has them all",
                                 numCut + numZeros, more, block.name)});
  else if (numZeros > 0)
    lines.push_back({fmt::format("  ... {} {} of {}, all {}", numZeros, more, block.name, zero)});
}

bool hasNumbers(const NamedEntry &entry) { return entry.value || entry.dual; }

/// Constraints make a grid only if they are few and have duals, since a list shows those that bind.
void printBlocks(std::span<const NamedBlock> blocks, std::vector<std::string> header, Field field) {
  const bool showsDuals = field == &NamedEntry::dual;
  const auto isSmallDualMatrix = [](const NamedBlock &block) {
    return block.width > 0 && block.width <= maxMatrixWidth && block.height() <= maxListed &&
           (block.entries.front().dual || block.entries.back().dual);
  };
  Lines lines{std::move(header)};
  std::vector<const NamedBlock *> grids;
  std::vector<const NamedBlock *> polynomials;
  for (const NamedBlock &block : blocks)
    if (block.declaration->isPolynomial)
      polynomials.push_back(&block);
    else if (showsDuals && std::ranges::none_of(block.entries, hasNumbers))
      continue;
    else if (showsDuals ? isSmallDualMatrix(block) : suitsGrid(block))
      grids.push_back(&block);
    else
      addEntries(lines, block, field);
  if (lines.size() > 1) {
    fmt::print("\n");
    printAligned(lines);
  }
  for (const NamedBlock *block : grids)
    printGrids(*block, showsDuals ? "dual of " : "", field);
  for (const NamedBlock *block : polynomials) {
    fmt::print("\n");
    printPolynomials(*block, maxListed);
  }
}

/// The name in the model: `c` for `c.left` and `c[1]`.
std::string_view statementOf(std::string_view name) {
  return name.substr(0, name.find_first_of(".["));
}

void printWhole(const NamedBlock &block, std::string_view kind) {
  fmt::print("\n");
  if (block.declaration->isPolynomial)
    return printPolynomials(block, block.entries.size());
  Lines lines{{std::string(kind), "value", kind == "expression" ? "" : "dual"}};
  for (const NamedEntry &entry : block.entries)
    if (!entry.name.empty())
      lines.push_back({"  " + std::string(entry.name), cellFor(entry.value), cellFor(entry.dual)});
  printAligned(lines);
}

/// A sum of squares shows those squares in place of its rows.
void printShown(const NamedAnswer &answer, const Outline &outline, const Solution &solution,
                std::string_view name) {
  const auto isNamed = [&](const auto &item) { return statementOf(item.name) == name; };
  if (std::ranges::any_of(outline.gramMatrices, isNamed)) {
    for (const GramMatrix &gram : outline.gramMatrices)
      if (isNamed(gram))
        printSquares(gram, solution.columns.value);
    return;
  }
  for (const auto &[kind, blocks] : answer.byKind())
    for (const NamedBlock &block : blocks)
      if (isNamed(block))
        printWhole(block, kind);
}

void printRay(const Outline &outline, std::span<const NamedBlock> blocks, std::string_view title) {
  double largest = 0;
  for (const NamedBlock &block : blocks)
    for (const NamedEntry &entry : block.entries)
      largest = std::max(largest, std::abs(entry.ray.value_or(0)));
  if (largest > 0)
    fmt::print("\n{}:\n", title);
  for (const NamedBlock &block : blocks) {
    Lines lines;
    for (const NamedEntry &entry : block.entries)
      if (!entry.name.empty() && std::abs(entry.ray.value_or(0)) > 1e-9 * largest)
        lines.push_back({"  " + std::string(entry.name), cellFor(entry.ray)});
    if (lines.empty())
      continue;
    fmt::print("{}:{}: {}\n", outline.file, block.declaration->line, block.declaration->source);
    const std::size_t count = lines.size();
    lines.resize(std::min(count, maxListed));
    printAligned(lines);
    printMore(count - lines.size());
  }
}

constexpr std::string_view improvingTitle = "the objective improves without end along";
constexpr std::string_view farkasTitle = "these multiples of constraints add up to a contradiction";

void printNamed(const Problem &problem, const Outline &outline, const Solution &solution,
                std::span<const std::string> shown) {
  const NamedAnswer answer(problem, outline, solution);
  const bool hasPoint = !solution.columns.value.empty() ||
                        (problem.numColumns() == 0 && solution.status == Status::Optimal);
  if (!solution.columns.ray.empty()) {
    printRay(outline, answer.variables, improvingTitle);
  } else if (!solution.rows.ray.empty()) {
    printRay(outline, answer.constraints, farkasTitle);
    printRay(outline, answer.variables,
             "with these multiples of bounds (lower if positive, upper if negative)");
  } else if (hasPoint && !shown.empty()) {
    for (const std::string &name : shown)
      printShown(answer, outline, solution, name);
  } else if (hasPoint) {
    printBlocks(answer.expressions, {"expression", "value", ""}, &NamedEntry::value);
    printBlocks(answer.variables, {"variable", "value", "dual"}, &NamedEntry::value);
    printBlocks(answer.constraints, {"constraint", "value", "dual"}, &NamedEntry::dual);
  }
}

} // namespace

void checkShown(const Outline &outline, std::span<const std::string> shown) {
  if (!shown.empty() && outline.empty())
    throw Error("--show takes the names of a .cone model, and this is not one");
  for (const std::string &name : shown) {
    Suggestion suggestion(name);
    bool isKnown = false;
    for (const auto *list : {&outline.variables, &outline.expressions, &outline.constraints})
      for (const Declaration &declaration : *list) {
        isKnown = isKnown || statementOf(declaration.name) == name;
        suggestion.consider(statementOf(declaration.name));
      }
    if (!isKnown)
      throw Error(fmt::format("--show: {} has no variable, named expression or constraint '{}'{}",
                              outline.file, name, suggestion.phrase()));
  }
}

void printSolution(const Problem &problem, const Outline &outline, const Solution &solution,
                   const CheckReport &report, std::span<const std::string> shown) {
  fmt::print("status     {}\n", toString(solution.status));
  if (solution.objective)
    fmt::print("objective  {:.10g}\n", *solution.objective);
  // Beside a proof, the bound only repeats the objective.
  if (const std::optional<double> bound = report.bound(); bound && !report.proves()) {
    fmt::print("bound      {:.10g}\n", *bound);
    if (const std::optional<double> gap = relativeGap(solution.objective, bound))
      fmt::print("gap        {:.3g}%\n", 100 * *gap);
  }
  fmt::print("evidence   {}\n", toString(report.evidence()));
  if (problem.hasCones() && solution.status == Status::Optimal && !hasDuals(problem, solution))
    fmt::print(
        "no dual solution: none lies along the certificates of the faces, and none need exist\n");
  if (problem.hasCones() && solution.status == Status::Infeasible && solution.rows.ray.empty())
    fmt::print("no Farkas ray: the proof takes a chain of faces, and no single ray need exist\n");
  if (!outline.empty())
    printNamed(problem, outline, solution, shown);
  else if (!solution.columns.ray.empty())
    printNonzeros(improvingTitle, problem.columnNames, solution.columns.ray);
  else if (!solution.rows.ray.empty())
    printNonzeros(farkasTitle, problem.rowNames, solution.rows.ray);
  else
    printNonzeros("nonzero variables", problem.columnNames, solution.columns.value);
}

} // namespace conepass::detail::cli
