// One case for each error message.
#include "dsl/models.hpp"

using namespace conepass;
using namespace conepass::testing;

namespace {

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
  refuses("@variable x;",
          "expected a statement (set, param, var, let, minimize, maximize, subject to "
          "or check), found 'variable'");
  CHECK_THAT(errorOf("minimise o: 1;"), mentions("found 'minimise'; did you mean 'minimize'?"));
  refuses("var x @intger;", "expected ';', found 'intger'; did you mean 'integer'?");
  refuses("param p = 1 = @2;", "'p' already has a value");
  refuses("param p = if @;", "expected a condition");
  refuses("param p = if 1 > 2 @3;", "expected 'then'");
  refuses("set S = {i in 1..2@;", "expected '}'");
  refuses("set S from @1;", "expected a file's name");
  refuses(R"(set S from "f" (a, @);)", "expected a column's name");
  refuses("param p = \"a@\t\";", "a string cannot hold control characters");
  refuses("var x@", "expected ';', found the end of the file");
  refuses("var @in;", "expected a name, found the keyword 'in'");
  refuses("var @é;", "expected a name, found 'é'");
  refuses("var x >= 0, @real;", "expected a bound or an attribute");
  refuses("var x[@];", "expected an index");
  refuses("var x[i in @];", "expected a set");
  refuses("var x[i in 1..2 : @];", "expected a condition");
  refuses("var x[1..2@;", "expected ',' or ']'");
  refuses("set S = {1 @2};", "expected ',' or '}'");
  refuses("param p = 1 + @;", "expected an expression");
  refuses("param p = (1@;", "expected ')'");
  refuses("param p = sum @i;", "expected '('");
  refuses("param p = @1e999;", "this number is out of range");
  refuses("param p = @\"a;", "this string has no closing quote");
  refuses(R"(param p = "a@\b";)", "the only escapes in a string are");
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
  refuses("var x[1..2]; minimize o: @x[1, 1];", "'x' takes 1 subscript, not 2");
  refuses("var stock; minimize o: @stcok;", "'stcok' is not declared; did you mean 'stock'?");
  refuses("var x[i in 1..2] >= @i[1];", "'i' is an index, and takes no subscripts");
  refuses("var x[1..2]; minimize o: @x(1);", "'x' is not a function");
  refuses("minimize o: @norm(1);", "there is no function 'norm'; did you mean 'norm2'?");
  refuses("minimize o: @summ(i in 1..2) i;", "there is no function 'summ'; did you mean 'sum'?");
  refuses("minimize o: @abs(i in 1..2) i;", "'abs' cannot run over an index");
  refuses("minimize o: @abs(1, 2);", "'abs' takes 1 argument, not 2");
}

TEST_CASE("errors in types and statements") {
  refuses("var x; param p = @x;", "expected a constant, found an expression with variables");
  refuses("var x[@3];", "expected a set, found a constant");
  refuses("minimize o: @1 < 2;", "expected a number or a variable, found a condition");
  refuses("minimize a: 1; maximize @b: 1;", "the model already has an objective");
  refuses("var x >= 0, @>= 1;", "the variable already has this bound");
  refuses("var x integer @integer;", "the variable already has this attribute");
  refuses("param p = @[1];", "a list needs indices to fill, as in param p[1..1]");
  refuses("var x @default 1;", "'default' does not apply to a variable");
  refuses("set S @>= 1;", "'>=' does not apply to a set");
  refuses("var x = @1;", "a variable has no value");
  refuses("var x[1..2] @psd;", "'psd' needs a matrix");
  refuses("var X[1..2, 1..3] @symmetric;",
          "'symmetric' needs the same set for the rows and the columns");
  refuses("var x[1..2]; minimize o: x[@x[1]];",
          "a subscript is a constant, ':' or a set of constants");
  refuses("var x[1..2, 1..2, 1..2]; minimize o: x[:, :, @:];",
          "a slice has two dimensions at most");
  refuses("set S[1..2] = {}; var x[S[@:]];", "a family of sets cannot be sliced");
  refuses("check: 1 @>> 0;", "only a constraint can compare matrices");
  refuses("check: 0 < 1 @in {1};", "'in' does not chain");
  refuses("param p = if 1 < 2 then @(1, 2);",
          "expected a number, a variable or a set, found a tuple");
  refuses(R"(param p = 1 from @"f";)", "'p' cannot have both a value and a file");
  refuses(R"(set S[1..2] from @"f";)", "a family of sets cannot come from a file");
  refuses(R"(set S from "f" (@*);)", "'*' can only stand for a parameter's last index");
  refuses(R"(param p[1..2] from "f" (@a, b, c);)",
          "name a column for each of the 1 indices and one for the value");
  refuses("set S = {(1, 2), @3};", "expected members of 2 components, found 1");
  refuses("var x[@i in {(1, 2)}];", "the members of this set have 2 components, not 1");
  refuses("var x[(@1) in 1..2];", "expected the name of an index");
  refuses("var x[@(1, 2) in {(1, 2)}];", "this pattern has no new index");
  refuses("param p[1..2, 1..2] = @[1, 2];", "this is a vector of 2, but 'p' is a 2 by 2 matrix");
  refuses("param p[i in 1..2 : i > 1] = @[1];", "a list cannot fill indices that are filtered");
  refuses("subject to c: @1;", "a constraint needs '<=', '>=' or '=='");
  refuses("subject to c: 1 @< 2;", "a constraint compares only with");
  refuses("subject to c: 1 <= 2 @>= 0;", "a two-sided constraint has two '<=' or two '>='");
  refuses(R"(param p[1..2] from @"f" ();)", "name the column that holds the values");
  refuses("let a @1;", "expected '='");
  refuses("let a = @{1};", "expected a number or a variable, found a set");
  refuses("var x[1..2]; let a = x; minimize o: @a[1, 1];", "'a' takes 1 subscript, not 2");
  refuses("var x[1..2]; let a[i in 1..2] = i * x; minimize o: sum(@a);",
          "the entries of 'a' are not single numbers");
  refuses("var X[i in 1..2, j in 1..2 : i <= j] @psd;", "'psd' needs the same set");
}

TEST_CASE("what is not convex is refused, with the reason") {
  const auto refusesWithX = [](const std::string &text, std::string_view message) {
    refuses("var x; " + text, message);
  };
  refusesWithX("minimize o: x * 2 @* (x + 1);", "both factors hold variables");
  refusesWithX("minimize o: @inner(x, x);", "both arguments hold variables");
  refusesWithX("minimize o: 1 @/ x;", "the divisor holds variables");
  refusesWithX("minimize o: x @mod 2;", "'mod' of a variable is not convex");
  refusesWithX("minimize o: 2@^x;", "an exponent cannot hold variables");
  refusesWithX("minimize o: @sin(x);", "'sin' takes only constants");
  refusesWithX("minimize o: @norm_p(x, 0.5);",
               "cannot use 'norm_p' here: a norm needs a p of at least 1");
  refusesWithX("minimize o: @huber(x, -1);",
               "cannot use 'huber' here: its threshold cannot be negative");
  refusesWithX("minimize o: @x^infinity;", "cannot use 'power' here: its exponent is too large");
  refusesWithX("minimize o: quad_form(1, @x);",
               "this argument of 'quad_form' cannot hold variables");
  refusesWithX(
      "minimize o: @quad_form([x, x], [[1, 2], [2, 1]]);",
      "cannot use 'quad_form' here: it is not convex, since its matrix has the eigenvalue -1");

  const auto notConvex = [&](const std::string &text, const std::string &why) {
    refusesWithX(text, "the model is not convex: " + why);
  };
  notConvex("maximize o: 1 + @abs(x);", "'abs' is convex, but what is maximised must be concave");
  notConvex("param w = -1; minimize o: w * @x^2;",
            "'square' with a negative factor is concave, but what is minimised must be convex");
  notConvex("subject to c: @norm2(x) >= 1;",
            "'norm2' is convex, but the greater side of an inequality must be concave");
  notConvex("subject to c: 1 <= @norm2(x);", "'norm2' is convex, but the greater side");
  notConvex("subject to c: [1, 1] * x >= @min(x, 1);",
            "'min' is concave, but the smaller side of an inequality must be convex");
  notConvex("let a = @abs(x); maximize o: a;", "'abs' is convex, but what is maximised");
  notConvex("let a = @abs(x); let b = log(a); maximize o: b;",
            "'abs' is convex, but this argument of 'log'");
  notConvex("subject to c: x <= @abs(x) <= 1;", "'abs' is convex, but the greater side");
  notConvex("subject to c: @abs(x) == 1;", "'abs' is convex, but an equation must be affine");
  notConvex("subject to c: 0 <= @abs(x) <= 1;",
            "'abs' is convex, but the middle of a two-sided constraint must be affine");
  notConvex("subject to c: @abs(x) >> 0;",
            "'abs' is convex, but a matrix inequality must be affine");
  notConvex("minimize o: max(@min(x, 1), 0);",
            "'min' is concave, but this argument of 'max' must be convex");
  notConvex("minimize o: quad_over_lin(1, @abs(x));",
            "'abs' is convex, but this argument of 'quad_over_lin' must be concave");
  notConvex("minimize o: square(@abs(x) - 1);",
            "'abs' is convex, but this argument of 'square' must be affine, or else a sum of "
            "nonnegative atoms");
}

TEST_CASE("errors in shapes") {
  const auto refusesWithX = [](const std::string &text, std::string_view message) {
    refuses("var x[1..2]; var X[1..2, 1..2]; " + text, message);
  };
  refusesWithX("minimize o: @x;", "expected a single number, found a vector of 2");
  refusesWithX("subject to c: x @+ X == 0;",
               "the shapes differ: a vector of 2 and a 2 by 2 matrix");
  refusesWithX("subject to c: X @* [1, 2, 3] == 0;",
               "cannot multiply a 2 by 2 matrix by a vector of 3");
  refusesWithX("subject to c: x @/ [1, 2] == 0;",
               "the divisor must be a number, not a vector of 2");
  refusesWithX("subject to c: X@^2 <= 0;", "'^' of a matrix is ambiguous");
  refusesWithX("subject to c: [[1, 2], @[3]] == X;",
               "this row has width 1, but the rows above have width 2");
  refusesWithX("subject to c: [[x, @1]] == X;",
               "this block has height 1, but those to its left have height 2");
  refusesWithX(
      "subject to c: @X >> 0;",
      "a matrix inequality needs a symmetric matrix, but its entries (1, 2) and (2, 1) differ");
  refusesWithX("subject to c: X + X' @>> 1;", "a matrix compares with 0 or with a matrix");
  refusesWithX("subject to c: x[1] @>> infinity;",
               "the entries of a matrix inequality must be finite");
  refusesWithX("minimize o: lambda_max(@x);",
               "'lambda_max' needs a square matrix, not a vector of 2");
  refusesWithX("minimize o: trace(@x);", "'trace' needs a square matrix");
  refusesWithX("minimize o: sum(diag(@[[X, x]]));", "'diag' needs a vector or a square matrix");
  refusesWithX("minimize o: sum(identity(@-1));", "a size is a whole number from 0, not -1");
  refusesWithX("minimize o: @quad_form(x, identity(3));",
               "cannot use 'quad_form' here: its vector has 2 entries, and its matrix has order 3");
  refusesWithX("minimize o: @max(i in 1..0) x[i];",
               "cannot use 'max' here: it has no entries to choose from");
  refusesWithX("minimize o: @abs(x[1] - infinity);",
               "cannot use 'abs' here: its arguments must be finite");
  refuses("param p = @quad_over_lin(1, 0);",
          "cannot use 'quad_over_lin' here: its divisor must be positive");
  refuses("param p = @quad_over_lin(infinity, infinity);", "'quad_over_lin' is undefined here");
  refuses("param p = [1e300, 1] @* [1e300, 1];", "the product overflows");
  refuses("var f[{(1, 2)}]; minimize o: f[1, @:];", "':' needs an index with a set of its own");
  refuses("var x[i in 1..2, 1..i]; minimize o: sum(x[:, @:]);",
          "':' needs an index with a set of its own");
}

TEST_CASE("errors in the order of a set") {
  refuses("param p[i in 2..3] = @prev(i);", "2 is the first member of its set");
  refuses("param p = @next(3, 2..3);", "3 is the last member of its set");
  refuses("param p = ord(@1, 2..3);", "1 is not in this set");
  refuses("param p = @first({});", "an empty set has no first member");
  refuses("param p = prev(@1);", "this is no index, so name its set");
  refuses("param p[(i, j) in {(1, 2)}] = ord(@j);", "this index is part of a tuple");
  refuses("param p = last(@{(1, 2)});", "'last' needs a set of numbers or strings");
  refuses("param p = @first(1..2, 1);", "'first' takes a set");
}

TEST_CASE("a habit from another language gets a suggestion") {
  const auto [text, advice] = GENERATE(table<std::string, std::string>({
      {"minimize o: sum{i in 1..2} x[i];", "write sum(i in I)"},
      {"var y{1..2};", "write y[i in I]"},
      {"s.t. c: x <= 1;", "a constraint begins with 'subject to'"},
      {"subject to c: x = 1;", "write '=='"},
      {"var y[i in 1..2 : i = 1];", "write '=='"},
      {"param p = if 1 = 1 then 2;", "write '=='"},
      {"subject to c: x =< 1;", "write '<='"},
      {"param n := 3;", "write '='"},
      {"check: 1 <> 2;", "write '!='"},
      {"minimize o: x[1] ** 2;", "write '^'"},
      {"minimize o: [1, 2] @ x;", "write '*'"},
      {"minimize o: x.T * [1, 2];", "write A'"},
      {"minimize o: sum(x[1:2]);", "a range is written 1..n"},
      {"minimize o: sum(x[i] for i in 1..2);", "the indices come first"},
      {"minimize o: norm(x, 2);", "did you mean 'norm2'?"},
      {"minimize o: norm(x, 1);", "did you mean 'norm1'?"},
      {"minimize o: norm(x, inf);", "did you mean 'norm_inf'?"},
      {"minimize o: norm(x, 3);", "did you mean 'norm_p'?"},
      {"minimize o: power(x, 3);", "write x^p"},
      {"var y <= inf;", "did you mean 'infinity'?"},
  }));
  CHECK_THAT(errorOf("var x[1..2];\n" + text), mentions("m.cone:2:") && mentions(advice));
}

TEST_CASE("data is checked") {
  refuses("param p[i in 1..2] = 3 * i; check[i in 1..2]: @p[i] <= 4;",
          "this check fails: its sides are 6 and 4 (at i = 2)");
  refuses("param p[1..2] >= 0 = [1, @-2];", "p[2] is -2, but must be >= 0");
  refuses("param p integer = @0.5;", "p is 0.5, but must be integer");
  refuses("param p binary default @2;", "p is 2, but must be binary");
  refuses("param p text = @2;", "p is 2, but must be text");
  refuses("set S within 1..2 cross 1..2 = @{(1, 3)};", "(1, 3) is not in the set after 'within'");
  refuses("set @S;", "'S' has no members");
}

TEST_CASE("one run reports several errors, but none that follows from another") {
  const std::string text =
      errorOf("var x\nvar y >= ;\nvar z;\nminimize o: x + y;\nsubject to c: zz >= w;\n"
              "subject to d: z / z <= 1;");
  for (const char *place : {"m.cone:1:6:", "m.cone:2:10:", "m.cone:5:15:", "m.cone:6:17:"})
    CHECK_THAT(text, mentions(place));
  CHECK(text.ends_with("\n4 errors"));
  CHECK(errorOf("param a = 1 / 0; param b = a; param c = log(0);").ends_with("\n2 errors"));
  CHECK(errorOf(repeat("var {};", 100)).ends_with("stopped after 20 errors"));
}

TEST_CASE("errors in evaluation name the indices") {
  refuses(R"(param p[i in 1..3, {"a"}] = 1 @/ (i - 2);)",
          R"(division by zero (at i = 2, index 2 = "a"))");
  refuses("var x[1..2]; minimize o: sum(i in 1..2) @x[i + 1];",
          "there is no x[3]: 3 is not in its index set (at i = 2)");
  refuses("var x[i in 1..2 : i > 1]; minimize o: @x[1];",
          "there is no x[1]: its declaration leaves it out");
  refuses(R"(var x[{"oats"}]; minimize o: @x["Oats"];)",
          R"(there is no x["Oats"]: "Oats" is not in its index set; did you mean 'oats'?)");
  refuses("param p[k in {1}, (k, j) in {(1, 0)}] = @log(j);",
          "log(0) is not a finite number (at k = 1, j = 0)");
  refuses(R"(param p = 1 + @"a";)", R"(expected a number, found the string "a")");
  refuses(R"(var x[s in {"a"} : s @< "b"];)", "strings compare only with '==' and '!='");
  refuses("param p = (-1)@^0.5;", "the result is undefined for -1 and 0.5");
  refuses("param p = 10@^400;", "the result overflows for 10 and 400");
  refuses("set S = 1..@2.5;", "a range needs whole numbers within 1e15, not 2.5");
  refuses("set S = {1, 2, @1};", "1 is already in this set");
  refuses("set S = {@infinity};", "a set cannot hold infinity");
  refuses("param @n;", "'n' has no value: give it one with '=', 'from' or -D");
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
  refuses("set S = @1..1e5 cross 1..1e5;",
          "the model expands to more than 50 million members in one set");
  refuses("param p = trace(@identity(1e5));",
          "the model expands to more than 25 million entries in one matrix");
  refuses("param p = sum(ones(1300, 1300) @* ones(1300, 1300));",
          "the model expands to more than 2000 million multiplications");
  refuses("set S = {@(" + repeat("{}, ", 64) + "1)};", "a member has more than 64 components");
  refuses("set S = @1..1e12;", "the model expands to more than 500 million index combinations");
}

TEST_CASE("bad definitions") {
  const auto define = [](const char *name, const char *value) {
    return errorOf(R"(param size = 1; param s = "a"; param p[1..2] = 0; var x;)",
                   {.definitions = {{name, value}}});
  };
  CHECK(define("sise", "1") == "-D sise=1: m.cone has no parameter 'sise'; did you mean 'size'?");
  CHECK(define("x", "1") == "-D x=1: m.cone has no parameter 'x'");
  CHECK(define("p", "1") == "-D p=1: 'p' is indexed, and -D sets only scalars");
  for (const char *value : {"", "7x", "nan", "1e999"})
    CHECK_THAT(define("size", value), mentions("the value is not a number"));
  CHECK_THAT(define("s", "\n"), mentions("a string cannot hold control characters"));
  CHECK(errorOf("", {.atoms = {{.name = "sum"}}}) == "the language already has a function 'sum'");
}
