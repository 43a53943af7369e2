#include "conepass/passes/integer/integer_stuffing.hpp"

#include <ranges>

namespace conepass::detail {
namespace {

/// How many steps the rows let `col`, and its equals, take towards `side` from their other ends.
double roomFor(const WorkingProblem &problem, Col col, Side side) {
  double room = infinity;
  for (const auto [row, value] : problem.entries(col))
    if (problem.bounds(row).isFinite(side * value)) {
      const double slack =
          problem.maxSlack(row, side * value) + problem.roundoff(row, side * value);
      room = std::min(room, slack / std::abs(value));
    }
  constexpr double doubt = 0.01;
  return std::floor(room + doubt);
}

/// The members come in the order in which they are best moved towards `side`.
void stuffTowards(Rewriter &rewriter, auto &&members, Side side) {
  std::optional<double> room;
  for (const auto [col, ratio] : members) {
    if (rewriter.isRemoved(col))
      continue;
    if (!room) {
      rewriter.spend(rewriter.size(col));
      room = roomFor(rewriter, col, side * ratio);
      if (!(*room > 0))
        return;
    }
    const Interval bounds = rewriter.bounds(col);
    if (*room > 0) {
      room = bounds.isBounded()              ? *room - (bounds.upper - bounds.lower)
             : bounds.isFinite(side * ratio) ? *room
                                             : 0;
    } else if (const Side empty = opposite(side) * ratio; bounds.isFinite(empty)) {
      rewriter.because(
          [] { return "equal columns that cost no more can take all that the rows allow"; });
      rewriter.fixColumn(col, bounds[empty]);
    }
  }
}

} // namespace

void IntegerStuffing::run(Rewriter &rewriter) {
  finder.forEachGroup(rewriter, rewriter.changedColumns(), [&](ParallelFinder<Col>::Group &group) {
    std::erase_if(group, [&](Entry<Col> member) {
      return !rewriter.isInteger(member.id) || rewriter.isPinned(member.id);
    });
    const auto sizeOf = [](Entry<Col> member) { return std::abs(member.value); };
    std::ranges::stable_sort(group, {}, [&](Entry<Col> member) {
      return std::pair(sizeOf(member), rewriter.cost(member.id) / member.value);
    });
    for (auto first = group.begin(); first != group.end();) {
      const std::span equals(
          first, std::ranges::upper_bound(first, group.end(), sizeOf(*first), {}, sizeOf));
      if (equals.size() > 1) {
        stuffTowards(rewriter, equals, Side::Upper);
        stuffTowards(rewriter, std::views::reverse(equals), Side::Lower);
      }
      first += std::ssize(equals);
    }
  });
}

} // namespace conepass::detail
