#pragma once

#include "conepass/passes/analysis/id_set.hpp"
#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// If moving one column towards infinity and another towards a bound, in some proportion, neither
/// violates a row nor raises the cost, then the second can go all the way to that bound.
class PairwiseDominance {
public:
  static constexpr PassInfo info{.name = "pairwise-dominance",
                                 .summary =
                                     "Fix columns that one other column can always stand in for",
                                 .tier = Tier::Expensive,
                                 .preserves = Preserves::Optimum,
                                 .validForIntegers = true};

  void run(Rewriter &rewriter);

private:
  /// What limits moving a column one way.
  struct Move {
    /// A bit for each side of a row that it moves towards. Several share a bit.
    std::uint64_t locks = 0;
    bool unlimited = false;
    bool limited = false;
  };

  struct Search {
    Index length;
    Col col;
    Side side;
    Entry<Row> lock;
  };

  Move &moveOf(Col col, Side side) { return moves[col][indexOf(side)]; }
  void describe(Rewriter &rewriter, Col col);
  void findPartners(Rewriter &rewriter, const Search &search);
  [[nodiscard]] bool canMoveTogether(const WorkingProblem &problem, Col col, Side side, Col other,
                                     Side way) const;

  IdArray<Col, std::array<Move, 2>> moves;
  std::vector<Search> searches;
  std::vector<std::pair<Col, Side>> partners;
  Scatter<Row> column;
};

} // namespace conepass::detail
