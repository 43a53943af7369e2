// What the rewriter declines for the sake of accuracy.
#include "conepass/ir/rewrite/rewrite_driver.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

using namespace conepass;
using namespace conepass::detail;

TEST_CASE("Small steps cannot add up to a huge entry") {
  const Problem problem = fromCir("var x in [0, 1]\nvar y in [0, 1]\nvar w in [0, 1]\n"
                                  "row a: x + 2 y == 1\nrow b: x + y + w == 2\n");
  RewriteDriver driver(problem, false);
  int steps = 0;
  while (steps < 40 && driver.addEquation(Row{steps % 2}, Row{1 - steps % 2}, 1))
    ++steps;
  CHECK(steps == 9);
  CHECK(driver.coefficient(Row{0}, Col{1}) == 123);
}

TEST_CASE("No entry is left that has all but cancelled") {
  const Problem problem = fromCir("var x in [-inf, inf]\nvar y in [0, 1]\nvar w in [0, 1]\n"
                                  "row a: x + y == 1\nrow b: x + 1.00000001 y + w <= 2\n");
  RewriteDriver driver(problem, false);
  CHECK_FALSE(driver.addEquation(Row{1}, Row{0}, -1));
  CHECK_FALSE(driver.substitute(Col{0}, Row{0}));
  CHECK_FALSE(driver.eliminateDoubleton(Col{0}, Row{0}));
  CHECK(driver.numTransforms() == 0);
}

TEST_CASE("An entry of any size may be left alone in its row, since that is a bound") {
  const Problem problem = fromCir("var x in [-inf, inf]\nvar y in [0, 1]\n"
                                  "row a: x + y == 1\nrow b: x + 1.00000001 y <= 1\n");
  RewriteDriver driver(problem, false);
  CHECK(driver.substitute(Col{0}, Row{0}));
}

TEST_CASE("A penalty stays on its slack") {
  const auto absorbs = [](const std::string &objective, const std::string &type = "") {
    const Problem problem =
        fromCir("var s in [0, inf]\nvar p in [0, 60]\nvar on in [0, 1]" + type + "\nminimize " +
                objective + "\nrow load: p + s == 78\nrow most: p - 60 on <= 0\n");
    RewriteDriver driver(problem, false);
    return driver.absorbSlack(Col{0});
  };
  CHECK(absorbs("20 s + 2 p", " integer"));
  CHECK(absorbs("5000 s + 2 p"));
  CHECK_FALSE(absorbs("5000 s + 2 p", " integer"));
  CHECK_FALSE(absorbs("1e9 s + 2 p"));
  CHECK_FALSE(absorbs("1e9 s + 55 on"));
}

TEST_CASE("The column that defines the objective goes, whatever the costs in its row") {
  const Problem problem = fromCir("var z in [-inf, inf]\nvar x in [0, 1]\nvar y in [0, 1] integer\n"
                                  "minimize z\nrow a: z - 2 x - 1e6 y == 0\n");
  RewriteDriver driver(problem, false);
  CHECK(driver.substitute(Col{0}, Row{0}));
  CHECK(driver.cost(Col{2}) == 1e6);
}

TEST_CASE("A big-M row gets no second side, and reaches no other row") {
  const bool isInteger = GENERATE(false, true);
  const Problem problem =
      fromCir(std::string("var x in [-inf, inf]\nvar s in [0, 5]\nvar b in [0, 1]") +
              (isInteger ? " integer" : "") +
              "\nrow below: x - 1e8 b <= -3\nrow above: x - 1e8 b >= -99999997\n"
              "row looser: x - 1e8 b <= 0\nrow link: x + s - 1e8 b == 0\nrow other: x + b <= 9\n");
  const auto applies = [&](auto operation) {
    RewriteDriver driver(problem, false);
    return operation(driver);
  };
  CHECK(applies([](Rewriter &r) { return r.mergeRows(Row{0}, Row{2}, 1); }));
  CHECK(applies([](Rewriter &r) { return r.mergeRows(Row{0}, Row{1}, 1); }) != isInteger);
  CHECK(applies([](Rewriter &r) { return r.absorbSlack(Col{1}); }) != isInteger);
  CHECK(applies([](Rewriter &r) { return r.addEquation(Row{4}, Row{3}, -1); }) != isInteger);
  CHECK(applies([](Rewriter &r) { return r.substitute(Col{0}, Row{3}); }) != isInteger);
}
