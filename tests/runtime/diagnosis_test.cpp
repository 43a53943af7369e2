// Conflicts, elastic answers, prices and ranges, each against its definition.
#include "conepass/runtime/c_api.h"
#include "conepass/runtime/diagnosis.hpp"
#include "conepass/runtime/diagnosis/families.hpp"
#include "conepass/runtime/testing/random_problem.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

using namespace conepass;
using namespace conepass::detail;

namespace {

Solution plainAnswer(const Problem &problem) { return Presolver(problem, {.level = 0}).solve(); }

/// Calls `visit` with each finite side and bound, and the way in which it would give.
void forEachSide(Problem &problem, const auto &visit) {
  for (const auto &[list, way] :
       {std::pair(&problem.rowLower, -1.0), std::pair(&problem.rowUpper, 1.0),
        std::pair(&problem.columnLower, -1.0), std::pair(&problem.columnUpper, 1.0)})
    for (double &side : *list)
      if (std::isfinite(side))
        visit(side, way);
}

/// A random problem, with a row that asks for a better objective than there is.
std::optional<Problem> overambitious(int seed, Flavour flavour) {
  Problem problem = randomProblem(seed, flavour);
  const Solution best = plainAnswer(problem);
  if (best.status != Status::Optimal)
    return best.status == Status::Infeasible ? std::optional(problem) : std::nullopt;
  SparseMatrix rows = transpose(problem.matrix, problem.numRows());
  for (const Index j : problem.columns())
    if (problem.cost[j] != 0) {
      rows.index.push_back(j);
      rows.value.push_back(sign(problem.sense) * problem.cost[j]);
    }
  rows.start.push_back(static_cast<Index>(rows.index.size()));
  problem.matrix = transpose(rows, problem.numColumns());
  problem.rowLower.push_back(-infinity);
  problem.rowUpper.push_back(sign(problem.sense) * (*best.objective - problem.offset) - 0.25);
  problem.rowNames.append("ambition");
  return problem;
}

const char *const shortSupply = R"(
var x in [0, 10]
var y in [0, 10]
var spare in [0, 5]
minimize x + 3 y + spare
row demand: x + y >= 12
row cap_1: 2 x <= 8
row cap_2: y <= 6
row other: spare + x >= 1
)";

} // namespace

TEST_CASE("A conflict is infeasible, and feasible without any one member") {
  const Flavour flavour = GENERATE(Flavour::Whole, Flavour::Integer);
  int numConflicts = 0;
  for (int seed = 0; seed < numSeeds() / 5; ++seed) {
    CAPTURE(seed);
    const std::optional<Problem> problem = overambitious(seed, flavour);
    if (!problem)
      continue;
    Conflict conflict = findConflict(Presolver(*problem));
    REQUIRE(conflict.isIrreducible);
    CHECK(plainAnswer(conflict.problem).status == Status::Infeasible);
    std::size_t numSides = 0;
    forEachSide(conflict.problem, [&](double &side, double way) {
      const double stated = std::exchange(side, way * infinity);
      CHECK(plainAnswer(conflict.problem).status == Status::Optimal);
      side = stated;
      ++numSides;
    });
    CHECK(numSides == conflict.members.size());
    ++numConflicts;
  }
  CHECK(numConflicts > numSeeds() / 10);
}

TEST_CASE("The smallest family comes first, and a shortfall is in its row's own units") {
  const Conflict conflict = findConflict(Presolver(fromCir(shortSupply)));
  REQUIRE(conflict.members.size() == 3);
  CHECK(conflict.members[0].index == 0);
  CHECK(conflict.members[0].shortfall.value() == Approx(2));
  CHECK(conflict.members[1].side == Side::Upper);
  CHECK(conflict.members[1].shortfall.value() == Approx(4));
  CHECK(findConflict(Presolver(fromCir(edited(shortSupply, "12", "9")))).status == Status::Optimal);
}

TEST_CASE("A search that is stopped gives the set that it has, and says so") {
  const Presolver presolver(fromCir(shortSupply));
  const Conflict conflict = findConflict(presolver, {.timeLimit = 0});
  CHECK_FALSE(conflict.isIrreducible);
  CHECK(plainAnswer(conflict.problem).status == Status::Infeasible);
}

TEST_CASE("Families are what the modelling tools make of one statement") {
  for (const char *name : {"flow[a,3]", "flow(a_3)", "flow_(1,_2)", "flow_2_3", "flow23", "flow"})
    CHECK(familyOf(name) == "flow");
  const Problem problem = fromCir(shortSupply);
  CHECK(findRows(problem, std::vector<std::string>{"cap", "*her"}) == std::vector{1, 2, 3});
  CHECK_THROWS_WITH(findRows(problem, std::vector<std::string>{"ca"}), mentions("'ca'"));
}

TEST_CASE("An elastic solve violates the least, and is the cheapest with that") {
  const Presolver presolver(fromCir(shortSupply));
  const ElasticSolution any = solveElastic(presolver);
  CHECK_THAT(any.violations,
             Catch::Matchers::Approx(std::vector<double>{-2, 0, 0, 0}).margin(1e-7));
  CHECK(any.answer.solution.objective.value() == Approx(22));
  const ElasticSolution capped = solveElastic(presolver, std::vector{1});
  CHECK(capped.violations[1] == Approx(4));
  CHECK(capped.answer.solution.objective.value() == Approx(24));
  CHECK(solveElastic(presolver, std::vector{3}).answer.solution.status == Status::Infeasible);
}

namespace {

double activeSide(const Problem &problem, const Solution &vertex, Index i) {
  return problem.rowBounds(
      i)[vertex.rows.basis[i] == BasisStatus::Lower ? Side::Lower : Side::Upper];
}

void checkPrice(const Problem &problem, const Solution &vertex, Index i, double moved) {
  const double side = activeSide(problem, vertex, i);
  Problem changed = problem;
  for (double *stated : {&changed.rowLower[i], &changed.rowUpper[i]})
    *stated = *stated == side ? moved : *stated;
  CHECK(plainAnswer(changed).objective.value() ==
        Approx(*vertex.objective + vertex.rows.dual[i] * (moved - side)).margin(1e-6));
}

} // namespace

TEST_CASE("Within its range a cost keeps the point, and a side keeps its price") {
  int numEnds = 0;
  for (int seed = 0; seed < numSeeds() / 4; ++seed) {
    CAPTURE(seed);
    const Problem problem = randomProblem(seed, Flavour::Whole);
    const Presolver presolver(problem);
    const Solution optimum = presolver.solve();
    if (optimum.status != Status::Optimal)
      continue;
    const auto [vertex, costs, sides] = findRanges(presolver, optimum);
    for (const Side end : bothSides) {
      const auto near = [&](Interval range, double value) {
        numEnds += range.isFinite(end) ? 1 : 0;
        return range.isFinite(end) ? range[end] : value + 100 * direction(end);
      };
      for (const Index j : problem.columns()) {
        Problem changed = problem;
        changed.cost[j] = near(costs[j], problem.cost[j]);
        CHECK(plainAnswer(changed).objective.value() ==
              Approx(changed.objectiveAt(vertex.columns.value)).margin(1e-6));
      }
      for (const Index i : problem.rows())
        if (vertex.rows.basis[i] != BasisStatus::Basic && !problem.rowBounds(i).isWhole())
          checkPrice(problem, vertex, i, near(sides[i], activeSide(problem, vertex, i)));
    }
  }
  CHECK(numEnds > numSeeds());
}

TEST_CASE(
    "The ranges of a textbook plan are the widest that hold, also for what presolve removed") {
  const Presolver presolver(fromCir(R"(
var x in [0, inf]
var y in [0, inf]
maximize 3 x + 5 y
row a: x <= 4
row b: 2 y <= 12
row c: 3 x + 2 y <= 18
)"));
  const auto [vertex, costs, sides] = findRanges(presolver, presolver.solve());
  const auto is = [](Interval range, double lower, double upper) {
    return range.lower == Approx(lower).margin(1e-12) && range.upper == Approx(upper);
  };
  CHECK((is(costs[0], 0, 7.5) && is(costs[1], 2, infinity)));
  CHECK((is(sides[0], 2, infinity) && is(sides[1], 6, 18) && is(sides[2], 12, 24)));
}

TEST_CASE("Prices are the duals with the integers fixed") {
  const Presolver presolver(fromCir(R"(
var on in [0, 1] integer
var base in [0, inf]
var peak in [0, inf]
minimize 100 on + 10 base + 50 peak
row load: base + peak == 30
row cap: base - 40 on <= 0
)"));
  const Solution priced = findPrices(presolver, presolver.solve());
  CHECK(priced.objective.value() == Approx(400));
  CHECK(priced.rows.dual[0] == Approx(10));
  CHECK(priced.columns.dual[0] == Approx(100));
}

TEST_CASE("C has conflicts, elastic answers and ranges too") {
  const Problem problem = fromCir(shortSupply);
  conepass_problem given{4,
                         3,
                         0,
                         0,
                         problem.cost.data(),
                         problem.columnLower.data(),
                         problem.columnUpper.data(),
                         nullptr,
                         problem.rowLower.data(),
                         problem.rowUpper.data(),
                         problem.matrix.start.data(),
                         problem.matrix.index.data(),
                         problem.matrix.value.data()};
  const std::unique_ptr<conepass_presolver, void (*)(conepass_presolver *)> handle(
      conepass_create(), conepass_free);
  REQUIRE(conepass_presolve(handle.get(), &given) == 0);
  conepass_conflict conflict{};
  REQUIRE(conepass_find_conflict(handle.get(), &conflict) == 0);
  CHECK((conflict.is_irreducible == 1 && conflict.num_members == 3));
  conepass_solution answer{};
  const double *violations = nullptr;
  REQUIRE(conepass_solve_elastic(handle.get(), 0, nullptr, &answer, &violations) == 0);
  CHECK(violations[0] == Approx(-2));

  const std::array lower{9.0, -infinity, -infinity, 1.0};
  given.row_lower = lower.data();
  REQUIRE(conepass_presolve(handle.get(), &given) == 0);
  REQUIRE(conepass_solve(handle.get(), &answer) == 0);
  REQUIRE(conepass_find_prices(handle.get(), &answer, &answer) == 0);
  const double *costs = nullptr;
  const double *sides = nullptr;
  REQUIRE(conepass_find_ranges(handle.get(), &answer, &answer, &costs, &sides) == 0);
  CHECK((sides[0] == Approx(4) && sides[1] == Approx(10) && costs[1] == Approx(3)));
}
