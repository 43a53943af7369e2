// The back ends that ship, and one that is plugged in.
#include "conepass/ir/problem_builder.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/presolver.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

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

/// Counts how often one workspace is used. With its option, it gives an answer that is too short.
struct Counting {
  static constexpr BackEndInfo info{.name = "counting"};
  static double cost(const Problem & /*problem*/) { return 0; }
  static bool takesOption(const SolverOption &option) { return option.name == "forget"; }

  SolveResult solve(const Problem &problem, const SolveRequest &request) {
    SolveResult result = chooseSolver("clp", {}).solve(problem, {});
    if (!request.options.empty())
      result.solution.columns.value.pop_back();
    mostSolves = std::max(mostSolves, ++numSolves);
    return result;
  }

  int numSolves = 0;
  static inline int mostSolves = 0;
};

const char *const twoSupplies = "var x in [0, 10]\nvar y in [0, 10]\nminimize x + 2 y\n"
                                "row demand: x + y >= 4\nrow mix: x - 3 y <= 2\n";

} // namespace

TEST_CASE("The simplex method ends, though its tolerance is below the noise in its numbers") {
  const unsigned seed = GENERATE(range(0U, 8U));
  CAPTURE(seed);
  int numCalls = 0;
  const SolveRequest tight{.tolerance = 1e-10, .shouldStop = [&] { return ++numCalls > 200'000; }};
  CHECK(solvers().front().solve(farElasticProblem(seed), tight).effort.iterations < 30'000);
}

TEST_CASE("A back end of one's own is chosen by its cost, and keeps its workspace") {
  Presolver presolver(fromCir(twoSupplies), {.level = 0, .changing = {.sides = {0}}},
                      Builtin::With<Counting>::catalog());
  Counting::mostSolves = 0;
  CHECK(presolver.solve().objective.value() == Approx(4.5));
  CHECK(presolver.update({.rowLower = {6, -infinity}}));
  const CheckedSolution again = presolver.solveChecked();
  CHECK(again.bound().value() == Approx(7));
  CHECK(again.gap().value() == Approx(0).margin(1e-9));
  CHECK(Counting::mostSolves == 2);
}

TEST_CASE("An answer of the wrong size is a failure, and an unknown option an error") {
  const Presolver presolver(fromCir(twoSupplies), {.level = 0}, Builtin::With<Counting>::catalog());
  CHECK_THAT(presolver.solveChecked({.options = {{"forget", "1"}}}).cause,
             mentions("the answer of counting does not fit"));
  CHECK_THROWS_WITH(presolver.solveChecked({.solver = "counting", .options = {{"speed", "9"}}}),
                    mentions("counting has no option 'speed'"));
}
