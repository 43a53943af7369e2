// The back ends by themselves, without the driver.
#include "conepass/ir/problem_builder.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include "support/catch.hpp"

#include <random>

using namespace conepass;
using namespace conepass::detail;

namespace {

/// The least violation of equations that hold at a degenerate point of the size 1e11.
Problem farElasticProblem(unsigned seed) {
  constexpr Index numRows = 120;
  std::mt19937 engine(seed);
  const auto uniform = [&] { return static_cast<double>(engine()) / 0x1p32; };
  ProblemBuilder builder;
  std::vector<double> point;
  for (Index j = 0; j < 2 * numRows; ++j) {
    const double lower = uniform() < 0.6 ? -1e11 * uniform() : 0;
    builder.addColumn("", lower, infinity);
    point.push_back(uniform() < 0.7 ? lower : 0);
  }
  for (Index i = 0; i < numRows; ++i) {
    double side = 0;
    for (int term = 0; term < 5; ++term) {
      const auto j = static_cast<Index>(engine() % point.size());
      const double coefficient = 4 * uniform() - 2;
      builder.addTerm(j, coefficient);
      side += coefficient * point[j];
    }
    for (const double direction : {1, -1})
      builder.addTerm(builder.addColumn("", 0, infinity, 1), direction);
    builder.addRow("", side, side);
  }
  return std::move(builder).finish();
}

} // namespace

TEST_CASE("The simplex method ends, though its tolerance is below the noise in its numbers") {
  const unsigned seed = GENERATE(range(0U, 8U));
  CAPTURE(seed);
  int numCalls = 0;
  const SolveRequest tight{.tolerance = 1e-10,
                             .shouldStop = [&] { return ++numCalls > 200'000; }};
  CHECK(solvers().front().solve(farElasticProblem(seed), tight).effort.iterations < 30'000);
}
