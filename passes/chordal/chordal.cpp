#include "conepass/passes/chordal/chordal.hpp"

#include "conepass/ir/rewrite/clique_operations.hpp"
#include "conepass/passes/chordal/solve_cost.hpp"

namespace conepass::detail {
namespace {

/// A smaller block costs little under any method, and its links could only cost accuracy.
constexpr Index leastUsefulOrder = 16;

struct Decomposition {
  Cone cone;
  CliqueTree tree;
};

struct Plan {
  SolveCost cost;
  std::vector<Decomposition> decompositions;
};

std::vector<BlockMethod> methodsCalled(const std::string &name) {
  if (name == "interior")
    return {BlockMethod::Dense, BlockMethod::Sparse};
  if (name == "dense")
    return {BlockMethod::Dense};
  if (name == "sparse")
    return {BlockMethod::Sparse};
  if (name == "first-order")
    return {BlockMethod::FirstOrder};
  throw Error("chordal: 'method' is interior, dense, sparse or first-order, not '" + name + "'");
}

/// Whether a column that does nothing else lets this row take any value.
bool isOpenRow(const WorkingProblem &problem, Row row) {
  return std::ranges::any_of(problem.entries(row), [&](const Entry<Col> &entry) {
    return problem.size(entry.id) == 1 && problem.isLinear(entry.id) &&
           problem.cost(entry.id) == 0 && problem.bounds(entry.id).isWhole();
  });
}

/// "X - I is semidefinite" is a dense inequality. But where X is used only on a pattern, it is a
/// sparse matrix variable in disguise.
void uncoverMatrixVariables(Rewriter &rewriter, Index leastOrder) {
  const Index numCones = rewriter.numConeIds();
  for (const Cone cone : rewriter.cones()) {
    const ConeBlock &block = rewriter.block(cone);
    if (!block.isMatrix() || block.order < leastOrder || !rewriter.isOnRows(cone))
      continue;
    const auto numOpen = std::ranges::count_if(block.members, [&](ConeMember member) {
      return member.i != member.j && isOpenRow(rewriter, Row{member.index});
    });
    if (2 * static_cast<std::size_t>(numOpen) <= packedSize(block.order - 1))
      continue;
    rewriter.because([] { return "most of its entries are free unknowns that nothing else uses"; });
    moveConeToColumns(rewriter, cone);
  }
  if (rewriter.numConeIds() > numCones)
    for (const std::string_view name : {"free-singletons", "doubleton-equations", "empty-columns"})
      rewriter.runPass(name);
}

/// The cones that have several cliques, the largest first.
std::vector<Decomposition> findCandidates(Rewriter &rewriter, Index leastOrder) {
  std::vector<Decomposition> candidates;
  for (const Cone cone : rewriter.cones()) {
    const ConeBlock &block = rewriter.block(cone);
    if (!block.isMatrix() || block.order < leastOrder)
      continue;
    std::vector<ConeMember> pattern;
    for (const ConeMember &member : block.members)
      if (member.i != member.j && !isUnusedMember(rewriter, cone, member))
        pattern.push_back(member);
    if (pattern.size() == packedSize(block.order - 1))
      continue;
    if (std::optional<CliqueTree> tree = findCliques(block.order, pattern, rewriter);
        tree && tree->size() > 1)
      candidates.push_back({cone, std::move(*tree)});
  }
  std::ranges::stable_sort(candidates, std::greater{}, [&](const Decomposition &candidate) {
    return rewriter.block(candidate.cone).order;
  });
  return candidates;
}

/// Takes each candidate that lowers the cost, or all. Without prices, no cliques are merged.
Plan makePlan(Rewriter &rewriter, std::span<const Decomposition> candidates, const SolveCost &start,
              std::optional<CliquePrices> prices, bool takesAll) {
  Plan plan{start};
  for (const auto &[cone, finest] : candidates) {
    CliqueTree tree = prices ? mergeCliques(finest, *prices) : finest;
    const SolveCost cost = plan.cost.after(cone, tree, rewriter);
    if (tree.size() > 1 && (takesAll || cost.total() < plan.cost.total())) {
      plan.cost = cost;
      plan.decompositions.push_back({cone, std::move(tree)});
    }
  }
  return plan;
}

} // namespace

void Chordal::run(Rewriter &rewriter) const {
  const std::vector<BlockMethod> methods = methodsCalled(method);
  const Index leastOrder = always ? 2 : leastUsefulOrder;
  uncoverMatrixVariables(rewriter, leastOrder);
  const std::vector<Decomposition> candidates = findCandidates(rewriter, leastOrder);
  if (candidates.empty())
    return;

  double whole = infinity;
  std::optional<Plan> best;
  for (const BlockMethod backEnd : methods) {
    const SolveCost start(rewriter, backEnd);
    whole = std::min(whole, start.total());
    for (const double growth : {1, 2, 4, 8}) {
      Plan plan = makePlan(rewriter, candidates, start,
                           merge ? std::optional(start.prices(growth)) : std::nullopt, always);
      if (!best || plan.cost.total() < best->cost.total())
        best = std::move(plan);
      if (backEnd != BlockMethod::Dense)
        break;
    }
  }
  if (best->decompositions.empty() || (!always && best->cost.total() > keep * whole))
    return;

  rewriter.remark("cost", best->cost.total() / whole);
  for (const auto &[cone, tree] : best->decompositions)
    decomposeCone(rewriter, cone, listCliques(tree));
  rewriter.runPass("trivial-cones");
}

} // namespace conepass::detail
