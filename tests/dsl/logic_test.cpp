// What logic, products with binaries and piecewise-linear functions lower to.
#include "dsl/models.hpp"

using namespace conepass;
using namespace conepass::testing;

TEST_CASE("the M of an alternative comes from the bounds") {
  CHECK(rows(compile("var x[1..2] >= 0, <= [10, 7]; subject to a: x[1] <= 0 or x[2] <= 2;")) ==
        Lines{"a[1]: -inf <= +1x[1] -10a.or.1 <= 0", "a[2]: -inf <= +1x[2] +5a.or.1 <= 7"});
  CHECK(rows(compile("var x >= 0, <= 10; var z binary; subject to a: z == 0 ==> x == 0;")) ==
        Lines{"a[1]: -inf <= +1x -10z <= 0"});
}

TEST_CASE("a condition on the data needs no binary and no bound") {
  CHECK(rows(compile("var x[1..2]; subject to a[i in 1..2]: i == 1 or x[i] <= x[i - 1];")) ==
        Lines{"a[2,1]: -inf <= -1x[1] +1x[2] <= 0"});
  CHECK(rows(compile("var x[1..2]; subject to a[i in 1..2]: i > 1 ==> x[i - 1] <= 3;")) ==
        Lines{"a[2,1]: -inf <= +1x[1] <= 3"});
}

TEST_CASE("errors in logic") {
  const std::string start = "var x >= 0; var y <= 5; var z binary; subject to c: ";
  refuses(start + "@x <= 1 or y <= 1;", "this logic needs an upper bound on x");
  refuses(start + "z == 1 ==> @y >= 1;", "this logic needs a lower bound on y");
  refuses(start + "@x >= 1 ==> y <= 1;", "before '==>' stands the value of a binary");
  refuses(start + "@z ==> y <= 1;", "expected a comparison, such as z == 1");
  refuses(start + "x >= 1 or y @< 1;", "a constraint compares only with");
  refuses(start + "x >= 1 or @abs(y) <= 1;", "the model is not convex: 'abs' is convex, but logic");
  refuses(start + "z @* x <= 1;", "a product with a binary needs an upper bound on x");
  refuses(start + "y @* x <= 1;", "both factors hold variables, and neither only binary ones");
  CHECK_THAT(errorOf(start + "z == 1 ==> z == 1 ==> y <= 1;"), mentions("does not chain"));
}

TEST_CASE("a piecewise-linear function takes binaries only where its curvature does not suit") {
  const auto [use, binaries] = GENERATE(table<std::string, int>({
      {"minimize o: convex - concave;", 0},
      {"minimize o: exp(convex);", 0},
      {"subject to c: convex <= concave;", 0},
      {"let shown = wavy * convex;", 0},
      {"subject to c: piecewise(x, [0, 1, 3], [0, 2, 6]) == 1;", 0},
      {"maximize o: convex;", 2},
      {"minimize o: abs(convex - 1);", 2},
      {"minimize o: convex; subject to c: convex >= 1;", 2},
      {"subject to c: convex == concave;", 4},
      {"minimize o: wavy;", 2},
  }));
  INFO(use);
  const Problem problem = compile("var x; param p[1..4] = [0, 1, 2, 3];"
                                  "let convex = piecewise(x, p, [0, 1, 3, 6]);"
                                  "let concave = piecewise(x, p, [0, 3, 5, 6]);"
                                  "let wavy = piecewise(x, p, [0, 3, 0, 3]);" +
                                  use);
  CHECK(std::ranges::count(problem.integer, 1) == binaries);
}

TEST_CASE("the values of a piecewise-linear function pair up with its points") {
  const std::string start = R"(var x; param p[{"a", "b"}] = [0, 1]; param v[{"b", "a"}] = [5, 2];)";
  CHECK(rows(compile(start + "minimize o: piecewise(x, p, v);")) ==
        rows(compile(start + "minimize o: piecewise(x, p, [2, 5]);")));
}

TEST_CASE("errors in a piecewise-linear function") {
  const auto [arguments, reason] = GENERATE(table<std::string, std::string>({
      {"x, [0, 1], [0, 1, 2]", "it has 2 points, but 3 values"},
      {"x, [0], [0]", "it needs at least two points"},
      {"x, [0, 2, 2], [0, 1, 2]", "its points must increase, but 2 follows 2"},
      {"x, [0, infinity], [0, 1]", "its points and values must be finite"},
  }));
  refuses("var x; let f = @piecewise(" + arguments + ");",
          "cannot use 'piecewise' here: " + reason);
}

TEST_CASE("what can only be shown cannot enter the problem") {
  refuses("var x; let a = 1 @/ x; let b = 2 * a; minimize o: b;", "the divisor holds variables");
  CHECK_THAT(errorOf("var x; let a = sin(x); minimize o: a;"),
             mentions("'o' uses this through 'a'"));
  refuses("var x; let a = x @* x; minimize o: a;", "both factors hold variables");
  refuses("var x; subject to c: x >= 1; minimize o: @dual(c);", "a dual is known only after");
  refuses("var x; let d = dual(@x);", "'dual' takes the name of a constraint");
  refuses("var x; subject to c: sos(x); let d = dual(@c);", "'dual' takes an equation");
  refuses("var x; subject to c[1..2]: x >= 1; let d = dual(@c[3]);", "there is no c[3]");
}
