#include "conepass/ir/check/magnitudes.hpp"

#include <utility>

namespace conepass::detail {
namespace {

/// What the neighbours of `v` that have a magnitude suggest for it.
void collectSuggestions(const Variables &variables, ConeSide side, Index v,
                        std::span<const double> magnitudes, std::vector<double> &suggestions) {
  suggestions.clear();
  const bool isGiven = variables.isGiven(v, side);
  variables.forEachEntry(v, [&](Index w, double a) {
    // An integer is exact, so its coefficient says nothing about the noise in a row.
    if (magnitudes[w] > 0 && !variables.isInteger(w))
      suggestions.push_back(isGiven ? magnitudes[w] / std::abs(a) : magnitudes[w] * std::abs(a));
  });
}

/// A breadth-first search. Its order depends on the pattern alone, and so not on the scaling.
class Spreader {
public:
  Spreader(const Variables &variables, ConeSide side, const SpreadRules &rules)
      : variables(variables), side(side), rules(rules), magnitudes(variables.count),
        isQueued(variables.count), isWaiting(variables.cones().size()) {}

  /// With `mayGuess`, a cone passes a magnitude on even where it fixes no ratio.
  void spread(const Anchors &anchors, bool mayGuess) {
    for (Index v = 0; v < variables.count; ++v)
      if (magnitudes[v] == 0 && anchors[v] > 0)
        assign(v, anchors[v]);
    for (followEntries(); followCones(false) || (mayGuess && guessInCones());)
      followEntries();
  }

  std::vector<double> finish() && { return std::move(magnitudes); }

private:
  void assign(Index v, double magnitude) {
    if (magnitudes[v] > 0 || !(magnitude > 0))
      return;
    magnitudes[v] = rules.least.empty() ? magnitude : std::max(rules.least[v], magnitude);
    isQueued[v] = 1;
    frontier.push_back(v);
    if (const Index cone = variables.coneOf(v); cone >= 0 && !isWaiting[cone]) {
      isWaiting[cone] = true;
      waiting.push_back(cone);
    }
  }

  void followEntries() {
    std::vector<std::pair<Index, double>> layer;
    while (!frontier.empty()) {
      layer.clear();
      for (const Index v : std::exchange(frontier, {}))
        if (!variables.isInteger(v))
          variables.forEachEntry(v, [&](Index w, double) {
            if (std::exchange(isQueued[w], 1) == 0)
              layer.emplace_back(w, 0);
          });
      for (auto &[w, magnitude] : layer) {
        collectSuggestions(variables, side, w, magnitudes, suggestions);
        magnitude = quantile(suggestions, variables.isGiven(w, side) ? rules.share : upperMedian);
      }
      for (const auto &[w, magnitude] : layer)
        assign(w, magnitude);
    }
  }

  bool followCones(bool mayGuess) {
    for (const Index k : std::exchange(waiting, {})) {
      const PlacedCone &cone = variables.cones()[k];
      const std::optional<double> p = traitsOf(cone.block->kind).headExponent(*cone.block);
      if (!p)
        fill(cone, 0, typicalIn(cone, 0));
      else if (!balanceHeads(cone, *p, mayGuess))
        undecided.push_back(k);
      isWaiting[k] = false;
    }
    return !frontier.empty();
  }

  bool guessInCones() {
    waiting = std::exchange(undecided, {});
    for (const Index k : waiting)
      isWaiting[k] = true;
    return followCones(true);
  }

  /// Over the members from `first` on that have a magnitude; zero if none has.
  double typicalIn(const PlacedCone &cone, std::size_t first) {
    suggestions.clear();
    for (const ConeMember &member : std::span(cone.block->members).subspan(first))
      if (magnitudes[cone.shift + member.index] > 0)
        suggestions.push_back(magnitudes[cone.shift + member.index]);
    return quantile(suggestions, upperMedian);
  }

  void fill(const PlacedCone &cone, std::size_t first, double magnitude) {
    for (const ConeMember &member : std::span(cone.block->members).subspan(first))
      assign(cone.shift + member.index, magnitude);
  }

  /// In u^p v^(1 - p) >= |tail|, two of the three magnitudes give the third.
  bool balanceHeads(const PlacedCone &cone, double p, bool mayGuess) {
    const Index u = cone.shift + cone.block->members[0].index;
    const Index v = cone.shift + cone.block->members[1].index;
    double tail = typicalIn(cone, 2);
    if (tail == 0 && magnitudes[u] > 0 && magnitudes[v] > 0)
      tail = std::pow(magnitudes[u], p) * std::pow(magnitudes[v], 1 - p);
    if (tail == 0 && !mayGuess)
      return false;
    if (tail == 0)
      tail = std::max(magnitudes[u], magnitudes[v]);
    if (magnitudes[u] > 0)
      assign(v, tail * std::pow(tail / magnitudes[u], p / (1 - p)));
    else if (magnitudes[v] > 0)
      assign(u, tail * std::pow(tail / magnitudes[v], (1 - p) / p));
    fill(cone, 0, tail);
    return true;
  }

  const Variables &variables;
  const ConeSide side;
  const SpreadRules &rules;
  std::vector<double> magnitudes;
  std::vector<std::uint8_t> isQueued;
  std::vector<Index> frontier;
  /// Cones in which a member has just got its magnitude, and those where that was not enough.
  std::vector<bool> isWaiting;
  std::vector<Index> waiting;
  std::vector<Index> undecided;
  std::vector<double> suggestions;
};

} // namespace

double quantile(std::vector<double> &values, double share) {
  if (values.size() <= 1)
    return values.empty() ? 0 : values[0];
  if (values.size() == 2)
    return share < upperMedian ? std::min(values[0], values[1]) : std::max(values[0], values[1]);
  const auto chosen =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
  std::ranges::nth_element(values, chosen);
  return *chosen;
}

std::vector<double> spreadMagnitudes(const Variables &variables, ConeSide side,
                                     std::span<const Anchors> tiers, const SpreadRules &rules) {
  Spreader spreader(variables, side, rules);
  for (const Anchors &anchors : tiers)
    spreader.spread(anchors, &anchors != tiers.data() || tiers.size() == 1);
  return std::move(spreader).finish();
}

double suggestedMagnitude(const Variables &variables, ConeSide side, Index v,
                          std::span<const double> magnitudes, std::vector<double> &scratch) {
  collectSuggestions(variables, side, v, magnitudes, scratch);
  return quantile(scratch, upperMedian);
}

} // namespace conepass::detail
