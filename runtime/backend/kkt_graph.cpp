#include "conepass/runtime/backend/kkt_graph.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <numeric>
#include <optional>
#include <utility>

namespace conepass::detail {
namespace {

using Pattern = Eigen::SparseMatrix<float>;

/// A node for each column and row. One more links the members of each vector cone. A matrix block
/// is a single node, which weighs as much as it has entries.
struct KktGraph {
  KktGraph(const Problem &problem, bool withMatrixBlocks)
      : weights(problem.numColumns() + problem.numRows(), 1) {
    std::vector<Index> nodeOf(weights.size());
    std::iota(nodeOf.begin(), nodeOf.end(), 0);
    std::vector<Eigen::Triplet<float>> edges;
    const auto link = [&](Index a, Index b) {
      edges.emplace_back(std::max(a, b), std::min(a, b), 1);
    };
    for (const auto &[cones, shift] :
         {std::pair(&problem.columnCones, 0), std::pair(&problem.rowCones, problem.numColumns())})
      for (const ConeBlock &cone : *cones) {
        if (cone.kind == ConeKind::Nonnegative || (cone.isMatrix() && !withMatrixBlocks))
          continue;
        const auto node = static_cast<Index>(weights.size());
        weights.push_back(cone.isMatrix() ? static_cast<double>(packedSize(cone.order)) : 1);
        for (const ConeMember &member : cone.members)
          if (cone.isMatrix())
            nodeOf[shift + member.index] = node;
          else
            link(shift + member.index, node);
      }
    for (const Index j : problem.columns()) {
      for (const Index i : problem.matrix[j].indices())
        link(nodeOf[j], nodeOf[problem.numColumns() + i]);
      for (const Index k : problem.quadraticTerms(j).indices())
        if (k < j)
          link(j, k);
    }
    for (Index node = 0; node < std::ssize(weights); ++node)
      link(node, node);
    lower.resize(std::ssize(weights), std::ssize(weights));
    lower.setFromTriplets(edges.begin(), edges.end());
  }

  std::vector<double> weights;
  Pattern lower;
};

/// The weight below the diagonal in each column of the factor. Row k of the factor is the union of
/// the paths from its entries up the elimination tree, which grows along the way (Liu, 1986).
/// Nothing if the factor has far more entries than memory could hold numbers for.
std::optional<std::vector<double>> columnCounts(const Pattern &upper,
                                                std::span<const double> weights) {
  std::int64_t stepsLeft = 100'000'000;
  std::vector<double> counts(weights.size());
  std::vector<Index> parent(weights.size(), -1);
  std::vector<Index> lastRow(weights.size());
  for (Index k = 0; k < std::ssize(weights); ++k) {
    lastRow[k] = k;
    for (Pattern::InnerIterator entry(upper, k); entry; ++entry)
      for (Index j = entry.index(); std::exchange(lastRow[j], k) != k; j = parent[j]) {
        parent[j] = parent[j] < 0 ? k : parent[j];
        counts[j] += weights[k];
        --stepsLeft;
      }
    if (stepsLeft < 0)
      return std::nullopt;
  }
  return counts;
}

} // namespace

Fill fillOfKkt(const Problem &problem, bool withMatrixBlocks) {
  const KktGraph graph(problem, withMatrixBlocks);
  const auto size = std::ssize(graph.weights);
  if (size == 0)
    return {};
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, Index> order;
  Eigen::AMDOrdering<Index>()(graph.lower.selfadjointView<Eigen::Lower>(), order);
  std::vector<double> weights;
  for (const Index node : order.indices())
    weights.push_back(graph.weights[node]);
  const decltype(order) places = order.inverse();
  Pattern upper(size, size);
  upper.selfadjointView<Eigen::Upper>() =
      graph.lower.selfadjointView<Eigen::Lower>().twistedBy(places);

  const std::optional<std::vector<double>> counts = columnCounts(upper, weights);
  if (!counts) {
    const double total = std::reduce(weights.begin(), weights.end());
    return {total * total / 2, total * total * total / 3};
  }
  // A node stands for as many columns as it weighs.
  Fill fill;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    const double own = weights[k];
    const double below = (*counts)[k];
    fill.nonzeros += own * (below + (own + 1) / 2);
    fill.flops += own * (below * below + below * own + own * own / 3);
  }
  return fill;
}

} // namespace conepass::detail
