// The forms that users of other modelling languages reach for.
#include "dsl/models.hpp"

using namespace conepass;
using namespace conepass::testing;

TEST_CASE("conditions on the data") {
  const std::string condition = GENERATE(
      "exists(i in 1..3) i > 2", "not exists(i in 1..3) i > 1 and i < 2", "forall(i in {}) 1 > 2",
      "not forall(i in 1..3) i > 1", "forall(i in 1..3) exists(j in 1..3) i + j == 4",
      "exists(i in 1..2) 1 / (2 - i) > 0", "1 > 2 ==> 1 / 0 > 1", "not (1 < 2 ==> 1 > 2)",
      "prod(i in 1..4) i + 1 == 25", "prod(i in {}) 0 == 1", "prod([2, 3]) == 6",
      "sum(i in 1..9 by 2) i == 25", "last(1..10 by 4) == 9", "last(9..1 by -3) == 3",
      "card(2..1 by 2) == 0", "prevw(1, 1..5) == 5", "nextw(5, 1..5) == 1",
      "forall(m in {4, 7, 9}) nextw(prevw(m)) == m");
  INFO(condition);
  CHECK(errorOf("check: " + condition + ";") == "no error");
  CHECK_THAT(errorOf("check: not (" + condition + ");"), mentions("this check fails"));
  refuses("set S = 1..9 by @0;", "the step of a range cannot be 0");
}

TEST_CASE("a parameter can use its earlier entries") {
  CHECK(columns(compile("param f[i in 1..10] = if i <= 2 then 1 else f[i - 1] + f[i - 2];"
                        "var x <= f[10];")) == Lines{"x -inf 55"});
  refuses("param f[i in 1..2] = @f[3 - i];", "this entry has no value yet");
  refuses("param f[i in 1..2] = sum(@f);", "a parameter can use its own entries only one at");
}

TEST_CASE("parameters that share a statement need their columns") {
  refuses("param a, @b = 1;", "parameters that share a statement each need a column");
  refuses("param a, @b[1..2] from \"f.csv\" (a);", "parameters that share a statement");
  CHECK(columns(compile("param a, integer, = 2; var x <= a;")) == Lines{"x -inf 2"});
}

TEST_CASE("start values") {
  const auto model = detail::dsl::compile({"m.cone", "var w; var x[i in 1..2] start 2 * i;"});
  CHECK(model.outline.start == std::vector<std::pair<Index, double>>{{1, 2}, {2, 4}});
  CHECK_THAT(errorOf("var y := 3;"), mentions("write 'start' in place of ':='"));
  refuses("var y start @infinity;", "a start value must be finite");
  refuses("param p @start 1;", "'start' does not apply to a parameter");
}

TEST_CASE("the words of the language that are not reserved can be names") {
  const std::string word =
      GENERATE("by", "start", "polynomial", "indeterminate", "exists", "forall", "prod", "dual",
               "sos", "piecewise", "derivative", "evaluate");
  CHECK(
      rows(compile(fmt::format("param {0} = 2; var x[1..{0}] >= {0}; subject to c: x[{0}] <= {0};",
                               word))) == Lines{"c: -inf <= +1x[2] <= 2"});
}
