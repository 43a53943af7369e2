// Sets of binary literals of which at most one holds.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"

namespace conepass::detail {

/// A binary column at one of its values: twice the column's id, plus that value.
enum class Literal : Index {};

constexpr Literal literalOf(Col col, bool value) {
  return Literal{2 * indexOf(col) + (value ? 1 : 0)};
}
constexpr Col columnOf(Literal literal) { return Col{static_cast<Index>(literal) / 2}; }
constexpr bool valueOf(Literal literal) { return static_cast<Index>(literal) % 2 != 0; }

/// The cliques that single rows show. Two literals in a clique are an implication: each, if it
/// holds, makes the other false. They stay true for as long as passes only tighten the problem.
///
/// See Atamturk, Nemhauser and Savelsbergh (2000).
class CliqueTable {
public:
  struct Clique {
    std::vector<Literal> literals;
    Row row;
    /// Whether the row says that at most one holds, and no more; or that exactly one does.
    bool isWholeRow = false;
    bool isEquation = false;
  };

  explicit CliqueTable(Rewriter &rewriter);

  [[nodiscard]] const std::vector<Clique> &cliques() const { return all; }
  /// The places of the cliques that hold it.
  [[nodiscard]] std::span<const Index> cliquesOf(Literal literal) const {
    const auto k = static_cast<std::size_t>(literal);
    return std::span(members).subspan(starts[k], starts[k + 1] - starts[k]);
  }
  [[nodiscard]] std::size_t numLiterals() const { return starts.size() - 1; }
  /// Adds the cliques that it reads to `work`.
  bool excludeEachOther(Literal a, Literal b, std::int64_t &work) const;

private:
  void extract(const WorkingProblem &problem, Row row, Side side);

  std::vector<Clique> all;
  std::vector<Index> starts;
  std::vector<Index> members;
};

} // namespace conepass::detail
