#include "conepass/passes/analysis/clique_table.hpp"

#include <numeric>

namespace conepass::detail {

CliqueTable::CliqueTable(Rewriter &rewriter)
    : starts(2 * std::size_t(rewriter.numColumnIds()) + 1) {
  rewriter.spend(rewriter.numNonzeros());
  for (const Row row : rewriter.rows())
    for (const Side side : bothSides)
      if (rewriter.bounds(row).isFinite(side))
        extract(rewriter, row, side);

  for (const Clique &clique : all)
    for (const Literal literal : clique.literals)
      ++starts[static_cast<std::size_t>(literal)];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  members.resize(starts.back());
  for (auto k = static_cast<Index>(all.size()); k-- > 0;)
    for (const Literal literal : all[k].literals)
      members[--starts[static_cast<std::size_t>(literal)]] = k;
}

/// Each literal uses up some of the side's slack. Those that use more than half of it are a clique.
void CliqueTable::extract(const WorkingProblem &problem, Row row, Side side) {
  const double slack = problem.maxSlack(row, side);
  if (!std::isfinite(slack))
    return;
  const double forgiven = 10 * tolerance::verdict * problem.toleranceUnit(row, side) +
                          100 * problem.roundoff(row, side) + tolerance::negligible * slack;
  Clique clique{.row = row};
  bool fitsOne = true;
  bool isExact = true;
  for (const auto [col, value] : problem.entries(row))
    if (2 * std::abs(value) > slack + forgiven && problem.isBinary(col)) {
      clique.literals.push_back(literalOf(col, side * value == Side::Upper));
      fitsOne &= std::abs(value) <= slack;
      isExact &= std::abs(value) == slack;
    }
  if (clique.literals.size() < 2)
    return;
  const bool hasAll = std::ssize(clique.literals) == problem.size(row);
  clique.isWholeRow = hasAll && fitsOne && !problem.bounds(row).isFinite(opposite(side));
  clique.isEquation = hasAll && isExact && problem.isEquation(row);
  all.push_back(std::move(clique));
}

bool CliqueTable::excludeEachOther(Literal a, Literal b, std::int64_t &work) const {
  std::span<const Index> few = cliquesOf(a);
  std::span<const Index> many = cliquesOf(b);
  if (few.size() > many.size())
    std::swap(few, many);
  return std::ranges::any_of(few, [&](Index k) {
    work += 2;
    return std::ranges::binary_search(many, k);
  });
}

} // namespace conepass::detail
