#include "conepass/runtime/testing/random_problem.hpp"

#include "conepass/ir/problem_builder.hpp"
#include "conepass/ir/support/interval.hpp"

namespace conepass::detail {
namespace {

using Dense = std::vector<std::vector<double>>;

double smallNonzero(Random &random) {
  return (random.percent(50) ? 1 : -1) * (random.percent(60) ? 1 : random.between(2, 3));
}

Dense transposed(const Dense &matrix) {
  Dense result(matrix.front().size(), std::vector<double>(matrix.size()));
  for (std::size_t i = 0; i < matrix.size(); ++i)
    for (std::size_t j = 0; j < result.size(); ++j)
      result[j][i] = matrix[i][j];
  return result;
}

/// Adds short vectors, and combinations of one or two others.
void addVectors(Random &random, Dense &vectors) {
  const int length = static_cast<int>(vectors.front().size());
  for (int count = random.between(0, 4); count > 0; --count) {
    std::vector<double> added(length);
    for (int parents = random.between(0, 4) * 2 / 3; parents > 0; --parents) {
      const std::vector<double> &parent =
          vectors[random.between(0, static_cast<int>(vectors.size()) - 1)];
      const double multiple = smallNonzero(random);
      for (int k = 0; k < length; ++k)
        added[k] += multiple * parent[k];
    }
    for (int extra = random.between(0, 3) * 2 / 3; extra > 0; --extra)
      added[random.between(0, length - 1)] = smallNonzero(random);
    vectors.push_back(std::move(added));
  }
}

Dense randomMatrix(Random &random) {
  const int numRows = random.between(1, 7);
  Dense columns(random.between(1, 8), std::vector<double>(numRows));
  const int density = random.between(20, 70);
  for (std::vector<double> &column : columns)
    for (double &value : column)
      value = random.percent(density) ? smallNonzero(random) : 0;
  addVectors(random, columns);
  Dense rows = transposed(columns);
  addVectors(random, rows);
  columns = transposed(rows);
  if (random.percent(50))
    addVectors(random, columns);
  return transposed(columns);
}

/// Bounds that often touch `value`.
Interval boundsAround(Random &random, double value, int percentFixed, int percentFinite) {
  if (random.percent(percentFixed))
    return Interval::point(value);
  Interval bounds = Interval::whole();
  for (const Side side : bothSides)
    if (random.percent(percentFinite))
      bounds[side] = value + direction(side) * std::max(0, random.between(-2, 4));
  return bounds;
}

double allowedMultiplier(Random &random, Interval bounds) {
  const double multiplier = random.percent(40) ? 0 : smallNonzero(random);
  return bounds.isFinite(pressedSide(multiplier)) ? multiplier : 0;
}

double randomScale(Random &random, Flavour flavour, bool applies) {
  if (flavour != Flavour::Scaled && flavour != Flavour::Wild)
    return 1;
  const double scale = std::pow(flavour == Flavour::Wild ? 300.0 : 30.0, random.noise());
  return applies ? scale : 1;
}

} // namespace

int numSeeds() {
  const char *given = std::getenv("CONEPASS_SEEDS");
  return given != nullptr ? std::stoi(given) : usualNumSeeds;
}

Problem randomProblem(std::uint64_t seed, Flavour flavour, bool appliesScales) {
  Random random(seed);
  const Dense matrix = randomMatrix(random);
  const bool feasible = random.percent(85);
  const bool bounded = random.percent(85);
  const int percentEquations = random.between(0, 70);

  ProblemBuilder builder;
  Problem &problem = builder.problem();
  std::vector<double> point;
  std::vector<double> scales;
  for (std::size_t j = 0; j < matrix.front().size(); ++j) {
    const double x = point.emplace_back(random.percent(50) ? 0 : random.between(-2, 3));
    const double scale = scales.emplace_back(randomScale(random, flavour, appliesScales));
    const bool integer = flavour == Flavour::Integer && random.percent(40);
    const Interval bounds = boundsAround(random, x, 3, integer ? 100 : 65);
    const double cost = bounded ? allowedMultiplier(random, bounds) : random.between(-2, 2);
    builder.addColumn("x" + std::to_string(j), bounds.lower / scale, bounds.upper / scale, cost,
                      integer);
  }

  for (std::size_t i = 0; i < matrix.size(); ++i) {
    const double scale = randomScale(random, flavour, appliesScales);
    double value = !feasible && random.percent(40) ? random.between(-6, 6) : 0;
    for (std::size_t j = 0; j < point.size(); ++j) {
      value += matrix[i][j] * point[j];
      builder.addTerm(static_cast<Index>(j), scale * matrix[i][j] * scales[j]);
    }
    const Interval sides = boundsAround(random, value, percentEquations, 55);
    builder.addRow("r" + std::to_string(i), scale * sides.lower, scale * sides.upper);
    const double multiplier = allowedMultiplier(random, sides);
    for (std::size_t j = 0; j < point.size(); ++j)
      problem.cost[j] += multiplier * matrix[i][j];
  }

  problem.sense = random.percent(30) ? Sense::Maximize : Sense::Minimize;
  problem.offset = random.between(-3, 3);
  for (std::size_t j = 0; j < point.size(); ++j)
    problem.cost[j] *= sign(problem.sense) * scales[j];
  return std::move(builder).finish();
}

} // namespace conepass::detail
