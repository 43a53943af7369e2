// The LP format, and quadratic terms in it and in MPS.
#include "conepass/ir/formats/lp/lp.hpp"
#include "conepass/ir/formats/mps/mps.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

#include <fmt/core.h>

using namespace conepass;
using namespace conepass::detail;

namespace {

/// With quadratic terms as cones.
Problem fromLp(std::string_view text) {
  Problem problem = parseLp({"m.lp", text}, {}, false, false);
  verify(problem);
  return problem;
}

void readsAs(std::string_view text, const std::string &statements) {
  CHECK(printCir(fromLp(text)) == printCir(fromCir(statements)));
}

/// The value at `x` of what the first cone bounds: the sum of the squares of its tail.
double sumOfSquares(const Problem &problem, std::vector<double> x) {
  x.resize(problem.numColumns());
  const std::vector<double> values = problem.multiply(x);
  double sum = 0;
  for (const ConeMember &member : std::span(problem.rowCones.at(0).members).subspan(2))
    sum += values[member.index] * values[member.index];
  return sum;
}

std::string quadraticMps(const std::string &section) {
  return "NAME q\nROWS\n N o\n L r\n E e\nCOLUMNS\n x r 1\n y r 1\nRHS\n" + section + "ENDATA\n";
}

} // namespace

TEST_CASE("LP: sums, relations and labels") {
  readsAs("\\ note\nMAXIMIZE gain: 3x + 2.5e1 y - - x + 4 \\ more\nsubject  to\n"
          " a: x + 2 + x =< 10\n -y => -3\n c2 : -1 <= x - y\n  <= 1 d: 2 >= 2 * x\n e: 0 >= -1\n "
          "f: x = 1\nend",
          "var x in [0, inf]\nvar y in [0, inf]\nmaximize gain: 4 x + 25 y + 4\nrow a: 2 x <= "
          "8\nrow c2_1: -y >= -3\n"
          "row c2: -1 <= x - y <= 1\nrow d: 2 x <= 2\nrow e: 0 >= -1\nrow f: x == 1\n");
  readsAs("min\nobj:\nst\nend", "minimize obj: 0\n");
  readsAs("min 5\nst\nend", "minimize 5\n");
  readsAs("min x st x >= 1 end", "var x in [0, inf]\nminimize x\nrow c1: x >= 1\n");
}

TEST_CASE("LP: bounds and types") {
  readsAs(
      "min\nst\nbounds\n a <= 4\n b free\n -inf <= c <= 1e30\n d = 2\n 1 <= e\n 9 >= f >= 3\n f <= "
      "5\n g >= -Infinity\n h = 1\n"
      "generals a\nbinary\n h i\nend",
      "var a in [0, 4] integer\nvar b in [-inf, inf]\nvar c in [-inf, inf]\nvar d in [2, 2]\nvar e "
      "in [1, inf]\n"
      "var f in [3, 5]\nvar g in [-inf, inf]\nvar h in [1, 1] integer\nvar i in [0, 1] integer\n");
  Warnings warnings;
  CHECK(parseLp({"m.lp", "min x\nbounds\nx <= -1\nend\nmore"}, warnings.handler()).columnLower[0] ==
        0);
  CHECK_THAT(warnings.text,
             mentions("m.lp:3:1: warning: these bounds cross") && mentions("after End"));
}

TEST_CASE("LP: names that look like something else") {
  readsAs("min\n 2 e1 + 3e1 free + x[Bob,Mon-1] + 2 bin\nst\n bounds: gen + é >= 1\n end + e1 <= "
          "2\nbounds\n free free\n gen <= 3\ngenerals\n bin gen\nend",
          "var e1 in [0, inf]\nvar free in [-inf, inf]\nvar x[Bob,Mon-1] in [0, inf]\nvar bin in "
          "[0, inf] integer\nvar gen in [0, 3] integer\n"
          "var é in [0, inf]\nvar end in [0, inf]\nminimize 2 e1 + 30 free + x[Bob,Mon-1] + 2 "
          "bin\nrow bounds: gen + é >= 1\nrow c2: e1 + end <= 2\n");
}

TEST_CASE("LP: what is wrong or not modelled is refused, with its line") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"", "holds no LP model"},
      {"st\nend", "1:1: error: expected Minimize or Maximize"},
      {"max: 3x;", "lp_solve"},
      {"min x\nst\n x >= 1\n", "is it truncated?"},
      {"min x y\nend", "1:7: error: expected '+', '-' or a section"},
      {"min x\nst\n x >= 2 y\nend", "3:9: error: a constraint ends with its right side"},
      {"min x\nst\n x >= y\nend", "3:7: error: expected a number, found 'y'"},
      {"min x\nst\n 1 <= x >= 0\nend", "a range has two"},
      {"min x\nst\n a: x >= 1\n a: x <= 2\nend", "4:2: error: row 'a' is declared twice"},
      {"min 1e30 x\nend", "a coefficient must be finite"},
      {"min nan x\nend", "a coefficient must be a finite number, not 'nan'"},
      {"min 1.2.3 x\nend", "'1.2.3' is not a number"},
      {"min 1,5 x\nend", "not a comma"},
      {"min x\nbounds\n x >= inf\nend", "makes a lower bound infinity"},
      {"min multi-objectives\n", "1:5: error: multi-objectives (several objectives)"},
      {"min a: x\n b: y\nend", "2:2: error: several objectives"},
      {"min x\nst\n b = 1 -> x >= 1\nend", "3:2: error: an indicator is a binary column"},
      {"min x\nst\n b = 1 -> x <= 1\nbinary\n b\nend",
       "3:2: error: column 'x' needs an upper bound"},
      {"min x + y\nSOS\n s: S1:: x:1 y:2\nend", "3:2: error: column 'x' needs an upper bound"},
      {"min x\nSOS\n s: S3:: x:1\nend", "the type of an ordered set is S1 or S2"},
      {"min x\nSOS\n s: S1:: z:1\nend", "a variable that the model has"},
      {"min x\nGeneral Constraints\n r = MAX ( x )\nend", "(general constraints) is not supported"},
      {"min x\nbounds\n x >= 2\nsemi-continuous\n x\nend",
       "5:2: error: column 'x' needs an upper bound, because it is semi-continuous"},
      {"min x^2\nend", "square brackets"},
      {"min [ x^2 ]\nend", "'/ 2'"},
      {"min [ x^3 ] / 2\nend", "a square or a product"},
      {"min [ x * y ] / 2\nend", "1:5: error: the quadratic terms of the objective are non-convex"},
      {"max [ x^2 ] / 2\nend", "non-convex"},
      {"min x\nst\n q: [ x^2 - t^2 ] <= 0\nbounds\n t free\nend", "a bound that gives 't' a sign"},
      {"min x\nst\n q: [ x^2 - t^2 ] <= 1\nend", "a constant on its smaller side"},
      {"min x\nst\n q: [ x^2 + s * t ] <= 0\nend", "a constant on its smaller side"},
      {"min x\nst\n q: x + [ x^2 - t^2 ] <= 0\nend", "a cone has no linear terms"},
      {"min x\nst\n q: [ x^2 - s^2 - t^2 ] <= 0\nend", "non-convex"},
      {"min x\nst\n q: [ x^2 ] >= 1\nbounds x free\nend",
       "3:5: error: the quadratic terms of row 'q' are non-convex"},
      {"min x\nst\n q: [ x^2 ] = 1\nend", "row 'q' has quadratic terms and two sides"},
  }));
  CHECK_THROWS_WITH(fromLp(text), mentions(message));
}

TEST_CASE("LP: each spelling of a section of integers") {
  for (const std::string word : {"int", "INT", "ints", "integer", "Integers", "gen", "gens"})
    readsAs("min x + b\nst\nbinary\n b\n" + word + "\n x\nend",
            "var x in [0, inf] integer\nvar b in [0, 1] integer\nminimize x + b\n");
  readsAs("min\n bins\nst\nint: int >= 1\ngenerals\nbins\nint\nx\nend",
          "var bins in [0, inf] integer\nvar int in [0, inf] integer\nvar x in [0, inf] integer\n"
          "minimize bins\nrow int: int >= 1\n");
  Warnings warnings;
  parseLp({"m.lp", "min x + b\nbinary\n b\nwhole\n x\nend"}, warnings.handler());
  CHECK_THAT(warnings.text, mentions("m.lp:4:1: warning: 'whole' is no known section"));
}

TEST_CASE("LP: lazy constraints and user cuts are constraints") {
  readsAs("min x\nst\n a: x >= 1\nLazy Constraints 2\n b: x >= 2\nLazy Constraints\n 3 <= x\n"
          "User Cuts\n d: x >= 4\nend",
          "var x in [0, inf]\nminimize x\nrow a: x >= 1\nrow b: x >= 2\nrow c3: x >= 3\nrow d: x "
          ">= 4\n");
}

TEST_CASE("LP: an empty section asks for nothing") {
  readsAs("min x\nst\nsemi-continuous\nSOS\nGeneral Constraints\nPWLObj\nGenerals\n x\nend",
          "var x in [0, inf] integer\nminimize x\n");
}

TEST_CASE("LP: 'free' keeps an upper bound that stands alone") {
  Warnings warnings;
  const Problem problem = parseLp(
      {"m.lp", "min\nbounds\n a <= -3\n a Free\n 0 <= b <= 3\n b free\nend"}, warnings.handler());
  CHECK(problem.columnBounds(0) == Interval{-infinity, -3});
  CHECK(problem.columnBounds(1).isWhole());
  CHECK(warnings.count == 2);
  CHECK_THAT(warnings.text, mentions("m.lp:4:2: warning: the upper bound given earlier stays"));
}

TEST_CASE("LP: no name is written that CPLEX takes for a keyword or an exponent") {
  const auto written = [](const std::string &name) {
    return std::string(lpForm(fromCir("var " + name + " in [0, 1]\n")).columnNames[0]);
  };
  for (const std::string name : {"bins", "Gens", "ints", "e1", "E", "E8cats", "eels"})
    CHECK(written(name) == "_" + name);
  CHECK(written("energy") == "energy");
}

TEST_CASE("LP: the spaces and dashes of word processors") {
  const std::string statements = "var x in [0, inf]\nvar y in [0, inf]\nminimize 3 x + 2 y\n";
  for (const char *space : {"\u00a0", "\u2003", "\u2009", "\u202f", "\u3000", " \u200b", " \ufeff"})
    readsAs(fmt::format("min{0}3{0}x{0}+ 2{0}y{0}\nsubject{0}to\nend", space), statements);
  CHECK(fromLp("min 2 New\u00a0York \u00a0+ x\nend").columnNames[0] == "New\u00a0York");
  CHECK_THROWS_WITH(fromLp("min 1\u00a0000 x\nend"), mentions("m.lp:1:7: error"));
  CHECK_THROWS_WITH(fromLp("min x\u2212y\nend"), mentions("1:6: error: this is not the minus"));
  CHECK_THROWS_WITH(fromLp("min \u2013x\nend"), mentions("1:5: error: this is not the minus"));
  Warnings warnings;
  parseLp({"m.lp", "min x\u2013y\nend"}, warnings.handler());
  CHECK_THAT(warnings.text, mentions("'x\u2013y' is one name"));
}

TEST_CASE("LP: what is discrete is relaxed on request, with a warning") {
  const auto [text, statements] = GENERATE(table<std::string, std::string>({
      {"bounds\n 2 <= x <= 5\nsemi\n x", "var x in [0, 5]\n"},
      {"bounds\n x >= 2\nsemi-continuous\n x", "var x in [0, inf]\n"},
      {"bounds\n -5 <= x <= -2\ngenerals\ns.c.\n x", "var x in [-5, 0]\n"},
      {"bounds\n 2 <= x <= 5\nsemi integer\n x", "var x in [0, 5] integer\n"},
      {"sos\n end: S1:: x:1 y:2\n s2: S2:: x:1\nbounds\n x <= 1", "var x in [0, 1]\n"},
      {"c: x = 1 -> 2 x >= 3", "var x in [0, inf]\nrow c: -inf <= 2 x <= inf\n"},
  }));
  const std::string file = "min x\nst\n" + text + "\nend";
  Warnings warnings;
  CHECK(printCir(parseLp({"m.lp", file}, warnings.handler(), true)) ==
        printCir(fromCir(statements + "minimize x\n")));
  CHECK_THAT(warnings.text, mentions("relax"));
}

TEST_CASE("LP: what is discrete becomes binaries, with an M that the rows prove") {
  CHECK(printCir(fromLp("min x\nst\n cap: x <= 8\n c: b = 0 -> x <= 3\nbinary\n b\nend")) ==
        printCir(fromCir("var x in [0, inf]\nvar b in [0, 1] integer\nminimize x\n"
                         "row cap: x <= 8\nrow c: x - 5 b <= 3\n")));
  CHECK(printCir(fromLp("min x\nbounds\n 2 <= x <= 5\nsemi\n x\nend")) ==
        printCir(fromCir("var x in [0, 5]\nvar x_on in [0, 1] integer\nminimize x\n"
                         "row x_min: x - 2 x_on >= 0\nrow x_max: x - 5 x_on <= 0\n")));
}

TEST_CASE("LP: what is written reads back exactly") {
  const Problem problem = fromCir("var \"a b\" in [-inf, 0.1] integer\nvar info in [1e-300, "
                                  "inf]\nvar x[1] in [0, -3]\nvar st in [-inf, inf]\n"
                                  "maximize 0.30000000000000004 info + 7\nrow \"2r\": 0.1 <= \"a "
                                  "b\" - 1e19 st <= 0.7\nrow e: 0 == 0\n");
  const Problem form = lpForm(problem);
  CHECK(fromLp(printLp(problem, {})) == form);
  CHECK(printCir(form) ==
        printCir(fromCir(
            "var a_b in [-inf, 0.1] integer\nvar _info in [1e-300, inf]\nvar x(1) in [0, -3]\nvar "
            "_st in [-inf, inf]\nvar range__2r in [0.1, 0.7]\nvar constant in [1, 1]\n"
            "maximize obj: 0.30000000000000004 _info + 7 constant\nrow _2r: a_b - 1e19 _st - "
            "range__2r == 0\nrow _e: 0 == 0\n")));
  CHECK(fromLp(printLp({}, {})) == lpForm({}));
}

TEST_CASE("Convex quadratic terms become a rotated cone") {
  readsAs("max x - [ 8 x^2 ]/2\nst\n q: x - [ y * y ] >= 1\nend",
          "var x in [0, inf]\nvar y in [0, inf]\nvar objective.quad in [-inf, inf]\nvar q.quad in "
          "[-inf, inf]\nmaximize x - objective.quad\n"
          "row q: x - q.quad >= 1\nrow objective.quad.0: objective.quad == 0\nrow "
          "objective.quad.1: 0 == -0.5\nrow objective.quad.2: 2 x == 0\n"
          "row q.quad.0: q.quad == 0\nrow q.quad.1: 0 == -0.5\nrow q.quad.2: y == 0\n"
          "cone rows rotated: objective.quad.0, objective.quad.1, objective.quad.2\ncone rows "
          "rotated: q.quad.0, q.quad.1, q.quad.2\n");
  CHECK(
      sumOfSquares(
          fromLp(
              "min [ 9 a^2 + 2 a * b + 2 a * c + 2 a * d + 2 b^2 + 3 c^2 + 4 d^2 + e^2 ] / 2\nend"),
          {1, 2, 3, 4, 5}) == Approx(75.5));
  CHECK(sumOfSquares(fromLp("min [ x^2 - 2 x * y + y^2 + 0 z^2 ] / 2\nend"), {5, 2, 1}) ==
        Approx(4.5));
}

TEST_CASE("MPS: each quadratic section has its own convention") {
  const auto valueOf = [](const std::string &section) {
    return sumOfSquares(parseMps({"m.mps", quadraticMps(section)}, {}, false, false), {1, 10});
  };
  CHECK(valueOf("QUADOBJ\n x x 2\n x y 1\n y y 4\n") == Approx(211));
  CHECK(valueOf("QSECTION o\n x x 2\n y x 1\n y y 4\n") == Approx(211));
  CHECK(valueOf("QMATRIX\n x x 2\n x y 1\n y x 1\n y y 4\n") == Approx(211));
  CHECK(valueOf("QCMATRIX r\n x x 2\n x y 1\n y x 1\n y y 4\n") == Approx(422));
  CHECK(valueOf("QUADOBJ\n x x 2 y 1\n y y 4\n") == Approx(211));
  CHECK(valueOf("QMATRIX\n x x 2 y 1\n y x 1 y 4\n") == Approx(211));
  CHECK(valueOf("QUADOBJ\n x x 1 x 1\n x y 0.5 y 0.5\n y y 4\n") == Approx(211));
  CHECK(valueOf("QCMATRIX r\n x x 1 x 1\n x y 0.5\n y x 1\n x y 0.5\n y y 4\n") == Approx(422));
  CHECK_THROWS_WITH(valueOf("QUADOBJ\n x y 1\n y x 1\n"),
                    mentions("m.mps:12:2: error: this entry is given twice"));
  CHECK_THROWS_WITH(valueOf("QMATRIX\n x y 1\n"), mentions("no equal mirror image"));
  CHECK_THROWS_WITH(
      valueOf("QUADOBJ\n x x -1\n"),
      mentions("m.mps:10:1: error: the quadratic terms of the objective are non-convex"));
  CHECK_THROWS_WITH(valueOf("QCMATRIX e\n x x 1\n"), mentions("two sides"));
  CHECK_THROWS_WITH(valueOf("QUADOBJ\n x x 1\nQMATRIX\n y y 1\n"),
                    mentions("already has a quadratic section"));
}
