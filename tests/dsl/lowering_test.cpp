// What models lower to.
#include "conepass/dsl/compile.hpp"

#include "support/catch.hpp"

#include <fmt/core.h>
#include <fstream>
#include <sstream>

using namespace conepass;
using detail::dsl::Definition;

namespace {

using Lines = std::vector<std::string>;

Problem compile(std::string_view text, const std::vector<Definition> &definitions = {}) {
  Problem problem = detail::dsl::compile({"m.cone", text}, definitions);
  verify(problem);
  return problem;
}

Problem compileExample(const std::string &name) {
  std::stringstream text;
  text << std::ifstream(CONEPASS_SOURCE_DIR "/examples/" + name).rdbuf();
  return compile(text.str());
}

Lines columns(const Problem &problem) {
  Lines lines;
  for (Index j = 0; j < problem.numColumns(); ++j)
    lines.push_back(fmt::format("{} {} {}{}", problem.columnNames[j], problem.columnLower[j],
                                problem.columnUpper[j], problem.integer[j] ? " integer" : ""));
  return lines;
}

Lines rows(const Problem &problem) {
  const SparseMatrix byRow = detail::transpose(problem.matrix, problem.numRows());
  Lines lines;
  for (Index i = 0; i < problem.numRows(); ++i) {
    std::string terms;
    for (Index k = byRow.start[i]; k < byRow.start[i + 1]; ++k)
      terms += fmt::format(" {:+}{}", byRow.value[k], problem.columnNames[byRow.index[k]]);
    lines.push_back(fmt::format("{}: {} <={} <= {}", problem.rowNames[i], problem.rowLower[i],
                                terms, problem.rowUpper[i]));
  }
  return lines;
}

double evaluate(const std::string &expression) {
  return compile("minimize o: " + expression + ";").offset;
}

} // namespace

TEST_CASE("the examples compile") {
  const Problem diet = compileExample("diet.cone");
  CHECK(diet.objectiveName == "cost");
  CHECK(diet.cost == std::vector{0.5, 1.4, 0.8, 0.7, 2.5});
  CHECK(rows(diet).back() ==
        "enough[fibre]: 28 <= +4portions[bread] +4portions[peanuts] +2portions[raisins] <= inf");

  const Problem transport = compileExample("transport.cone");
  CHECK(transport.numNonzeros() == 24);
  CHECK(transport.columnNames[5] == "haul[river,harbour]");
  CHECK(transport.cost[5] == 4);
}

TEST_CASE("operators bind as documented") {
  CHECK(evaluate("1 + 2 * 3 - 4 - 5") == -2);
  CHECK(evaluate("24 / 4 / 2 * (1 + 1)") == 6);
  CHECK(evaluate("-2^2 + 2^3^2 + 2^-1") == 508.5);
  CHECK(evaluate("-1 mod 5 + 5.5 mod 2") == 5.5);
  CHECK(evaluate("1. + .5 + 2e1 + +1E+1") == 31.5);
  CHECK(evaluate("sum(i in 1..3) 2 * i + 1") == 13);
  CHECK(evaluate("sum(i in 1..3) sum(j in i + 1..3) 1") == 3);
  CHECK(evaluate("sum(i in {}) 1") == 0);
}

TEST_CASE("filters compare and combine") {
  CHECK(evaluate("sum(i in 1..9 : 2 < i <= 4) i") == 7);
  CHECK(evaluate("sum(i in 1..9 : i == 1 or i >= 7 and not i > 8) i") == 16);
  CHECK(evaluate("sum(i in 0..3 : i != 0 and 2 / i >= 1) i") == 3);
  CHECK(evaluate(R"(sum(s in {"a", "b", 1} : s != "b") 1)") == 2);
}

TEST_CASE("variables take bounds and integrality") {
  CHECK(columns(compile("var a; var b[i in 1..2] >= -i, <= 2 * i integer;"
                        "var c binary; var d >= 1, binary; var e >= -infinity <= 0;")) ==
        Lines{"a -inf inf", "b[1] -1 2 integer", "b[2] -2 4 integer", "c 0 1 integer",
              "d 1 1 integer", "e -inf 0"});
}

TEST_CASE("the objective collects its terms") {
  const Problem problem = compile("var x; var y; maximize gain: 2 * (x + 3) - (y - x) / 4; var z;");
  CHECK(problem.sense == Sense::Maximize);
  CHECK(problem.offset == 6);
  CHECK(problem.cost == std::vector<double>{2.25, -0.25, 0});
}

TEST_CASE("constraints become ranged rows") {
  CHECK(rows(compile("var x; var y;"
                     "subject to a: 2 * x + 1 <= y - 3; subject to b: 1 <= x;"
                     "subject to c: -(x - y) == x;      subject to d: 1 <= x + 1 <= 5;"
                     "subject to e: 5 >= y >= 1;        subject to f: x - x >= 1;")) ==
        Lines{"a: -inf <= +2x -1y <= -4", "b: 1 <= +1x <= inf", "c: 0 <= -2x +1y <= 0",
              "d: 0 <= +1x <= 4", "e: 1 <= +1y <= 5", "f: 1 <= <= inf"});
}

TEST_CASE("subscripts find their entries") {
  CHECK(rows(compile("var x[i in 1..3, j in i + 1..3]; var y[i in 1..3, j in {3, 1} : i != j];"
                     "param a[{2, 1}, 2..3] = [[1, 2], [3, 4]];"
                     "subject to c[i in 1..2]: a[i, 3] * x[i, 3] + y[i + 1, 1] == 0;")) ==
        Lines{"c[1]: 0 <= +4x[1,3] +1y[2,1] <= 0", "c[2]: 0 <= +2x[2,3] +1y[3,1] <= 0"});
}

TEST_CASE("different subscripts give different names") {
  CHECK(columns(compile(R"(var x[{1, "1", "a,b", "", 0.5, "é"}] >= 0 <= 0;)")) ==
        Lines{"x[1] 0 0", R"(x["1"] 0 0)", R"(x["a,b"] 0 0)", R"(x[""] 0 0)", "x[0.5] 0 0",
              "x[é] 0 0"});
}

TEST_CASE("definitions replace scalar parameters") {
  CHECK(columns(compile(R"(param n = 9; param top; param s = "a"; var x[1..n, {s}] <= top;)",
                        {{"n", "5"}, {"n", "1"}, {"top", "-2.5"}, {"s", "b"}})) ==
        Lines{"x[1,b] -inf -2.5"});
}

TEST_CASE("layout and keyword prefixes do not matter") {
  CHECK(compile("") == Problem{});
  CHECK(compile("# é\r\nvar\tsummer; var\r\nindex;minimize note:summer+index;# end") ==
        compile("var summer; var index; minimize note: summer + index;"));
}

TEST_CASE("long chains and deep nesting are within the limits") {
  std::string chain = "0";
  for (int i = 0; i < 100'000; ++i)
    chain += "+1";
  CHECK(evaluate(chain) == 100'000);
  CHECK(evaluate(std::string(127, '(') + "1" + std::string(127, ')')) == 1);
}
