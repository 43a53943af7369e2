// A solution in the modeller's terms: by declaration and subscript, and without helpers.
#pragma once

#include "conepass/ir/outline.hpp"
#include "conepass/ir/solution.hpp"

#include <array>

namespace conepass::detail {

struct Subscript {
  std::string text;
  bool isNumber = false;

  bool operator==(const Subscript &) const = default;
};

struct NamedEntry {
  /// That of its row or column. The mirror image in a symmetric matrix has none.
  std::string_view name;
  std::vector<Subscript> subscripts;
  std::optional<double> value;
  std::optional<double> dual;
  std::optional<double> ray;
  /// Of its row or column, or -1.
  Index place = -1;
};

struct NamedBlock {
  std::string_view name;
  /// Null for a model without an outline, where each row and column is a block of its own.
  const Declaration *declaration = nullptr;
  std::vector<NamedEntry> entries;
  /// If it is not zero, the entries are a whole matrix with this many columns, row by row.
  std::size_t width = 0;

  /// The subscripts that name a row of a matrix. As many more name its column.
  [[nodiscard]] std::size_t sideArity() const { return declaration ? declaration->sideArity : 1; }
  [[nodiscard]] std::size_t height() const { return entries.size() / width; }
};

/// It views the names of the problem and of the outline. A symmetric matrix is whole, and its dual
/// is the dual matrix. In a Farkas ray the variables get the multipliers of their bounds.
struct NamedAnswer {
  NamedAnswer(const Problem &problem, const Outline &outline, const Solution &solution);

  /// The three lists below, each with the word for one of its blocks.
  [[nodiscard]] std::array<std::pair<std::string_view, std::span<const NamedBlock>>, 3>
  byKind() const {
    return {{{"variable", variables}, {"expression", expressions}, {"constraint", constraints}}};
  }

  std::vector<NamedBlock> variables;
  std::vector<NamedBlock> expressions;
  std::vector<NamedBlock> constraints;
};

/// For a Farkas ray y: z = -A'y, without what is only rounding.
std::vector<double> boundMultipliers(const Problem &problem, const std::vector<double> &y);

/// For each of `count` rows or columns, whether none of `declarations` covers it.
std::vector<bool> findHelpers(std::span<const Declaration> declarations, Index count);

/// The rows that are no helpers. Without an outline, that is all.
std::vector<Index> declaredRows(const Problem &problem, const Outline &outline);

} // namespace conepass::detail
