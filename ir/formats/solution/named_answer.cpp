#include "conepass/ir/formats/solution/named_answer.hpp"

#include "conepass/ir/formats/common/text.hpp"

#include <cmath>

namespace conepass::detail {
namespace {

/// Reads back `[1,oats,"a,b"]`. A string that could pass for anything else is in quotes.
std::vector<Subscript> splitSubscripts(std::string_view text) {
  std::vector<Subscript> subscripts;
  for (std::size_t at = 1; at < text.size(); ++at) {
    Subscript &subscript = subscripts.emplace_back();
    if (text[at] == '"') {
      for (++at; at + 1 < text.size() && text[at] != '"'; ++at)
        subscript.text += text[text[at] == '\\' ? ++at : at];
      ++at;
      continue;
    }
    for (; at < text.size() && text[at] != ',' && text[at] != ']'; ++at)
      subscript.text += text[at];
    subscript.isNumber = subscript.text.find_first_not_of("0123456789+-.e") == std::string::npos &&
                         std::isfinite(parseNumber(subscript.text));
  }
  return subscripts;
}

std::optional<double> known(const std::vector<double> &numbers, Index k) {
  return k < std::ssize(numbers) && std::isfinite(numbers[k]) ? std::optional(numbers[k] + 0.0)
                                                              : std::nullopt;
}

NamedEntry entryAt(const NameList &names, const SolutionPart &part, Index k) {
  return {names[k], {}, known(part.value, k), known(part.dual, k), known(part.ray, k), k};
}

void halve(std::optional<double> &multiplier) {
  if (multiplier)
    *multiplier /= 2;
}

/// Whether they agree in all subscripts but the last `count`.
bool agreeBefore(std::size_t count, const NamedEntry &a, const NamedEntry &b) {
  return a.subscripts.size() == b.subscripts.size() && count <= a.subscripts.size() &&
         std::equal(a.subscripts.begin(), a.subscripts.end() - count, b.subscripts.begin());
}

/// The length of the matrix's row that `entries` begin with.
std::size_t rowLength(std::span<const NamedEntry> entries, std::size_t sideArity) {
  std::size_t length = 1;
  while (length < entries.size() && agreeBefore(sideArity, entries[length], entries[0]))
    ++length;
  return length;
}

std::size_t widthOf(const NamedBlock &block) {
  const std::span<const NamedEntry> entries = block.entries;
  const std::size_t side = block.sideArity();
  if (entries.empty() || entries[0].subscripts.size() != 2 * side)
    return 0;
  const std::size_t width = rowLength(entries, side);
  const auto columnOf = [&](std::size_t k) { return std::span(entries[k].subscripts).last(side); };
  for (std::size_t k = 0; k < entries.size(); ++k)
    if (!agreeBefore(side, entries[k], entries[k - k % width]) ||
        !std::ranges::equal(columnOf(k), columnOf(k % width)))
      return 0;
  return entries.size() % width == 0 ? width : 0;
}

NamedEntry mirrorImage(NamedEntry entry, std::size_t sideArity) {
  const auto end = entry.subscripts.end();
  if (entry.subscripts.size() >= 2 * sideArity)
    std::rotate(end - 2 * sideArity, end - sideArity, end);
  entry.name = {};
  return entry;
}

/// Completes each matrix from its upper triangle, which is given row by row.
void mirror(NamedBlock &block, bool rayIsDual) {
  std::vector<NamedEntry> whole;
  for (std::size_t k = 0; k < block.entries.size();) {
    const std::size_t order = rowLength(std::span(block.entries).subspan(k), block.sideArity());
    const std::size_t first = whole.size();
    for (std::size_t i = 0; i < order; ++i) {
      for (std::size_t j = 0; j < i; ++j)
        whole.push_back(mirrorImage(whole[first + j * order + i], block.sideArity()));
      whole.push_back(std::move(block.entries.at(k++)));
      for (std::size_t j = i + 1; j < order; ++j) {
        NamedEntry &upper = whole.emplace_back(std::move(block.entries.at(k++)));
        halve(upper.dual);
        if (rayIsDual)
          halve(upper.ray);
      }
    }
  }
  block.entries = std::move(whole);
}

NamedBlock matrixInequality(const Problem &problem, const Declaration &declaration,
                            const SolutionPart &rows) {
  const ConeBlock &cone = problem.rowCones.at(declaration.cone);
  const auto entryOf = [&](const std::vector<std::vector<double>> &matrices, Index i, Index j) {
    return matrices.empty()
               ? std::nullopt
               : known(matrices.at(declaration.cone), static_cast<Index>(packedIndex(i, j)));
  };
  NamedBlock block{declaration.name, &declaration, {}, static_cast<std::size_t>(cone.order)};
  for (Index i = 0; i < cone.order; ++i)
    for (Index j = 0; j < cone.order; ++j) {
      NamedEntry entry{.dual = entryOf(rows.matrices, i, j),
                       .ray = entryOf(rows.rayMatrices, i, j)};
      if (const ConeMember *member = cone.find(i, j)) {
        entry = entryAt(problem.rowNames, rows, member->index);
        if (const double side = problem.rowLower[member->index]; entry.value)
          entry.value = declaration.isNegated ? side - *entry.value : *entry.value - side;
        if (i != j) {
          halve(entry.dual);
          halve(entry.ray);
        }
      } else if (!rows.value.empty()) {
        entry.value = 0;
      }
      entry.name = i <= j ? entry.name : "";
      entry.subscripts = {{std::to_string(i + 1), true}, {std::to_string(j + 1), true}};
      block.entries.push_back(std::move(entry));
    }
  return block;
}

NamedBlock blockOf(const Declaration &declaration, const NameList &names,
                   const SolutionPart &part) {
  NamedBlock block{declaration.name, &declaration};
  for (Index k = declaration.first; k < declaration.first + declaration.count; ++k) {
    NamedEntry &entry = block.entries.emplace_back(entryAt(names, part, k));
    entry.subscripts = splitSubscripts(names[k].substr(declaration.name.size()));
    if (declaration.hasAtoms)
      entry.value.reset();
  }
  return block;
}

std::vector<double> formulaValues(const Problem &problem, const Formulas &formulas,
                                  const Solution &solution) {
  if (formulas.size() == 0)
    return {};
  std::vector<double> inputs = solution.columns.value;
  inputs.insert(inputs.end(), solution.rows.dual.begin(), solution.rows.dual.end());
  inputs.resize(problem.numColumns() + problem.numRows(), std::numeric_limits<double>::quiet_NaN());
  return formulas.valuesAt(inputs);
}

} // namespace

std::vector<double> boundMultipliers(const Problem &problem, const std::vector<double> &y) {
  std::vector<double> z(problem.numColumns());
  for (Index j = 0; j < problem.numColumns(); ++j) {
    double magnitude = 0;
    for (Index k = problem.matrix.start[j]; k < problem.matrix.start[j + 1]; ++k) {
      const double term = problem.matrix.value[k] * y[problem.matrix.index[k]];
      z[j] -= term;
      magnitude += std::abs(term);
    }
    if (std::abs(z[j]) <= 1e-9 * magnitude)
      z[j] = 0;
  }
  return z;
}

NamedAnswer::NamedAnswer(const Problem &problem, const Outline &outline, const Solution &solution) {
  const bool isFarkas = !solution.rows.ray.empty();
  const SolutionPart bounds{.ray = isFarkas ? boundMultipliers(problem, solution.rows.ray)
                                            : std::vector<double>()};
  const SolutionPart &columns = isFarkas ? bounds : solution.columns;
  if (outline.empty()) {
    for (Index j = 0; j < problem.numColumns(); ++j)
      variables.push_back(
          {problem.columnNames[j], nullptr, {entryAt(problem.columnNames, columns, j)}});
    for (Index i = 0; i < problem.numRows(); ++i)
      constraints.push_back(
          {problem.rowNames[i], nullptr, {entryAt(problem.rowNames, solution.rows, i)}});
  }
  for (const Declaration &declaration : outline.variables) {
    NamedBlock &block = variables.emplace_back(blockOf(declaration, problem.columnNames, columns));
    if (declaration.isSymmetric)
      mirror(block, isFarkas);
    block.width = widthOf(block);
  }
  const bool hasPoint = !isFarkas && std::ssize(columns.value) == problem.numColumns();
  const SolutionPart formulas{hasPoint ? formulaValues(problem, outline.formulas, solution)
                                       : std::vector<double>()};
  for (const Declaration &declaration : outline.expressions) {
    NamedBlock &block =
        expressions.emplace_back(blockOf(declaration, outline.formulas.names, formulas));
    block.width = widthOf(block);
  }
  for (const Declaration &declaration : outline.constraints) {
    NamedBlock &block = constraints.emplace_back(
        declaration.cone >= 0 ? matrixInequality(problem, declaration, solution.rows)
                              : blockOf(declaration, problem.rowNames, solution.rows));
    block.width = widthOf(block);
  }
}

std::vector<bool> findHelpers(std::span<const Declaration> declarations, Index count) {
  std::vector<bool> isHelper(count, true);
  for (const Declaration &declaration : declarations)
    std::fill_n(isHelper.begin() + declaration.first, declaration.count, false);
  return isHelper;
}

std::vector<Index> declaredRows(const Problem &problem, const Outline &outline) {
  const std::vector<bool> isHelper = findHelpers(outline.constraints, problem.numRows());
  std::vector<Index> rows;
  for (const Index i : problem.rows())
    if (outline.empty() || !isHelper[i])
      rows.push_back(i);
  return rows;
}

} // namespace conepass::detail
