#include "conepass/ir/rewrite/verdicts.hpp"

#include "conepass/ir/check/check.hpp"
#include "conepass/ir/repair/ray_repair.hpp"
#include "conepass/ir/undo/reduction.hpp"

#include <map>

namespace conepass::detail {
namespace {

/// A proof by propagation lists a row once for each of its uses.
std::vector<Entry<Row>> mergeRepeats(Entries<Row> multipliers) {
  std::vector<Entry<Row>> merged;
  std::map<Index, std::size_t> places;
  for (const auto [row, multiplier] : multipliers)
    if (const auto [place, isNew] = places.try_emplace(indexOf(row), merged.size()); isNew)
      merged.emplace_back(row, multiplier);
    else
      merged[place->second].value += multiplier;
  return merged;
}

/// Whether the sum of the rows can be met within the bounds, if fractions are allowed.
bool holdsForFractions(const WorkingProblem &problem, Entries<Row> multipliers) {
  std::map<Index, double> sum;
  double slack = 0;
  for (const auto [row, multiplier] : multipliers) {
    if (multiplier == 0)
      continue;
    slack -= multiplier * problem.bounds(row)[pressedSide(multiplier)];
    for (const auto [col, value] : problem.entries(row))
      sum[indexOf(col)] += multiplier * value;
  }
  for (const auto &[j, value] : sum)
    if (std::abs(value) > tolerance::negligible)
      slack += value * problem.bounds(Col{j})[pressedSide(-value)];
  return slack >= 0;
}

/// Whether, in the sum of the rows, each column has cancelled or meets a bound.
bool holdsEveryColumn(const WorkingProblem &problem, Entries<Row> multipliers) {
  constexpr double leftover = 1e-9;
  std::map<Index, std::pair<double, double>> sumAndTerms;
  for (const auto [row, multiplier] : multipliers)
    for (const auto [col, value] : problem.entries(row)) {
      auto &[sum, terms] = sumAndTerms[indexOf(col)];
      sum += multiplier * value;
      terms += std::abs(multiplier * value);
    }
  return std::ranges::all_of(sumAndTerms, [&](const auto &entry) {
    const Col col{entry.first};
    const auto [sum, terms] = entry.second;
    return std::abs(sum) <= leftover * terms || problem.isPinned(col) ||
           problem.bounds(col).isFinite(pressedSide(-sum));
  });
}

Phrase describeRounding(Entries<Row> rows) {
  constexpr std::size_t maxNamed = 6;
  Phrase list("{}", rows[0].id);
  for (std::size_t k = 1; k < std::min(rows.size(), maxNamed); ++k)
    list = Phrase("{} and {}", list, rows[k].id);
  if (rows.size() > maxNamed)
    list = Phrase("{} and {} more", list, rows.size() - maxNamed);
  return Phrase("no whole numbers meet {}: the implied bounds, once rounded, leave no point", list);
}

Phrase describeContradiction(const WorkingProblem &problem, Entries<Row> uses) {
  if (uses.empty())
    return Phrase("that leaves no feasible point");
  std::vector<Entry<Row>> merged = mergeRepeats(uses);
  if (problem.hasIntegers() && problem.numConeIds() == 0 && holdsForFractions(problem, merged))
    return describeRounding(merged);
  std::erase_if(merged, [](const Entry<Row> &term) { return term.value == 0; });
  const Entries<Row> multipliers = merged.empty() ? uses : Entries<Row>(merged);
  if (const Row row = multipliers[0].id; multipliers.size() == 1)
    return Phrase("{} must lie in {}, but within the bounds {} lies in {}", row,
                  problem.bounds(row), problem.entries(row), problem.activity(row));
  return Phrase("the rows {} add up to what no point within the bounds can meet", multipliers);
}

} // namespace

bool Verdicts::proveIfInfeasible(Row row) {
  for (const Side side : bothSides) {
    const double shortfall = -maxSlack(row, side) - roundoff(row, side);
    const double forgiven = tolerance::verdict * toleranceUnit(row, side);
    if (!(shortfall > forgiven))
      continue;
    // Large terms that cancel leave an error that the sides know nothing of.
    double terms = 0;
    for (const auto [col, value] : entries(row))
      terms += std::abs(value * bounds(col)[opposite(side) * value]);
    if (shortfall > forgiven + tolerance::cancellation * terms) {
      const Entry multiplier{row, -direction(side)};
      proveInfeasible({&multiplier, 1});
      return true;
    }
  }
  return false;
}

void Verdicts::proveInfeasible(Entries<Row> multipliers) {
  if (meter.isStopped())
    return;
  if (observer != nullptr)
    observer->beforeVerdict([&] { return Event(describeContradiction(*this, multipliers)); });
  Postsolve state(idCounts(), Postsolve::Kind::Ray);
  for (const auto [row, multiplier] : multipliers)
    state.moveDual(row, entries(row), multiplier);
  conclude({.status = Status::Infeasible, .rows = undoFarkasRay(original, log, state)},
           (hasIntegers() || restrictedFace) && holdsEveryColumn(*this, multipliers));
}

void Verdicts::proveUnbounded(Entries<Col> ray) {
  if (meter.isStopped())
    return;
  Postsolve state(idCounts(), Postsolve::Kind::Ray);
  for (const auto [col, step] : ray) {
    state[col].value += step;
    for (const auto [row, value] : entries(col))
      state[row].value += value * step;
  }
  conclude(
      {.status = Status::InfeasibleOrUnbounded, .columns = undoImprovingRay(original, log, state)});
}

void Verdicts::conclude(Solution answer, bool standsWithoutRay) {
  // A longer repair could hide a wrong inverse.
  constexpr double roundingRepair = 1e-6;
  meter.stop();
  if (hasCrossedBounds(original) || repairRay(original, answer, roundingRepair)) {
    verdict = std::move(answer);
  } else if (standsWithoutRay) {
    // The proof rests on rounding or on a chain of faces, which no single ray can show.
    verdict = Solution{.status = Status::Infeasible};
  } else {
    verdictRejected = true;
  }
}

} // namespace conepass::detail
