#include "conepass/ir/rewrite/safeguards.hpp"

namespace conepass::detail {
namespace {

/// How far an entry may stray above or below its row and column. So the ratio of the largest entry
/// of the matrix to the smallest grows by at most its square.
constexpr double maxEntryGrowth = 100;

/// A cost that is moved may be this many times one that it meets. The sum is right only in its
/// last digits, of which a MIP solver, with its wider tolerances, sees fewer.
constexpr double maxCostRatio = 1e4;
constexpr double maxCostRatioWithIntegers = 1e3;

/// From this ratio on, what a solver forgives an integer column shows in the other columns.
constexpr double leastBigM = 1e4;

/// What a column weighs in the objective.
double weightOf(const WorkingProblem &problem, Col col) {
  const double square = problem.isQuadratic(col) ? problem.quadraticTerm(col, col) : 0;
  return std::max(std::abs(problem.cost(col)), square);
}

} // namespace

bool Safeguards::keepsEntriesInRange(Row target, Entries<Col> source, bool isEquation,
                                     double multiple, Col pivot) {
  // One walk along the target beats a search for each term, unless the target is far longer.
  const bool scatters = source.size() > 3 && size(target) <= 8 * std::ssize(source);
  if (scatters) {
    targetEntries.growTo(numColumnIds(), 0);
    for (const auto [col, value] : entries(target))
      targetEntries[col] = value;
  }
  const Sizes inRow = firstSizes(target);
  bool staysInRange = true;
  bool isPinnedLeft = isPinned(target);
  Index numLeft = size(target);
  for (const auto [col, value] : source) {
    if (col == pivot) {
      numLeft -= static_cast<Index>(isEquation);
      continue;
    }
    const Sizes inColumn = firstSizes(col);
    const double old = scatters ? targetEntries[col] : coefficient(target, col);
    const double sum = std::abs(tolerance::cancellingSum(old, multiple * value));
    numLeft += static_cast<Index>(sum != 0) - static_cast<Index>(old != 0);
    if (sum == 0)
      continue;
    isPinnedLeft |= isPinned(col);
    staysInRange &= sum * maxEntryGrowth >= std::min(inRow.least, inColumn.least) &&
                    sum <= maxEntryGrowth * std::max(inRow.most, inColumn.most);
  }
  if (scatters)
    for (const Entry<Col> &entry : entries(target))
      targetEntries[entry.id] = 0;
  // A lone entry is a bound, in which its size no longer shows. Between two rows that are nearly
  // parallel, that bound is what a solver would overlook.
  return staysInRange || (numLeft == 1 && !isPinnedLeft);
}

/// A penalty on a slack is harmless where it stands, since the slack is zero. Spread over the row,
/// it leaves an objective whose terms cancel in all their leading digits.
bool Safeguards::keepsCostsInRange(Entries<Col> row, Entry<Col> pivot) {
  if (cost(pivot.id) == 0 || row.size() == 1)
    return true;
  const double ratio = hasIntegers() ? maxCostRatioWithIntegers : maxCostRatio;
  if (std::abs(cost(pivot.id)) > ratio * ordinaryCost())
    return false;
  const double price = cost(pivot.id) / pivot.value;
  return std::ranges::all_of(row, [&](Entry<Col> entry) {
    const double met = firstCost(entry.id);
    return entry.id == pivot.id || met == 0 || std::abs(price * entry.value) <= ratio * met;
  });
}

bool Safeguards::isBigM(Row row) {
  if (!hasIntegers())
    return false;
  knownBigM.growTo(numRowIds(), std::nullopt);
  if (!knownBigM[row]) {
    const double threshold = leastBigM * firstSizes(row).least;
    knownBigM[row] = std::ranges::any_of(entries(row), [&](Entry<Col> entry) {
      return isInteger(entry.id) && std::abs(entry.value) >= threshold;
    });
  }
  return *knownBigM[row];
}

template <RowOrCol Id>
Safeguards::Sizes Safeguards::firstSizes(Id id) {
  auto &known = std::get<IdArray<Id, Sizes>>(knownSizes);
  if (indexOf(id) >= known.size())
    known.growTo(std::same_as<Id, Row> ? numRowIds() : numColumnIds(), {});
  Sizes &sizes = known[id];
  if (sizes.most == 0) {
    sizes.least = infinity;
    for (const auto [other, value] : entries(id))
      sizes = {std::min(sizes.least, std::abs(value)), std::max(sizes.most, std::abs(value))};
  }
  return sizes;
}

/// The first weight that was not zero.
double Safeguards::firstCost(Col col) {
  if (indexOf(col) >= knownCosts.size())
    knownCosts.growTo(numColumnIds(), 0);
  if (knownCosts[col] == 0)
    knownCosts[col] = weightOf(*this, col);
  return knownCosts[col];
}

/// The lowest decile of the weights, since in an elastic model most are penalties. Some column has
/// a cost.
double Safeguards::ordinaryCost() {
  if (!knownOrdinaryCost) {
    std::vector<double> weights;
    for (const Col col : columns())
      if (const double weight = weightOf(*this, col); weight > 0)
        weights.push_back(weight);
    const auto decile = weights.begin() + std::ssize(weights) / 10;
    std::ranges::nth_element(weights, decile);
    knownOrdinaryCost = *decile;
  }
  return *knownOrdinaryCost;
}

} // namespace conepass::detail
