#include "conepass/passes/linear/duplicate_columns.hpp"

namespace conepass::detail {
namespace {

using Group = ParallelFinder<Col>::Group;

double price(const WorkingProblem &problem, Entry<Col> member) {
  return problem.cost(member.id) / member.value;
}

void mergeEqualPrices(Rewriter &rewriter, const Group &group) {
  Entry<Col> kept = group.front();
  for (Entry<Col> next : std::span(group).subspan(1)) {
    const bool equal = tolerance::cancellingSum(price(rewriter, kept), -price(rewriter, next)) == 0;
    // The smallest stays, so that an error in its bounds is no larger in the rows.
    Entry<Col> small = kept;
    Entry<Col> large = next;
    if (std::abs(large.value) < std::abs(small.value))
      std::swap(small, large);
    kept = equal && rewriter.mergeColumns(small.id, large.id, large.value / small.value) ? small
                                                                                         : next;
  }
}

/// The first member that is unlimited towards `side` can stand in for all after it.
void fixDominated(Rewriter &rewriter, const Group &group, Side side) {
  std::optional<Entry<Col>> unlimited;
  for (const Entry<Col> member : group) {
    const auto [col, ratio] = member;
    if (rewriter.isRemoved(col))
      continue;
    if (!unlimited) {
      if (rewriter.isContinuous(col) && !rewriter.bounds(col).isFinite(side * ratio))
        unlimited = member;
      continue;
    }
    const Side needless = opposite(side) * ratio;
    if (rewriter.bounds(col).isFinite(needless)) {
      rewriter.because([&] {
        return Phrase("it is {} times {}, which does the same at no more cost and without limit",
                      member.value / unlimited->value, unlimited->id);
      });
      rewriter.fixColumn(col, rewriter.bounds(col)[needless]);
    } else if (std::abs(price(rewriter, member) - price(rewriter, *unlimited)) *
                   std::min(std::abs(ratio), std::abs(unlimited->value)) >
               tolerance::verdict) {
      const std::array ray{Entry{unlimited->id, direction(side) / unlimited->value},
                           Entry{col, -direction(side) / ratio}};
      rewriter.proveUnbounded(ray);
      return;
    }
  }
}

} // namespace

void DuplicateColumns::sortByPrice(const WorkingProblem &problem, Group &group) {
  priced.clear();
  for (const Entry<Col> member : group)
    priced.push_back({price(problem, member), member});
  std::ranges::stable_sort(priced, {}, &Priced::price);
  std::ranges::transform(priced, group.begin(), &Priced::member);
}

/// Moves the quadratic members out of `group`, and keeps those whose columns of Q are in the same
/// ratio to the first one's as their columns of A. Trading among them leaves x'Qx as it is.
void DuplicateColumns::separateQuadratic(Rewriter &rewriter, Group &group) {
  const auto isQuadratic = [&](Entry<Col> member) { return rewriter.isQuadratic(member.id); };
  quadratic.clear();
  std::ranges::copy_if(group, std::back_inserter(quadratic), isQuadratic);
  std::erase_if(group, isQuadratic);
  if (quadratic.size() < 2)
    return;

  const Entry<Col> first = quadratic.front();
  firstTerms.load(rewriter, rewriter.quadraticTerms(first.id));
  rewriter.spend(std::ssize(quadratic) * std::ssize(firstTerms.entries()));
  std::erase_if(quadratic, [&](Entry<Col> member) {
    const Entries<Col> terms = rewriter.quadraticTerms(member.id);
    const double ratio = member.value / first.value;
    return terms.size() != firstTerms.entries().size() ||
           std::ranges::any_of(terms, [&](Entry<Col> term) {
             return tolerance::cancellingSum(term.value, -ratio * firstTerms[term.id]) != 0;
           });
  });
}

void DuplicateColumns::reduce(Rewriter &rewriter, Group &group) {
  if (group.size() < 2)
    return;
  sortByPrice(rewriter, group);
  mergeEqualPrices(rewriter, group);
  fixDominated(rewriter, group, Side::Upper);
  std::ranges::reverse(group);
  fixDominated(rewriter, group, Side::Lower);
}

void DuplicateColumns::run(Rewriter &rewriter) {
  finder.forEachGroup(rewriter, rewriter.changedColumns(), [&](Group &group) {
    if (rewriter.hasQuadraticTerms()) {
      separateQuadratic(rewriter, group);
      reduce(rewriter, quadratic);
    }
    reduce(rewriter, group);
  });
}

} // namespace conepass::detail
