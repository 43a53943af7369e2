#include "conepass/passes/integer/merge_cliques.hpp"

#include "conepass/passes/analysis/clique_table.hpp"

namespace conepass::detail {
namespace {

class CliqueMerger {
public:
  explicit CliqueMerger(Rewriter &rewriter)
      : rewriter(rewriter), table(rewriter), stamps(table.numLiterals(), -1),
        hits(table.cliques().size()), isSettled(table.cliques().size()) {}

  void run() {
    const std::vector<CliqueTable::Clique> &cliques = table.cliques();
    std::vector<Index> order;
    for (Index k = 0; k < std::ssize(cliques); ++k)
      if (cliques[k].isWholeRow || cliques[k].isEquation)
        order.push_back(k);
    std::ranges::stable_sort(order, {}, [&](Index k) {
      return std::pair(!cliques[k].isEquation, -std::ssize(cliques[k].literals));
    });
    for (const Index k : order)
      if (!rewriter.isRemoved(cliques[k].row) && rewriter.spend(std::exchange(work, 1)))
        merge(k);
  }

private:
  /// The literals that exclude all of a clique's.
  std::vector<Literal> commonNeighbours(Index place) {
    const std::vector<Literal> &own = table.cliques()[place].literals;
    for (const Literal literal : own)
      for (const bool value : {false, true})
        stampOf(literalOf(columnOf(literal), value)) = place;
    const Literal rarest = std::ranges::min(own, {}, [&](Literal literal) { return reachOf(literal); });
    std::vector<Literal> neighbours;
    for (const Index k : table.cliquesOf(rarest))
      for (const Literal literal : table.cliques()[k].literals)
        if (++work; std::exchange(stampOf(literal), place) != place)
          neighbours.push_back(literal);
    for (const Literal literal : own)
      if (literal != rarest)
        keepNeighboursOf(literal, neighbours);
    return neighbours;
  }

  Index &stampOf(Literal literal) { return stamps[static_cast<std::size_t>(literal)]; }
  [[nodiscard]] std::size_t reachOf(Literal literal) const { return table.cliquesOf(literal).size(); }

  void keepNeighboursOf(Literal literal, std::vector<Literal> &candidates) {
    std::erase_if(candidates, [&](Literal other) {
      return columnOf(other) == columnOf(literal) || !table.excludeEachOther(literal, other, work);
    });
  }

  /// The other rows that say no more than that these literals exclude each other.
  std::vector<Index> containedIn(std::span<const Literal> literals, Index place) {
    std::vector<Index> contained;
    for (const Literal literal : literals)
      for (const Index k : table.cliquesOf(literal))
        if (const CliqueTable::Clique &clique = table.cliques()[k];
            ++hits[k] == clique.literals.size() && k != place && clique.isWholeRow &&
            !isSettled[k] && !rewriter.isRemoved(clique.row))
          contained.push_back(k);
    for (const Literal literal : literals) {
      work += 2 * std::ssize(table.cliquesOf(literal));
      for (const Index k : table.cliquesOf(literal))
        hits[k] = 0;
    }
    return contained;
  }

  void merge(Index place) {
    const CliqueTable::Clique &clique = table.cliques()[place];
    std::vector<Literal> candidates = commonNeighbours(place);
    std::vector<Literal> literals = clique.literals;
    if (clique.isEquation)
      for (const Literal literal : std::exchange(candidates, {})) {
        rewriter.because([&] { return Phrase("it would exclude every column of {}", clique.row); });
        rewriter.narrowBounds(columnOf(literal), Interval::point(valueOf(literal) ? 0 : 1));
      }
    std::ranges::stable_sort(candidates, {}, [&](Literal literal) { return reachOf(literal); });
    while (!candidates.empty()) {
      literals.push_back(candidates.back());
      keepNeighboursOf(literals.back(), candidates);
    }

    const std::vector<Index> contained = containedIn(literals, place);
    std::size_t saved = 0;
    for (const Index k : contained)
      saved += 1 + table.cliques()[k].literals.size();
    const std::size_t added = literals.size() - clique.literals.size();
    if (contained.empty() || added > saved)
      return;
    isSettled[place] = added > 0;
    if (added > 0)
      restate(clique.row, literals);
    for (const Index k : contained) {
      rewriter.because([&] { return Phrase("{} excludes all that it does", clique.row); });
      rewriter.dropRow(table.cliques()[k].row);
    }
  }

  void restate(Row row, std::span<const Literal> literals) {
    std::vector<Entry<Col>> entries;
    double side = 1;
    for (const Literal literal : literals) {
      entries.emplace_back(columnOf(literal), valueOf(literal) ? 1 : -1);
      side -= valueOf(literal) ? 0 : 1;
    }
    rewriter.because([] { return "other rows say that any two of these exclude each other"; });
    rewriter.changeRow(row, entries, {-infinity, side});
  }

  Rewriter &rewriter;
  const CliqueTable table;
  std::vector<Index> stamps;
  std::vector<std::size_t> hits;
  /// Its row says more by now than the table knows, and so must stay.
  std::vector<bool> isSettled;
  std::int64_t work = 0;
};

} // namespace

void MergeCliques::run(Rewriter &rewriter) { CliqueMerger(rewriter).run(); }

} // namespace conepass::detail
