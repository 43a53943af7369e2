#include "random_integer_model.hpp"

#include "conepass/ir/problem_builder.hpp"
#include "conepass/runtime/testing/random_problem.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>
#include <map>

using namespace conepass;
using namespace conepass::detail;

namespace {

class IntegerModelMaker {
public:
  explicit IntegerModelMaker(std::uint64_t seed) : random(seed) {}

  Problem make() && {
    for (Index j = 0; j < numBinaries; ++j)
      addInteger(0, 1);
    for (Index j = numBinaries; j < numIntegers; ++j) {
      const int lower = random.percent(70) ? 0 : random.between(-3, 2);
      addInteger(lower, lower + random.between(1, 4));
    }
    constexpr std::array motifs{&IntegerModelMaker::addPacking,  &IntegerModelMaker::addConflicts,
                                &IntegerModelMaker::addKnapsack, &IntegerModelMaker::addKnapsack,
                                &IntegerModelMaker::addCover,    &IntegerModelMaker::addEquation,
                                &IntegerModelMaker::addBigM,     &IntegerModelMaker::addEitherOr,
                                &IntegerModelMaker::addPenalty,  &IntegerModelMaker::addCounter};
    for (int count = random.between(2, 6); count > 0; --count)
      (this->*motifs[random.between(0, motifs.size() - 1)])();
    for (int count = random.between(-2, 2); count > 0; --count)
      addTwin();

    for (const auto &[terms, sides] : rows) {
      for (const auto &[j, value] : terms)
        builder.addTerm(j, value);
      builder.addRow(fmt::format("r{}", builder.problem().numRows()), sides.lower, sides.upper);
    }
    if (random.percent(30)) {
      builder.problem().sense = Sense::Maximize;
      for (double &cost : builder.problem().cost)
        cost = -cost;
    }
    return std::move(builder).finish();
  }

private:
  using Terms = std::map<Index, double>;

  Index addColumn(double lower, double upper, double cost, bool isInteger) {
    return builder.addColumn(fmt::format("x{}", builder.problem().numColumns()), lower, upper, cost,
                             isInteger);
  }
  Index addInteger(int lower, int upper) {
    const Index j = addColumn(lower, upper, random.between(-6, 6), true);
    planted[j] = random.between(lower, upper);
    return j;
  }
  Index anyBinary() { return random.between(0, numBinaries - 1); }

  /// A few of the first `among` columns.
  Terms someTerms(Index among, int least, int most) {
    Terms terms;
    for (int count = random.between(2, 4); count > 0; --count)
      if (const int value = random.between(least, most); value != 0)
        terms[random.between(0, among - 1)] = value;
    return terms;
  }
  double atPlanted(const Terms &terms) {
    double sum = 0;
    for (const auto &[j, value] : terms)
      sum += value * planted[j];
    return sum;
  }
  void addRow(Terms terms, double lower, double upper) {
    if (random.percent(25)) {
      for (auto &term : terms)
        term.second = -term.second;
      lower = -std::exchange(upper, -lower);
    }
    rows.emplace_back(std::move(terms), Interval{lower, upper});
  }

  void addPacking() { addRow(someTerms(numBinaries, 1, 1), random.percent(40) ? 1 : -infinity, 1); }
  void addConflicts() {
    for (int count = random.between(2, 6); count > 0; --count) {
      const Index a = random.between(0, 3);
      const Index b = (a + random.between(1, 3)) % 4;
      const double other = random.percent(80) ? 1 : -1;
      addRow({{a, 1}, {b, other}}, -infinity, other > 0 ? 1 : 0);
    }
  }
  void addKnapsack() {
    Terms terms = someTerms(numIntegers, -3, 9);
    const double unit = std::array{1.0, 1.0, 2.0, 0.25, 300.0}[random.between(0, 4)];
    const double side = unit * (atPlanted(terms) + random.between(-1, 10) / 2.0);
    for (auto &term : terms)
      term.second *= unit;
    addRow(terms, random.percent(15) ? side - 5 * unit : -infinity, side);
  }
  void addCover() { addRow(someTerms(numIntegers, 1, 3), random.between(1, 3), infinity); }
  void addEquation() {
    const Terms terms = someTerms(numIntegers, -2, 2);
    const double side = atPlanted(terms) + (random.percent(10) ? 1 : 0);
    addRow(terms, side, side);
  }
  double bigM() { return std::array{5.0, 20.0, 1e3, 1e6}[random.between(0, 3)]; }
  void addBigM() {
    const Index flow = addColumn(0, random.between(1, 12), random.between(-4, 2), false);
    addRow({{flow, 1}, {anyBinary(), -bigM()}}, -infinity, 0);
    Terms shared = someTerms(numIntegers, -2, 3);
    const double side = atPlanted(shared) + random.between(0, 9) / 2.0;
    shared[flow] = random.between(1, 2);
    if (random.percent(50))
      addRow(shared, -infinity, side);
  }
  void addEitherOr() {
    const Index choice = anyBinary();
    const double m = bigM();
    for (const double direction : {1, -1}) {
      Terms terms = someTerms(numIntegers, -2, 2);
      const double side = atPlanted(terms) + random.between(-1, 1);
      terms[choice] = direction * m;
      addRow(terms, -infinity, side + (direction > 0 ? m : 0));
    }
  }
  void addPenalty() {
    Terms terms = someTerms(numIntegers, 1, 5);
    const double side = atPlanted(terms) + random.between(-2, 3);
    terms[addColumn(0, infinity, random.percent(50) ? 1e6 : 3, false)] = 1;
    addRow(terms, side, random.percent(30) ? side : infinity);
  }
  /// A continuous column that an equation makes whole.
  void addCounter() {
    Terms terms = someTerms(numIntegers, -2, 3);
    const double value = atPlanted(terms);
    terms[addColumn(value - 1.5, value + 2.5, random.between(-2, 2), false)] = -1;
    addRow(terms, 0, 0);
  }
  void addTwin() {
    const Index first = random.between(0, numIntegers - 1);
    const Index twin = addInteger(0, random.between(1, 2));
    const double factor = random.percent(80) ? 1 : -1;
    for (auto &[terms, sides] : rows)
      if (terms.contains(first))
        terms[twin] = factor * terms[first];
  }

  Random random;
  const Index numBinaries = random.between(4, 6);
  const Index numIntegers = numBinaries + random.between(0, 2);
  ProblemBuilder builder;
  std::map<Index, double> planted;
  std::vector<std::pair<Terms, Interval>> rows;
};

/// With these integers and the best of each continuous column. Those are zero in `x`.
std::optional<double> bestCompletion(const Problem &problem, std::vector<double> x) {
  const std::vector<double> rest = problem.multiply(x);
  for (const Index j : problem.columns()) {
    if (problem.integer[j] != 0)
      continue;
    Interval room = problem.columnBounds(j);
    for (const auto [i, value] : problem.matrix[j])
      room = intersect(
          room, Interval{problem.rowLower[i] - rest[i], problem.rowUpper[i] - rest[i]} / value);
    if (room.lower > room.upper)
      return std::nullopt;
    x[j] = sign(problem.sense) * problem.cost[j] >= 0 ? room.lower : room.upper;
  }
  const std::vector<double> values = problem.multiply(x);
  const bool isFeasible = std::ranges::all_of(
      problem.rows(), [&](Index i) { return problem.rowBounds(i).clamp(values[i]) == values[i]; });
  return isFeasible ? std::optional(problem.objectiveAt(x)) : std::nullopt;
}

/// Counts through the integer points, like an odometer.
bool advance(const Problem &problem, std::vector<double> &x) {
  for (const Index j : problem.columns())
    if (problem.integer[j] != 0) {
      if (++x[j] <= problem.columnUpper[j])
        return true;
      x[j] = problem.columnLower[j];
    }
  return false;
}

} // namespace

Problem randomIntegerModel(std::uint64_t seed) { return IntegerModelMaker(seed).make(); }

std::optional<double> optimumByBruteForce(const Problem &problem) {
  std::vector<double> x(problem.numColumns());
  for (const Index j : problem.columns())
    x[j] = problem.integer[j] != 0 ? problem.columnLower[j] : 0;
  std::optional<double> best;
  for (bool hasMore = true; hasMore; hasMore = advance(problem, x))
    if (const std::optional<double> value = bestCompletion(problem, x);
        value && (!best || sign(problem.sense) * (*value - *best) < 0))
      best = value;
  return best;
}
