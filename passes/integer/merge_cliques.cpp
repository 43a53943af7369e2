#include "conepass/passes/integer/merge_cliques.hpp"

#include "conepass/passes/analysis/clique_table.hpp"

namespace conepass::detail {
namespace {

class CliqueExtender {
public:
  explicit CliqueExtender(Rewriter &rewriter)
      : rewriter(rewriter), table(rewriter), states(table.numLiterals()),
        reaches(table.numLiterals()), hits(table.cliques().size()),
        isSettled(table.cliques().size()) {}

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
  struct LiteralState {
    /// The last search that met it.
    Index search = -1;
    /// The last literal that marked it as a neighbour.
    Literal last{-1};
    /// How many literals of the growing clique share a row with it that could go.
    Index gain = 0;
  };

  LiteralState &stateOf(Literal literal) { return states[static_cast<std::size_t>(literal)]; }
  [[nodiscard]] std::int64_t reachOf(Literal literal) {
    std::int64_t &reach = reaches[static_cast<std::size_t>(literal)];
    for (const Index k :
         table.cliquesOf(literal).first(reach == 0 ? table.cliquesOf(literal).size() : 0))
      reach += std::ssize(table.cliques()[k].literals);
    return reach;
  }
  [[nodiscard]] bool couldGo(Index k) const {
    const CliqueTable::Clique &clique = table.cliques()[k];
    return clique.isWholeRow && !isSettled[k] && !rewriter.isRemoved(clique.row);
  }

  /// The literals that exclude all of a clique's.
  std::vector<Literal> commonNeighbours(Index place) {
    std::vector<Literal> own = table.cliques()[place].literals;
    std::ranges::stable_sort(own, {}, [&](Literal literal) { return reachOf(literal); });
    for (const Literal literal : own)
      for (const bool value : {false, true})
        stateOf(literalOf(columnOf(literal), value)).search = place;
    std::vector<Literal> neighbours;
    for (const Index k : table.cliquesOf(own[0]))
      for (const Literal literal :
           k == place ? std::span<const Literal>() : table.cliques()[k].literals)
        if (++work; stateOf(literal).search != place) {
          stateOf(literal) = {place};
          neighbours.push_back(literal);
        }
    for (const Literal literal : own)
      keepNeighboursOf(literal, neighbours);
    return neighbours;
  }

  /// By marking the literal's neighbours, or by a search for each candidate if that is cheaper.
  void keepNeighboursOf(Literal literal, std::vector<Literal> &candidates) {
    const bool marks =
        reachOf(literal) <= 4 * std::ssize(candidates) * std::ssize(table.cliquesOf(literal));
    work += marks ? reachOf(literal) / 2 : 1;
    for (const Index k : marks ? table.cliquesOf(literal) : std::span<const Index>()) {
      const Index gain = couldGo(k) ? 1 : 0;
      for (const Literal other : table.cliques()[k].literals) {
        stateOf(other).last = literal;
        stateOf(other).gain += gain;
      }
    }
    std::erase_if(candidates, [&](Literal other) {
      return columnOf(other) == columnOf(literal) ||
             !(marks ? stateOf(other).last == literal
                     : table.excludeEachOther(literal, other, work));
    });
  }

  /// The other rows that say no more than that these literals exclude each other.
  std::vector<Index> containedIn(std::span<const Literal> literals, Index place) {
    std::vector<Index> contained;
    for (const Literal literal : literals)
      for (const Index k : table.cliquesOf(literal))
        if (++hits[k] == table.cliques()[k].literals.size() && k != place && couldGo(k))
          contained.push_back(k);
    for (const Literal literal : literals) {
      work += std::ssize(table.cliquesOf(literal));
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
    while (!candidates.empty()) {
      literals.push_back(
          std::ranges::max(candidates, {}, [&](Literal literal) { return stateOf(literal).gain; }));
      keepNeighboursOf(literals.back(), candidates);
    }

    const std::vector<Index> contained = containedIn(literals, place);
    std::size_t saved = 0;
    for (const Index k : contained)
      saved += 1 + table.cliques()[k].literals.size();
    const std::size_t added = literals.size() - clique.literals.size();
    if (contained.empty() || added > 3 * saved)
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
  std::vector<LiteralState> states;
  /// The summed sizes of a literal's cliques; zero until it is needed.
  std::vector<std::int64_t> reaches;
  std::vector<std::size_t> hits;
  /// Its row says more by now than the table knows, and so must stay.
  std::vector<bool> isSettled;
  std::int64_t work = 0;
};

} // namespace

void MergeCliques::run(Rewriter &rewriter) { CliqueExtender(rewriter).run(); }

} // namespace conepass::detail
