#include "conepass/ir/check/check.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

using namespace conepass;
using namespace conepass::detail;
using enum BasisStatus;

namespace {

const char *const model = R"(
var x in [0, 3]
var y in [0, inf]
maximize 2 x + y + 1
row a: x + y <= 4
row b: 2 x + 2 y <= 9
)";

Solution optimum() {
  return {Status::Optimal, 8, {{3, 1}, {1, 0}, {Upper, Basic}}, {{4, 8}, {1, 0}, {Upper, Basic}}};
}

std::string worstAfter(const std::function<void(Solution &)> &spoil) {
  Solution solution = optimum();
  spoil(solution);
  const CheckReport report = check(fromCir(model), solution);
  return report.passes() ? "passes" : report.describeWorst();
}

std::string complaint(const std::function<void(Problem &)> &spoil) {
  Problem problem = fromCir(model);
  spoil(problem);
  try {
    verify(problem);
  } catch (const Error &error) {
    return error.what();
  }
  return "valid";
}

} // namespace

TEST_CASE("The checker finds each way in which an optimum can be wrong") {
  CHECK(worstAfter([](Solution &) {}) == "passes");
  CHECK_THAT(worstAfter([](Solution &s) { s.columns.value[1] = NAN; }), mentions("column 'y'"));
  CHECK_THAT(worstAfter([](Solution &s) { s.objective = 9; }), mentions("objective"));
  CHECK_THAT(worstAfter([](Solution &s) { s.rows.value[1] = 7; }), mentions("row value"));
  CHECK_THAT(worstAfter([](Solution &s) { s.columns.dual[0] = 3; }), mentions("stationarity"));
  CHECK_THAT(worstAfter([](Solution &s) {
               s.rows.dual[0] = 2, s.columns.dual = {0, -1}, s.columns.basis = s.rows.basis = {};
             }),
             mentions("duality gap"));
  CHECK_THAT(worstAfter([](Solution &s) { s.columns.dual[1] = -1e-3; }), mentions("at column 'y'"));
  CHECK_THAT(worstAfter([](Solution &s) { s.rows.dual.clear(); }), mentions("missing"));
  CHECK_THAT(worstAfter([](Solution &s) { s.columns.basis[0] = Lower; }), mentions("nonbasic"));
  CHECK_THAT(worstAfter([](Solution &s) { s.columns.basis[0] = Basic; }), mentions("square"));
  CHECK_THAT(worstAfter([](Solution &s) { s.status = Status::Limit; }), mentions("not an answer"));
}

TEST_CASE("A singular matrix is no basis") {
  const Solution both{.columns = {.basis = {Basic, Basic}}, .rows = {.basis = {Upper, Upper}}};
  CHECK_FALSE(isBasis(fromCir(model), both));
  CHECK(isBasis(fromCir(edited(model, "2 x + 2 y", "2 x + 3 y")), both));
}

TEST_CASE("The checker accepts only rays that prove something") {
  const Problem empty = fromCir("var x in [0, 1]\nvar y in [0, inf]\nrow a: x - y >= 2");
  CHECK(check(empty, {.status = Status::Infeasible, .rows = {.ray = {1}}}).passes());
  for (const double multiplier : {0.0, -1.0})
    CHECK_FALSE(
        check(empty, {.status = Status::Infeasible, .rows = {.ray = {multiplier}}}).passes());

  const Problem open =
      fromCir("var x in [0, inf]\nvar y in [0, inf]\nmaximize x\nrow a: x - y <= 2");
  const auto passes = [&](std::vector<double> point, std::vector<double> ray) {
    return check(open, {.status = Status::Unbounded,
                        .columns = {.value = std::move(point), .ray = std::move(ray)}})
        .passes();
  };
  CHECK(passes({0, 0}, {1, 1}));
  CHECK_FALSE(passes({0, 0}, {1, 0}));
  CHECK_FALSE(passes({0, 0}, {0, 1}));
  CHECK_FALSE(passes({3, 0}, {1, 1}));
}

TEST_CASE("The checker wants integer columns whole") {
  const Problem problem = fromCir("var n in [0, 3] integer");
  CHECK(check(problem, {.status = Status::Optimal, .columns = {.value = {2}}}).passes());
  CHECK_FALSE(check(problem, {.status = Status::Optimal, .columns = {.value = {1.5}}}).passes());
}

TEST_CASE("The errors do not depend on the tolerance") {
  Solution solution = optimum();
  solution.columns.value[1] += 1e-4;
  CHECK(check(fromCir(model), solution, 1e-9).largestError() ==
        check(fromCir(model), solution, 1e-2).largestError());
}

TEST_CASE("A point far away cannot excuse itself") {
  const Problem problem = fromCir("var x in [0, inf]\nvar y in [0, inf]\nrow a: x - y <= 1");
  const auto isFeasible = [&](double x, double y) {
    return hasFeasiblePoint(
        check(problem, {.status = Status::Limit, .columns = {.value = {x, y}}}));
  };
  CHECK(isFeasible(1e9 + 1, 1e9));
  CHECK_FALSE(isFeasible(1e9 + 2, 1e9));
}

TEST_CASE("Noise around zero is no violation beside data near 1") {
  const Problem problem =
      fromCir("var x in [0, inf]\nvar y in [0, inf]\nrow a: x - y <= 0\nrow b: x + y <= 1");
  CHECK(
      hasFeasiblePoint(check(problem, {.status = Status::Limit, .columns = {.value = {2e-9, 0}}})));
}

TEST_CASE("A row of integer columns is checked exactly") {
  const Problem problem = fromCir("var n in [0, 9] integer\nrow a: 100000001 n <= 100000000");
  CHECK_FALSE(check(problem, {.status = Status::Optimal, .columns = {.value = {1}}}).passes());
}

TEST_CASE("A large number elsewhere does not widen the gap that passes") {
  const Problem problem = fromCir(R"(
var x in [1, 9]
var y in [0, inf]
minimize x
row a: x + y <= 6e8
)");
  const CheckReport report = check(problem, {Status::Optimal, 2, {{2, 0}, {1, 0}}, {{2}, {0}}});
  CHECK_FALSE(report.passes());
  CHECK(report.optimum.lower == Approx(1));
  CHECK(report.optimum.upper == 2);
}

TEST_CASE("The evidence says what was verified") {
  const Problem problem = fromCir("var n in [0, 3] integer");
  CHECK(check(fromCir(model), optimum()).evidence() == Evidence::Proved);
  CHECK(check(problem, {.status = Status::Optimal, .columns = {.value = {2}}}).evidence() ==
        Evidence::Feasible);
  CHECK(check(problem, {.status = Status::Infeasible}).evidence() == Evidence::Solver);
}

TEST_CASE("The verifier names the invariant that is broken") {
  const ConeBlock pair{.order = 2, .members = {{0, 0, 0}, {1, 1, 0}}};
  CHECK(complaint([](Problem &) {}) == "valid");
  CHECK_THAT(complaint([&](Problem &p) { p.columnCones = {pair}; }),
             mentions("bounds must be rows"));
  CHECK_THAT(complaint([](Problem &p) { p.cost[1] = infinity; }),
             mentions("column 'y' has the cost"));
  CHECK_THAT(complaint([](Problem &p) { p.matrix.value[0] = 0; }), mentions("coefficient 0"));
  CHECK_THAT(complaint([](Problem &p) { p.matrix.index[1] = 0; }), mentions("out of order"));
  CHECK_THAT(complaint([](Problem &p) { p.matrix.start.pop_back(); }), mentions("column starts"));
  CHECK_THAT(complaint([](Problem &p) { p.rowLower[0] = NAN; }),
             mentions("row 'a' has the bounds"));
  CHECK_THAT(complaint([](Problem &p) { p.rowNames = p.rowNames.select(std::array{0}); }),
             mentions("one for each row"));
  CHECK_THAT(complaint([&](Problem &p) { p.columnCones = {pair, pair}; }), mentions("twice"));
  CHECK_THAT(complaint([&](Problem &p) { p.rowCones = {pair}; }), mentions("cannot have a range"));
}
