#include "conepass/passes/symmetry/candidates.hpp"

namespace conepass::detail {
namespace {

std::vector<ConeMember> usedMembers(const WorkingProblem &problem, Cone cone) {
  std::vector<ConeMember> used = problem.block(cone).members;
  std::erase_if(used, [&](ConeMember member) {
    return problem.isOnRows(cone) ? !isUsed(problem, Row{member.index})
                                  : !isUsed(problem, Col{member.index});
  });
  return used;
}

/// The most indices that are equally far from the first one of their connected part.
Index widthOfPattern(std::span<const ConeMember> pattern, Index order) {
  std::vector<std::vector<Index>> neighbours(order);
  for (const auto [id, i, j] : pattern) {
    neighbours[i].push_back(j);
    neighbours[j].push_back(i);
  }

  std::size_t width = 0;
  std::vector<std::uint8_t> isReached(order);
  for (Index root = 0; root < order; ++root) {
    std::vector<Index> level;
    const auto reach = [&](Index i) {
      if (std::exchange(isReached[i], 1) == 0)
        level.push_back(i);
    };
    for (reach(root); !level.empty();) {
      width = std::max(width, level.size());
      for (const Index i : std::exchange(level, {}))
        std::ranges::for_each(neighbours[i], reach);
    }
  }
  return static_cast<Index>(width);
}

/// The entries that folding a large cone may leave. On cliques of order w an interior-point method
/// spends about n w^5 flops, and the search takes 20 n^3, so a narrow band is left alone.
std::optional<double> allowanceOfLargeCone(const WorkingProblem &problem, Cone cone) {
  constexpr double typicalFill = 10;
  const Index order = problem.block(cone).order;
  const std::vector<ConeMember> pattern = usedMembers(problem, cone);
  if (std::pow(widthOfPattern(pattern, order), 5) < 20 * std::pow(order, 2))
    return std::nullopt;
  return typicalFill * static_cast<double>(pattern.size());
}

} // namespace

Candidates findCandidates(const WorkingProblem &problem, CandidateLimits limits) {
  const auto isInteger = [&](ConeMember member) { return problem.isInteger(Col{member.index}); };
  Candidates found;
  for (const Cone cone : problem.cones()) {
    const ConeBlock &block = problem.block(cone);
    if (!block.isMatrix() || block.order > limits.maxOrder ||
        (!problem.isOnRows(cone) && std::ranges::any_of(block.members, isInteger)))
      continue;
    const std::optional<double> allowance =
        block.order > limits.largeOrder ? allowanceOfLargeCone(problem, cone) : infinity;
    if (!allowance)
      continue;
    found.cones.push_back(cone);
    found.numEntries += entriesInMatrix(block.order);
    found.mostEntries += std::min(*allowance, limits.keep * entriesInMatrix(block.order));
  }
  found.mostEntries = std::min(found.mostEntries, found.numEntries - 1);
  return found;
}

} // namespace conepass::detail
