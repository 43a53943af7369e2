// A quadratic objective as Q: in each format, and as a cone.
#include "conepass/ir/check/check.hpp"
#include "conepass/ir/conic/cone_form.hpp"
#include "conepass/ir/conic/quadratic_objective.hpp"
#include "conepass/ir/formats/lp/lp.hpp"
#include "conepass/ir/formats/mps/mps.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

#include <numeric>
#include <random>

using namespace conepass;
using namespace conepass::detail;

namespace {

constexpr std::string_view curvedText = R"(cir 2
var x in [0, inf]
var y in [0, inf]
var z in [0, 1]
maximize obj: 4 x + 6 y - z
quadratic x: -2 x - y
quadratic y: -4 y
row r: x + y <= 2
)";

Problem curved() { return parseCir({"m.cir", curvedText}); }

Problem withTerms(std::vector<QuadraticTerm> terms, Index n) {
  return {.cost = std::vector<double>(n), .quadratic = quadraticMatrix(std::move(terms), n)};
}

} // namespace

TEST_CASE("Q is written and read back exactly") {
  const Problem problem = curved();
  CHECK(problem.quadratic == SparseMatrix{{0, 2, 4, 4}, {0, 1, 0, 1}, {-2, -1, -1, -4}});
  CHECK(printCir(problem) == curvedText);
  CHECK(parseMps({"m.mps", printMps(problem, {})}, {}).quadratic == problem.quadratic);
  CHECK(parseLp({"m.lp", printLp(problem, {})}, {}) == problem);

  Problem shifted = problem;
  shifted.offset = 1;
  CHECK(parseLp({"m.lp", printLp(shifted, {})}, {}) == lpForm(shifted));
}

TEST_CASE("Each section of the objective gives the same Q") {
  const std::string section =
      GENERATE("QUADOBJ\n x x 2 y 1\n y y 4\n", "QSECTION o\n x x 2\n y x 1\n y y 4\n",
               "QMATRIX\n x x 2 y 1\n y x 1 y 4\n");
  const std::string text = "ROWS\n N o\nCOLUMNS\n x o 1\n y o 1\n" + section + "ENDATA\n";
  const Problem problem = parseMps({"m.mps", text}, {});
  CHECK(problem.quadratic == SparseMatrix{{0, 2, 4}, {0, 1, 0, 1}, {2, 1, 1, 4}});
  CHECK_FALSE(problem.hasCones());
}

TEST_CASE("A faulty Q is refused at its line") {
  CHECK_THROWS_WITH(parseLp({"m.lp", "min\n [ x^2 + 3 x * y + y^2 ] / 2\nend"}, {}),
                    mentions("m.lp:2:2: error: the quadratic terms of the objective are non-c"));
  CHECK_THROWS_WITH(parseLp({"m.lp", "max [ x^2 ] / 2\nend"}, {}), mentions("non-convex"));
  CHECK_THROWS_WITH(parseCir({"m.cir", "cir 2\nvar x in [0, 1]\nquadratic x: -x\n"}),
                    mentions("m.cir:3:1: error: the quadratic terms of the objective are non-c"));
  CHECK_THROWS_WITH(parseCir({"m.cir", "cir 1\nvar x in [0, 1]\nquadratic x: x\n"}),
                    mentions("needs 'cir 2'"));
  CHECK_THROWS_WITH(parseCir({"m.cir", "cir 2\nvar x in [0, 1]\nquadratic x: 2\n"}),
                    mentions("needs a variable"));
}

TEST_CASE("Convexity does not depend on the units of a column") {
  CHECK(hasConvexObjective(withTerms({{0, 0, 1e12}, {0, 1, 2}, {1, 1, 1e-12}}, 2)));
  CHECK_FALSE(hasConvexObjective(withTerms({{0, 0, 1e6}, {0, 1, 2.001}, {1, 1, 1e-6}}, 2)));
  CHECK_FALSE(hasConvexObjective(withTerms({{0, 0, 1e12}, {1, 1, -2e-10}}, 2)));
  CHECK_FALSE(hasConvexObjective(withTerms({{0, 0, 1e-12}, {1, 1, -1e-12}}, 2)));
}

TEST_CASE("What CVXPY takes for rounding is convex, and a square that is such rounding goes") {
  Problem problem = withTerms({{0, 0, -9e-11}, {1, 1, 10}}, 2);
  CHECK(hasConvexObjective(problem));
  CHECK_NOTHROW(objectiveSquares(problem));
  dropConcaveSquares(problem);
  CHECK(problem.quadratic == SparseMatrix{{0, 0, 1}, {1}, {20}});
}

TEST_CASE("A sparse Q whose factor is dense is tested without it") {
  constexpr Index n = 10'000;
  std::mt19937 random(1);
  std::vector<QuadraticTerm> terms;
  // Each square is of a sum of three columns. There are fewer than columns, so Q is singular.
  for (Index k = 0; k < n - 1; ++k) {
    const std::array summed{k, static_cast<Index>(random() % n), static_cast<Index>(random() % n)};
    for (const Index i : summed)
      for (const Index j : summed)
        terms.push_back({i, j, 1});
  }
  const double shift = GENERATE(1.0, 0.0, -0.01);
  for (Index j = 0; j < n; ++j)
    terms.push_back({j, j, shift});
  CHECK(hasConvexObjective(withTerms(terms, n)) == (shift >= 0));
}

TEST_CASE("A large singular Q has a sparse factor") {
  constexpr Index n = 4000;
  std::vector<QuadraticTerm> terms;
  // The squares of x[j] + x[j + 1] + x[j + 2], for every other j.
  for (Index j = 0; j + 2 < n; j += 2)
    for (Index k = 0; k < 9; ++k)
      terms.push_back({j + k / 3, j + k % 3, 1});
  const Problem problem = withTerms(std::move(terms), n);
  CHECK(hasConvexObjective(problem));
  const SparseMatrix squares = objectiveSquares(problem);
  CHECK(squares.value.size() < std::size_t{3} * n);
  const double sum = std::transform_reduce(squares.value.begin(), squares.value.end(), 0.0,
                                           std::plus(), [](double v) { return v * v; });
  CHECK(sum == Approx(3 * (n / 2 - 1)).epsilon(1e-10));
}

TEST_CASE("An optimum goes to the cone form and back") {
  const Problem problem = curved();
  const Solution optimum{.status = Status::Optimal,
                         .objective = 6,
                         .columns = {.value = {1, 1, 0}, .dual = {0, 0, -1}},
                         .rows = {.value = {2}, .dual = {1}}};
  REQUIRE(check(problem, optimum).passes());

  const ConeForm form(problem);
  verify(form.problem());
  const Solution lifted = form.lift(optimum);
  CHECK(lifted.columns.value.back() == Approx(4));
  CHECK(lifted.rows.dual.size() == 5);
  CHECK(check(form.problem(), lifted, 1e-12).passes());
  const Solution back = ConeForm::recover(problem, lifted);
  CHECK(back.columns.value == optimum.columns.value);
  CHECK(back.rows == optimum.rows);
}
