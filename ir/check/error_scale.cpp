#include "conepass/ir/check/error_scale.hpp"

namespace conepass::detail {

ErrorScale::ErrorScale(const Variables &variables, ConeSide side, const Sums &sums,
                       std::span<const double> constants, std::span<const Anchors> tiers)
    : magnitudes(spreadMagnitudes(variables, side, tiers)), ownScales(variables.count),
      scales(variables.count) {
  std::vector<double> scratch;
  for (Index v = 0; v < variables.count; ++v) {
    double terms = 0;
    if (!variables.isGiven(v, side))
      variables.forEachEntry(v, [&](Index w, double a) {
        if (!variables.isInteger(w))
          terms += std::abs(a) * std::min(sums.terms[w], magnitudes[w]);
      });
    scales[v] = ownScales[v] = std::max(constants[v] > 0 ? constants[v] : magnitudes[v], terms) +
                               roundingShare * sums.terms[v];
    if (scales[v] < 1) {
      const double around = suggestedMagnitude(variables, side, v, magnitudes, scratch);
      scales[v] = std::max(scales[v], std::min(std::max(around, sums.terms[v]), 1.0));
    }
  }
  // The error of a term is an error in each sum that it enters.
  for (Index v = 0; v < variables.count; ++v)
    if (variables.isGiven(v, side) && !variables.isInCone(v) && !variables.isInteger(v))
      variables.forEachEntry(v, [&](Index sum, double a) {
        ownScales[v] = std::min(ownScales[v], ownScales[sum] / std::abs(a));
        scales[v] = std::min(scales[v], scales[sum] / std::abs(a));
      });
}

ConeMiss measureMiss(const PlacedCone &cone, ConePoint point,
                     const std::function<double(Index)> &scaleOf) {
  const ConeBlock &block = *cone.block;
  std::vector<double> scales(numHeads(block), -1);
  std::vector<double> all;
  double tail = 0;
  for (const ConeMember &member : block.members) {
    const double scale = all.emplace_back(scaleOf(cone.shift + member.index));
    if (isHead(block, member))
      scales[member.i] = scale;
    else
      tail = std::hypot(tail, scale);
  }
  if (scales.size() == 1)
    scales[0] += tail;
  const double usual = std::ranges::count(scales, -1) > 0 ? quantile(all, upperMedian) : 0;
  for (Index i = 0; i < std::ssize(scales); ++i) {
    if (scales[i] < 0)
      scales[i] = usual + std::abs(point.head(i));
    // Beside a head that is exactly zero, any entry at all is then a huge violation.
    constexpr double leastScale = 1e-140;
    scales[i] = std::max(scales[i], leastScale);
  }
  return {std::move(point).violation(scales), std::move(scales)};
}

} // namespace conepass::detail
