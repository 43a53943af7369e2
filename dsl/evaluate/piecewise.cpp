#include "conepass/dsl/evaluate/piecewise.hpp"

#include <cmath>

namespace conepass::detail::dsl {
namespace {

/// Of the piece that ends at point k.
double slopeOf(const Breakpoints &graph, std::size_t k) {
  return (graph.values[k] - graph.values[k - 1]) / (graph.points[k] - graph.points[k - 1]);
}

/// 1 where the slope grows, -1 where it falls, and 0 where it changes only by rounding.
int bendAt(const Breakpoints &graph, std::size_t k) {
  const double change = slopeOf(graph, k + 1) - slopeOf(graph, k);
  return std::abs(change) <= 1e-13 * std::abs(slopeOf(graph, k)) ? 0 : change > 0 ? 1 : -1;
}

Breakpoints onlyCorners(const Breakpoints &graph) {
  Breakpoints corners;
  for (std::size_t k = 0; k < graph.points.size(); ++k) {
    if (k > 0 && !std::isfinite(slopeOf(graph, k) * graph.points[k]))
      throw Error("its slopes overflow");
    if (k == 0 || k + 1 == graph.points.size() || bendAt(graph, k) != 0) {
      corners.points.push_back(graph.points[k]);
      corners.values.push_back(graph.values[k]);
    }
  }
  return corners;
}

} // namespace

Affine PiecewiseFunctions::add(const Affine &x, Breakpoints graph) {
  if (!std::isfinite(x.constant) || !hasFiniteTerms(x.terms))
    throw Error("its arguments must be finite");
  graph = onlyCorners(graph);
  std::size_t numConvex = 0;
  for (std::size_t k = 1; k + 1 < graph.points.size(); ++k)
    numConvex += bendAt(graph, k) > 0 ? 1 : 0;
  const std::size_t numBends = graph.points.size() - 2;
  const auto [least, most] = std::ranges::minmax(graph.values);

  Function function{emitter.beginHelpers("piecewise"), x, std::move(graph),
                    numConvex > 0 ? Curvature::Convex : Curvature::Concave};
  const Index column = emitter.builder.addColumn(function.name, least, most);
  if (numBends == 0 || (0 < numConvex && numConvex < numBends)) {
    addGraph(column, function);
  } else {
    ++emitter.numAtomUses;
    bounding.emplace(column, std::move(function));
  }
  return columnValue(column);
}

void PiecewiseFunctions::require(Index column, Curvature wanted) {
  const auto found = bounding.find(column);
  if (found == bounding.end() || found->second.curvature == wanted)
    return;
  addGraph(column, found->second);
  bounding.erase(found);
}

void PiecewiseFunctions::endStatement() {
  for (auto next = bounding.lower_bound(firstWaiting); next != bounding.end(); ++next)
    addLines(next->first, next->second);
  firstWaiting = emitter.builder.problem().numColumns();
}

/// A convex function is the greatest of its lines, and a concave one the least.
void PiecewiseFunctions::addLines(Index column, const Function &function) {
  const auto &[points, values] = function.graph;
  emitter.resumeHelpers(function.name + ".line");
  for (std::size_t k = 1; k < points.size(); ++k)
    emitter.nonnegative(
        static_cast<int>(function.curvature) *
        (columnValue(column) - values[k] - slopeOf(function.graph, k) * (function.x - points[k])));
  emitter.nonnegative(function.x - points.front());
  emitter.nonnegative(points.back() - function.x);
}

/// The incremental form: each piece is filled by a share d from 0 to 1, and d[k+1] <= z[k] <= d[k]
/// for a binary z[k]. Those rows are totally unimodular, so the relaxation is the convex hull.
void PiecewiseFunctions::addGraph(Index column, const Function &function) {
  const auto &[points, values] = function.graph;
  emitter.resumeHelpers(function.name + ".piece");
  Affine across = function.x - points[0];
  Affine up = columnValue(column) - values[0];
  Affine before;
  for (std::size_t k = 1; k < points.size(); ++k) {
    const Affine share = emitter.variable({0, 1});
    across.add(share, points[k - 1] - points[k]);
    up.add(share, values[k - 1] - values[k]);
    if (k > 1) {
      const Affine isReached = emitter.binary();
      emitter.nonnegative(before - isReached);
      emitter.nonnegative(isReached - share);
    }
    before = share;
  }
  emitter.zero(std::move(across));
  emitter.zero(std::move(up));
}

} // namespace conepass::detail::dsl
