// The search for pairs of columns of which one can stand in for the other.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"
#include "conepass/passes/analysis/id_set.hpp"

#include <array>

namespace conepass::detail {

class DominanceSearch {
public:
  /// Among integers, both columns are integer and move by the same step. Otherwise the one that
  /// stands in is continuous, and they move in any proportion.
  explicit DominanceSearch(bool isAmongIntegers) : isAmongIntegers(isAmongIntegers) {}

  /// Starts from the columns that have changed.
  void run(Rewriter &rewriter);

private:
  /// What limits moving a column one way.
  struct Move {
    /// A bit for each side of a row that it moves towards. Several share a bit.
    std::uint64_t locks = 0;
    bool unlimited = false;
    bool limited = false;
    bool isKnown = false;
  };

  /// Moving `col` towards `side` moves `row` towards the finite `rowSide`.
  struct Search {
    Col col;
    Row row;
    Side side;
    Side rowSide;
  };

  /// For each side, the position in the column of the shortest row that locks it, or -1.
  using Plan = std::array<Index, 2>;

  Move &moveOf(Col col, Side side) { return moves[col][indexOf(side)]; }
  Plan describe(const WorkingProblem &problem, Col col);
  void findPartners(Rewriter &rewriter, const Search &search);
  [[nodiscard]] bool canMoveTogether(const WorkingProblem &problem, Col col, Side side, Col other,
                                     Side way) const;

  bool isAmongIntegers;
  IdArray<Col, std::array<Move, 2>> moves;
  Buffer<Col> changed;
  Buffer<Plan> plans;
  /// By the number of binary digits in the length of their rows.
  std::array<std::vector<Search>, 32> batches;
  std::vector<std::pair<Col, Side>> partners;
  Scatter<Row> column;
};

} // namespace conepass::detail
