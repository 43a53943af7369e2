// The form and the method: estimates, duals, independent parts and races.
#include "conepass/ir/support/threads.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/driver/batches.hpp"
#include "conepass/runtime/driver/strategy.hpp"
#include "conepass/runtime/presolver_state.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/testing/random_problem.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

#include <fmt/core.h>
#include <thread>

using namespace conepass;
using namespace conepass::detail;

namespace {

Answer solveFreely(const Presolver &presolver, const SolveSettings &settings = {}) {
  return PresolverState::of(presolver).solve(settings);
}

/// The least sum of absolute misses of a plane through `points` points.
Problem absoluteFit(int points) {
  Random random(1);
  std::string columns = "var a in [-inf, inf]\nvar b in [-inf, inf]\nvar c in [-inf, inf]\n";
  std::string objective = "minimize 0";
  std::string rows;
  for (int k = 0; k < points; ++k) {
    columns += fmt::format("var u{0} in [0, inf]\nvar v{0} in [0, inf]\n", k);
    objective += fmt::format(" + u{0} + v{0}", k);
    rows += fmt::format("row r{0}: a + {1} b + {2} c + u{0} - v{0} == {3}\n", k, 2 + random.noise(),
                        2 + random.noise(), random.noise());
  }
  return fromCir(columns + objective + "\n" + rows);
}

/// Knapsacks that have nothing to do with each other. The best of each packs 13 and 11, for 50.
std::string knapsacks(int count, const std::string &more = "") {
  std::string columns;
  std::string objective = "maximize 0";
  std::string rows;
  for (int k = 0; k < count; ++k) {
    for (const char item : {'a', 'b', 'c', 'd'})
      columns += fmt::format("var {}{} in [0, 1] integer\n", item, k);
    objective += fmt::format(" + 40 a{0} + 27 b{0} + 23 c{0} + 9 d{0}", k);
    rows += fmt::format("row r{0}: 17 a{0} + 13 b{0} + 11 c{0} + 5 d{0} <= 24\n", k);
  }
  return columns + more + objective + "\n" + rows;
}

/// Ends only when it is asked to.
struct Tortoise {
  static constexpr BackEndInfo info{.name = "tortoise"};
  static double cost(const Problem & /*problem*/) { return 2.1e6; }
  static SolveResult solve(const Problem & /*problem*/, const SolveRequest &request) {
    while (!request.isStopped())
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    return {{Status::Limit}};
  }
};

} // namespace

TEST_CASE("The dual gives back values, duals, a basis and both rays") {
  int numBases = 0;
  int numRays = 0;
  for (int seed = 0; seed < numSeeds(); ++seed) {
    CAPTURE(seed);
    const Problem problem = randomProblem(seed, Flavour::Whole);
    if (hasCrossedBounds(problem))
      continue;
    const DualForm dual(problem);
    verify(dual.problem());
    const Solution found =
        solveCertified(chooseSolver("clp", {}), dual.problem(), {.tolerance = 1e-9}).solution;
    const Solution solution = dual.recover(found, {});
    const CheckReport report = check(problem, solution);
    CAPTURE(toString(solution.status), report.describeWorst());
    CHECK(report.proves());
    if (found.status == Status::Optimal)
      CHECK(solution.objective.value() == Approx(found.objective.value()).margin(1e-7));
    numBases += solution.columns.basis.empty() ? 0 : 1;
    numRays += solution.rows.ray.empty() && solution.columns.ray.empty() ? 0 : 1;
  }
  CHECK(numBases > numSeeds() / 2);
  CHECK(numRays > 0);
}

TEST_CASE("A tall LP goes to the simplex method through its dual, unless that is forbidden") {
  const Presolver presolver(absoluteFit(2000), {.basis = true, .threads = 1});
  const Answer answer = solveFreely(presolver);
  CHECK(answer.choice.form == Form::Dual);
  CHECK_THAT(answer.choice.reason, mentions("the dual presolves to 3 rows"));
  CHECK(answer.attempts.size() == 1);
  CHECK(answer.report.proves());
  CHECK(isBasis(presolver.original(), answer.solution));

  const Answer plain = solveFreely(presolver, {.dualize = false});
  CHECK(plain.choice.form == Form::AsIs);
  CHECK(plain.solution.objective.value() == Approx(answer.solution.objective.value()));
}

TEST_CASE("The factor of a chain has no fill, and that of a matrix is a dense block") {
  const Problem chain = fromCir("var x in [0, 1]\nvar y in [0, 1]\nvar z in [0, 1]\n"
                                "row a: x + y <= 1\nrow b: y + z <= 1\n");
  const Structure ofChain(chain);
  ofChain.analyse();
  CHECK(ofChain.measures().factorNonzeros == 1 + 5 + 4);

  const Problem matrix = fromCir("var a in [-inf, inf]\ncone vars psd 10: (0,0) a");
  const Structure ofMatrix(matrix);
  ofMatrix.analyse();
  CHECK(ofMatrix.measures().blockFactorNonzeros - ofMatrix.measures().factorNonzeros == 55 * 28);
}

TEST_CASE("Rows, cones and squares tie columns into one part") {
  const Problem problem = fromCir(R"(
var a in [-inf, inf]
var b in [-inf, inf]
var c in [0, 1]
var d in [0, 1]
var e in [0, 1]
var f in [0, 1]
minimize a
quadratic c: 2 c + d
quadratic d: c + 2 d
row r: b + e >= 1
cone vars soc: a, b
)");
  const std::vector<Part> parts = findParts(problem);
  REQUIRE(parts.size() == 3);
  CHECK(parts[0].columns.members == std::vector{0, 1, 4});
  CHECK(parts[1].columns.members == std::vector{2, 3});
  for (const Part &part : parts)
    CHECK_NOTHROW(verify(extract(problem, part)));
  CHECK(extract(problem, unite(parts)) == problem);
  CHECK(batchParts(problem).empty());
}

TEST_CASE("Small integer parts are batched, and their sum is the optimum") {
  const int count = GENERATE(3, 100);
  const int threads = GENERATE(1, 2);
  const Answer answer =
      solveFreely(Presolver(fromCir(knapsacks(count)), {.level = 0, .threads = threads}));
  CHECK(answer.choice.form == Form::Parts);
  CHECK(answer.attempts.size() == 1);
  CHECK(answer.solution.objective == 50 * count);
  CHECK(answer.report.bound().value() == Approx(50 * count));
  CHECK(batchParts(fromCir(knapsacks(count))).size() == 1);
}

TEST_CASE("One infeasible part makes the whole infeasible, also beside an unbounded one") {
  const std::string unbounded =
      edited(knapsacks(2, "var t in [0, inf]\nvar u in [0, inf]\n"), "maximize 0", "maximize t") +
      "row open: t - u <= 1\n";
  const Answer withRay = solveFreely(Presolver(fromCir(unbounded), {.level = 0}));
  CHECK(withRay.solution.status == Status::Unbounded);
  CHECK(withRay.report.proves());
  const Answer none =
      solveFreely(Presolver(fromCir(unbounded + "row much: a1 + b1 >= 2\n"), {.level = 0}));
  CHECK(none.solution.status == Status::Infeasible);
}

TEST_CASE("The gap of the whole holds, though a constant cancels the parts") {
  const Presolver presolver(fromCir(edited(knapsacks(4), "maximize 0", "maximize -199")),
                            {.level = 0});
  const CheckedSolution answer = presolver.solveChecked({.gap = 0.5});
  CHECK(answer.solution.objective == 1);
  CHECK(answer.gap().value() <= 0.5);
}

TEST_CASE("With two threads another method outruns one that takes long, but not a named one") {
  if (availableThreads() < 2)
    return;
  const Presolver presolver(absoluteFit(2000), {.level = 0}, Builtin::With<Tortoise>::catalog());
  const Answer answer = solveFreely(presolver, {.dualize = false});
  REQUIRE(answer.attempts.size() == 2);
  CHECK(answer.attempts[0].solver == "tortoise");
  CHECK(answer.attempts[0].symptom == Symptom::Outrun);
  CHECK(answer.report.proves());

  const Answer named = solveFreely(presolver, {.solver = "tortoise", .timeLimit = 0.4});
  CHECK(named.attempts.size() == 1);
  CHECK(named.solution.status == Status::Limit);
}
