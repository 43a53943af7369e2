// One case for each error message. An @ in a model marks where the caret belongs.
#include "conepass/dsl/compile.hpp"

#include "support/catch.hpp"

#include <fmt/core.h>

using namespace conepass;
using detail::dsl::Definition;

namespace {

std::string errorOf(std::string_view text, const std::vector<Definition> &definitions = {}) {
  try {
    detail::dsl::compile({"m.cone", text}, definitions);
  } catch (const Error &error) {
    return error.what();
  }
  return "no error";
}

void refuses(std::string text, std::string_view message) {
  INFO(text);
  const std::size_t caret = text.find('@');
  CHECK_THAT(errorOf(text.erase(caret, 1)),
             mentions(fmt::format("m.cone:1:{}: error: {}", caret + 1, message)));
}

std::string repeat(std::string_view text, int count) {
  std::string result;
  for (int i = 0; i < count; ++i)
    result += fmt::format(fmt::runtime(text), i);
  return result;
}

} // namespace

TEST_CASE("an error shows its line and a caret") {
  CHECK(errorOf("var x;\r\nvar y # free\r\nvar z;") ==
        "m.cone:2:6: error: expected ';', found the keyword 'var'\n  var y # free\n       ^");
}

TEST_CASE("syntax errors") {
  refuses("@variable x;", "expected a statement (set, param, var, minimize, maximize or subject "
                          "to), found 'variable'");
  refuses("var x@", "expected ';', found the end of the file");
  refuses("var @in;", "expected a name, found the keyword 'in'");
  refuses("var @é;", "expected a name, found 'é'");
  refuses("var x >= 0, @real;", "expected a bound, 'integer' or 'binary'");
  refuses("var x[@];", "expected an index");
  refuses("var x[i in @];", "expected a set");
  refuses("var x[i in 1..2 : @];", "expected a condition");
  refuses("var x[1..2@;", "expected ',' or ']'");
  refuses("set S @{1};", "expected '='");
  refuses("set S = {1 @2};", "expected ',' or '}'");
  refuses("param p = 1 + @;", "expected an expression");
  refuses("param p = (1@;", "expected ')'");
  refuses("param p = sum @i;", "expected '('");
  refuses("param p = @1e999;", "this number is out of range");
  refuses("param p = @\"a;", "this string has no closing quote");
  refuses(R"(param p = "a@\b";)", "a string cannot hold backslashes or control characters");
  refuses("minimize x @+ 1;", "expected ':'");
  refuses("subject @c: 1 <= 2;", "expected 'to'");
  refuses("subject to c: x @= 1;", "expected '<=', '>=' or '==', found '='");
}

TEST_CASE("errors in names") {
  refuses("var x; var @x;", "'x' is already declared");
  refuses("var x[i in 1..2, @i in 1..2];", "'i' is already declared");
  refuses("minimize o: sum(i in 1..2) i + @i;", "'i' is not declared");
  refuses("param p = @p;", "'p' is used before the end of its declaration");
  refuses("minimize o: 1; param p = @o;", "'o' labels an objective or a constraint");
  refuses("var x[1..2]; minimize o: @x;", "'x' takes 1 subscript, not 0");
  refuses("var x[1..2]; minimize o: @x(1);", "'x' is not a function");
  refuses("minimize o: @sum(1);", "a sum needs an index");
}

TEST_CASE("errors in types and statements") {
  refuses("var x; param p = @x;", "expected a constant, found an expression with variables");
  refuses("var x[@3];", "expected a set, found a constant");
  refuses("minimize o: @1 < 2;", "expected a number or a variable, found a condition");
  refuses("minimize a: 1; maximize @b: 1;", "the model already has an objective");
  refuses("var x >= 0, @>= 1;", "the variable already has this bound");
  refuses("var x integer @integer;", "the variable already has this attribute");
  refuses("param p = @[1];", "a list can only give a parameter's values");
  refuses("param p[1..1, 1..1] = [@1];", "expected a list");
  refuses("param p[i in 1..2 : i > 1] = @[1];", "a list cannot fill indices that are filtered");
  refuses("subject to c: @1;", "a constraint needs '<=', '>=' or '=='");
  refuses("subject to c: 1 @< 2;", "a constraint compares only with");
  refuses("subject to c: 1 <= 2 @>= 0;", "a two-sided constraint has two '<=' or two '>='");
  refuses("var x; subject to c: 0 <= x <= @x;", "only the middle of a two-sided constraint");
}

TEST_CASE("what is not linear is refused") {
  refuses("var x; minimize o: x * 2 @* (x + 1);", "this product is not linear");
  refuses("var x; minimize o: 1 @/ x;", "this quotient is not linear");
  refuses("var x; minimize o: x @mod 2;", "'mod' of a variable is not linear");
  refuses("var x; minimize o: x@^2;", "a power with a variable is not linear");
  refuses("var x; minimize o: @abs(x);", "the function 'abs' is not supported");
  refuses("minimize o: @max(i in 1..2) i;", "the function 'max' is not supported");
  refuses("var x[1..2]; minimize o: x[@:];", "slices are not supported yet");
  refuses("var X[1..2, 1..2] @psd;", "'psd' variables are not supported yet");
  refuses("var t; subject to c: [[t]] @>> 0;", "matrix inequalities are not supported yet");
}

TEST_CASE("errors in evaluation name the indices") {
  refuses(R"(param p[i in 1..3, {"a"}] = 1 @/ (i - 2);)",
          R"(division by zero (at i = 2, index 2 = "a"))");
  refuses("var x[1..2]; minimize o: sum(i in 1..2) x[@i + 1];",
          "there is no x[3]: 3 is not in its index set (at i = 2)");
  refuses("var x[i in 1..2 : i > 1]; minimize o: @x[1];",
          "there is no x[1]: the filter of its declaration leaves it out");
  refuses(R"(param p = 1 + @"a";)", R"(expected a number, found the string "a")");
  refuses(R"(var x[s in {"a"} : s @< "b"];)", "strings compare only with '==' and '!='");
  refuses("param p = (-1)@^0.5;", "the result is undefined for -1 and 0.5");
  refuses("param p = 10@^400;", "the result overflows for 10 and 400");
  refuses("set S = 1..@2.5;", "a range needs whole numbers within 1e15, not 2.5");
  refuses("set S = {1, 2, @1};", "1 is already in this set");
  refuses("set S = {@infinity};", "a set cannot hold infinity");
  refuses("param @n;", "'n' has no value: give it one with '=' or with -D");
  refuses("param p[1..2, 1..2] = [[1, 2], @[3]];",
          "this list has length 1, but its index set has size 2");
  refuses("var x >= @infinity;", "no number can meet this infinite bound");
  refuses("var x; minimize o: infinity @* x;", "a coefficient cannot be infinite");
  refuses("var x; minimize o: @x + infinity;", "the objective's constant cannot be infinite");
  refuses("var x; subject to c: @1e308 * x + 1e308 * x <= 1;", "the coefficients overflow");
}

TEST_CASE("runaway models are refused") {
  for (const char *opening : {"(", "-", "not ", "2^", "[", "{{", "p[", "sum(i in S) "})
    CHECK_THAT(errorOf("param p = " + repeat(opening, 50'000)),
               mentions("expressions nest more than 128 deep"));
  refuses("var x[" + repeat("i{} in 1..1, ", 64) + "@1..1];", "more than 64 indices are in scope");
  refuses("var x[1..1e5, @1..1e5];", "the model expands to more than 50 million parameter values");
  refuses("var x; subject to c[1..1e5]: sum(@i in 1..1e5) x <= 1;",
          "the model expands to more than 100 million terms");
  refuses("param p = sum(i in 1..1e5) sum(@j in 1..1e5) 1;",
          "the model expands to more than 500 million index combinations");
  refuses("set S = @1..1e12;", "the model expands to more than 500 million index combinations");
}

TEST_CASE("bad definitions") {
  const std::string model = R"(param n = 1; param s = "a"; param p[1..2] = 0; var x;)";
  CHECK(errorOf(model, {{"m", "1"}}) == "-D m=1: m.cone has no parameter 'm'");
  CHECK(errorOf(model, {{"x", "1"}}) == "-D x=1: m.cone has no parameter 'x'");
  CHECK(errorOf(model, {{"p", "1"}}) == "-D p=1: 'p' is indexed, and -D sets only scalars");
  for (const char *value : {"", "7x", "nan", "1e999"})
    CHECK_THAT(errorOf(model, {{"n", value}}), mentions("the value is not a number"));
  CHECK_THAT(errorOf(model, {{"s", "\""}}), mentions("a string cannot hold quotes"));
}
