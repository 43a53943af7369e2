// What polynomials lower to.
#include "dsl/models.hpp"

using namespace conepass;
using namespace conepass::testing;

TEST_CASE("an identity matches coefficients") {
  CHECK(rows(compile("indeterminate x; var p polynomial(x, 0..1);"
                     "subject to c: (x + 1) * p == x^2 - 1;")) ==
        Lines{"c[1]: -1 <= +1p[1] <= -1", "c[x]: 0 <= +1p[1] +1p[x] <= 0",
              "c[x^2]: 1 <= +1p[x] <= 1"});
}

TEST_CASE("a polynomial at a point is affine in its coefficients") {
  CHECK(rows(compile("indeterminate x, y; var p[1..2] polynomial([y, x], {2});"
                     "subject to c: evaluate(derivative(p[2], x), [x, y], [2, 3]) <= 1;")) ==
        Lines{"c: -inf <= +4p[2,x^2] +3p[2,x*y] <= 1"});
}

TEST_CASE("a sum of squares has the full basis") {
  const Problem quartic = compile("indeterminate x[1..12]; subject to c: sos((x' * x)^2);");
  REQUIRE(quartic.columnCones.size() == 1);
  CHECK(quartic.columnCones[0].order == 91); // 14 choose 2
  CHECK(quartic.numRows() == 1820);          // 16 choose 4
}

TEST_CASE("a product of unknown polynomials points at both factors") {
  const std::string text =
      errorOf("indeterminate x; var p polynomial(x, 0..1); var t;\nlet q = t * x * (p + 1);");
  CHECK_THAT(text, mentions("m.cone:2:18: error: both factors") && mentions("m.cone:2:9: note"));
}

TEST_CASE("errors in polynomials") {
  const std::string start = "indeterminate x, y; var t; ";
  refuses(start + "minimize o: @x + t;", "an objective cannot hold indeterminates");
  refuses(start + "subject to c: x @>= t;", "polynomials compare only with '=='");
  refuses(start + "subject to c: @x == t or t == 1;", "logic joins only linear constraints");
  refuses(start + "subject to c: @sos([[x, 1], [1, x]]);", "'sos' of a matrix is ambiguous");
  refuses(start + "subject to c: sos(x^2 * @abs(t));", "the model is not convex");
  refuses(start + "let p = x @* abs(t);", "the coefficients of a polynomial must be affine");
  refuses(start + "let p = @sos(x);", "'sos' is a whole constraint");
  refuses(start + "let p = 1 @/ x;", "a polynomial has no 'mod', and takes only a constant");
  refuses(start + "let p = x@^0.5;", "the exponent of a polynomial is a whole number");
  refuses(start + "let p = (x + t)@^2;", "both factors hold variables");
  refuses(start + "let p = x^1000 @* x;", "the degree is more than 1000");
  refuses(start + "let p = exp(@x);", "'exp' does not take a polynomial");
  refuses(start + "let p = max(i in 1..2) @x;", "'max' does not take a polynomial");
  refuses(start + "let p = derivative(x, @t);", "expected indeterminates");
  refuses(start + "let p = derivative(x, @2 * x);", "expected indeterminates, and no other");
  refuses(start + "let p = @evaluate(x * y, x, 1);", "this leaves the monomial y");
  refuses(start + "param p = @x;", "expected a constant, found a polynomial");
  refuses(start + "var p polynomial(@[x, x], 0..1);", "x is here twice");
  refuses(start + "var p polynomial(x, @2);", "expected a set of degrees");
  refuses(start + "var p polynomial(x, @-1..2);", "a degree is a whole number from 0");
  refuses(start + "var p polynomial(x, 0..2) @>= 0;", "a polynomial takes no bound");
}

TEST_CASE("a basis that is too large is refused before it is made") {
  const std::string start = "indeterminate x[1..40]; ";
  const std::string_view message = "the model expands to more than 5 million";
  refuses(start + "var p polynomial@(x, 0..12);", message);
  refuses(start + "subject to c: @sos(sum(x^20));", message);
  refuses(start + "let p = sum(x)@^30;", message);
}
