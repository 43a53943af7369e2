#include "conepass/ir/formats/mps/mps.hpp"
#include "conepass/ir/formats/mps/mps_names.hpp"
#include "conepass/ir/problem_builder.hpp"
#include "conepass/ir/support/name_index.hpp"
#include "conepass/ir/support/threads.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

#include <algorithm>
#include <cmath>

using namespace conepass;
using namespace conepass::detail;

namespace {

const std::string sample = R"(NAME demo
ROWS
 N cost
 L a
 E b
COLUMNS
 x cost 1 b 3
 x a 2
 y a -1
RHS
 rhs a 4 b 5
BOUNDS
 UP bnd x 6
ENDATA
)";

const std::string fixedSample = R"(NAME          MY MODEL
ROWS
 N  COST
 G  ROW 1
 L  RÉSUMÉ 2
COLUMNS
    MARK 1    'MARKER'                 'INTORG'
    COL 1     COST                1.   ROW 1              -.5
    MARK 2    'MARKER'                 'INTEND'
    COL 2     RÉSUMÉ 2            2.
RHS
              ROW 1               3.
BOUNDS
 UP           COL 1               4.
 FR BND 1     COL 2
ENDATA
)";

Problem parse(const std::string &text, const WarningHandler &warn = {}) {
  Problem problem = parseMps({"test.mps", text}, warn);
  verify(problem);
  return problem;
}

/// The sample with one edit, as IR text followed by the warnings.
std::string reading(std::string_view from, std::string_view to) {
  Warnings warnings;
  const Problem problem = parse(edited(sample, from, to), warnings.handler());
  return printCir(problem) + warnings.text;
}

std::string withBounds(std::string_view lines) { return reading(" UP bnd x 6", lines); }

/// A problem that MPS holds exactly.
Problem randomProblem(unsigned seed) {
  std::mt19937 random(seed);
  const auto oneIn = [&](unsigned n) { return random() % n == 0; };
  const auto number = [&] {
    const double digits = std::uniform_real_distribution(-1.0, 1.0)(random);
    return oneIn(3) ? 0 : std::ldexp(digits, static_cast<int>(random() % 120) - 60);
  };
  ProblemBuilder builder;
  const auto columns = static_cast<Index>(random() % 8);
  for (Index j = 0; j < columns; ++j)
    builder.addColumn(std::string(1 + 9 * j, 'x'), oneIn(3) ? -infinity : number(),
                      oneIn(3) ? infinity : number(), number(), oneIn(2));
  for (std::size_t i = random() % 8; i > 0; --i) {
    for (Index j = 0; j < columns; ++j)
      builder.addTerm(j, number());
    const double b = number();
    const std::vector<std::pair<double, double>> sides{
        {b, b}, {b, infinity}, {-infinity, b}, std::minmax({b, 1.7 * b})};
    const auto [lower, upper] = sides[random() % sides.size()];
    builder.addRow("r" + std::to_string(i), lower, upper);
  }
  Problem problem = std::move(builder).finish();
  problem.name = "random";
  problem.objectiveName = "cost";
  problem.sense = oneIn(2) ? Sense::Minimize : Sense::Maximize;
  return problem;
}

} // namespace

TEST_CASE("Free MPS reads the same however it is typed") {
  const std::string expected = "cir 1\nproblem demo\nvar x in [0, 6]\nvar y in [0, inf]\n"
                               "minimize cost: x\nrow a: 2 x - y <= 4\nrow b: 3 x == 5\n";
  const std::vector<std::pair<std::string, std::string>> edits{
      {"ROWS\n N cost\n", "ROWS\r\n N cost \r\n"},
      {"ROWS\n N", "  rows\n n"},
      {"NAME demo", "* comment\n\n name demo FREE\n  * comment"},
      {" x a 2", "\tx\ta\t2"},
      {" x a 2", "x a 2"},
      {" x a 2", " x" + std::string(100, ' ') + "a +2."},
      {" x a 2", " x a 0.2D+1"},
      {" y a -1", " y a -1 b 0"},
      {" y a -1", " y a -1 $ a comment of many more than eight words"},
      {" y a -1", " y a -1 $comment"},
      {" y a -1", "$ x a 7\n$\n$one more\n  $ and so on\n y a -1"},
      {"NAME demo\nROWS\n N cost", "$ title\nNAME demo $ c\nROWS $c\n$ G c\n N cost $cost"},
      {"\nROWS", "\nOBJSENSE $ c\n MIN $c\nROWS"},
      {" rhs a 4 b 5", " rhs a 4 $ b 9\n rhs b 5 $c"},
      {" UP bnd x 6\nENDATA", " UP bnd x 6 $c\n$ UP bnd y 1\nENDATA $ c\n$ end"},
      {" x a 2", "\u00a0x\u00a0 a\u202f2\u3000"},
      {" x a 2", " x\u200b a 2"},
      {" rhs a", " a"},
      {" UP bnd", " up"},
      {"ENDATA\n", "ENDATA"},
  };
  for (const auto &[from, to] : edits)
    CHECK(reading(from, to) == expected);
}

TEST_CASE("Fixed MPS may have spaces in names and blank sets") {
  const std::string text = edited(fixedSample, "BND 1", "     ");
  CHECK(printCir(parse(text)) == R"(cir 1
problem "MY MODEL"
var "COL 1" in [0, 4] integer
var "COL 2" in [-inf, inf]
minimize COST: "COL 1"
row "ROW 1": -0.5 "COL 1" >= 3
row "RÉSUMÉ 2": 2 "COL 2" <= 0
)");
  CHECK_THROWS_WITH(parse(edited(text, "3.", "x.")), mentions(":12:35: error: 'x.' is not a"));
  CHECK_THROWS_WITH(parse(edited(text, "COL 2    ", "COLUMN 22")), mentions("outside the fields"));
}

TEST_CASE("MPS names may look like anything else") {
  CHECK_THAT(reading(" y a", " RHS a"), mentions("2 x - RHS <= 4"));
  CHECK_THAT(reading(" y a", " NAME a"), mentions("2 x - NAME <= 4"));
  CHECK_THAT(reading(" y a", " $y$ a"), mentions("2 x - \"$y$\" <= 4"));
  CHECK_THAT(reading("COLUMNS\n", " G $\nCOLUMNS\n z a 1 $ 7\n"), mentions("row \"$\": 7 z >= 0"));
}

TEST_CASE("A dollar sign begins a comment in fixed MPS too") {
  const Problem plain = parse(fixedSample);
  CHECK(parse(edited(fixedSample, " 2.\n", " 2.   $ a comment that runs over two fields\n")) ==
        plain);
  CHECK(parse(edited(fixedSample, " 2.\n", " 2. $ROW 1\n")) == plain);
  CHECK(parse(edited(fixedSample, "ROW 1\n", "ROW 1     $ the first row of all\n")) == plain);
  CHECK(parse(edited(fixedSample, "COL 1               4.", "COL 1               4.   $c")) ==
        plain);
  CHECK_THAT(reading(" x a 2", " x a 2 $c 1"),
             mentions("row a: 2 x - y <= 4") &&
                 mentions(":8:8: warning: there is no row or column '$c'"));
}

TEST_CASE("A no-break space is part of an MPS name only if it cannot be a blank") {
  CHECK_THAT(reading(" y a", " y\u00a01\u00a0 a"), mentions("2 x - y\u00a01 <= 4"));
  const Problem twins = fromCir("var x in [0, 1]\nvar x\u00a0 in [0, 1]");
  CHECK(parse(printMps(twins, {})).numColumns() == 2);
}

TEST_CASE("An entry that an MPS file repeats is added up") {
  CHECK_THAT(reading(" x a 2", " x b 2 a 2\n x b 0.5"),
             mentions("row b: 5.5 x == 5") &&
                 mentions(":8:4: warning: this column has a second entry in row 'b'"));
  CHECK_THAT(reading(" x a 2", " x cost 2"), mentions("cost: 3 x\n") && mentions("row 'cost'"));
  CHECK_THAT(reading(" x a 2", " x b -3"), mentions("row b: 0 == 5"));
}

TEST_CASE("What is discrete in MPS is relaxed on request, with a warning") {
  const auto relaxed = [](std::string_view from, std::string_view to) {
    const std::string text = edited(sample, from, to);
    Warnings warnings;
    const Problem problem = parseMps({"test.mps", text}, warnings.handler(), true);
    CHECK_THAT(warnings.text, mentions("relax"));
    return printCir(problem);
  };
  CHECK_THAT(relaxed(" UP bnd x 6", " SC bnd x 6\n LO bnd x 2"), mentions("x in [0, 6]\n"));
  CHECK_THAT(relaxed(" UP bnd x 6", " LO bnd x 2\n SC bnd x"), mentions("x in [0, inf]\n"));
  CHECK_THAT(relaxed(" UP bnd x 6", " LO bnd x -4\n SI bnd x -2"),
             mentions("x in [-4, 0] integer"));
  const std::string plain = printCir(parse(sample));
  CHECK(relaxed("ENDATA", "SOS\n S1 SOS s 1\n s x 1\n s y 2\nENDATA") == plain);
  CHECK(relaxed(" y a -1", " S1 s 'MARKER' 'SOSORG'\n y a -1\n e 'MARKER' 'SOSEND'") == plain);
  CHECK_THAT(relaxed("ENDATA", "INDICATORS\n IF b y 1\nENDATA"), mentions("b: -inf <= 3 x <= inf"));
}

TEST_CASE("What is discrete in MPS becomes binaries") {
  CHECK_THAT(withBounds(" SC bnd y 6\n LO bnd y 2"), mentions("row y_min: y - 2 y_on >= 0"));
  CHECK_THAT(withBounds(" UP bnd x 6\n BV bnd y\nINDICATORS\n IF b y 0"),
             mentions("row b_min: 3 x + 5 y >= 5"));
  const std::string member = GENERATE(" s y 2", " y 2", " y:2");
  const std::string text = withBounds(" UP bnd y 7\nSOS\n S1 SOS s 1\n x 1\n" + member);
  CHECK_THAT(text, mentions("row y_max: y - 7 s_at2 <= 0"));
  CHECK_THAT(text, mentions("row s: s_at1 + s_at2 <= 1"));
}

TEST_CASE("The index of names tells apart all that differ") {
  NameList names;
  NameIndex index(names);
  for (std::size_t length = 0; length <= 10; ++length)
    for (unsigned bits = 0; bits < 1U << length; ++bits) {
      std::string name;
      for (std::size_t k = 0; k < length; ++k)
        name += (bits >> k & 1U) != 0 ? '\xff' : '\0';
      REQUIRE(!index.find(name));
      names.append(name);
      REQUIRE(index.insert(names.size() - 1));
    }
  const NameIndex atOnce(names);
  for (Index i = 0; i < names.size(); ++i)
    REQUIRE((index.find(names[i]) == i && atOnce.find(names[i]) == i && !index.insert(i)));
}

TEST_CASE("The MPS objective has a sense, a name and a constant") {
  for (const char *sense : {"OBJSENSE MAX", "OBJSENSE\n    MAXIMIZE", "objsense\nmax"})
    CHECK_THAT(reading("\nROWS", std::string("\n") + sense + "\nROWS"), mentions("maximize"));
  CHECK_THAT(reading("ROWS", "OBJSENSE\n MIN\nROWS"), mentions("minimize"));
  CHECK_THAT(reading("b 5", "cost 5"), mentions("cost: x - 5\n"));
  CHECK_THAT(reading("ROWS", "OBJNAME\n cost\nROWS\n N other"), mentions("cost: x\n"));
  CHECK_THAT(reading(" N cost", " G cost"), mentions("minimize 0\n"));
}

TEST_CASE("MPS ranges follow the row's type and, on an equation, their sign") {
  const auto withRange = [](const std::string &entry) {
    return reading("BOUNDS", "RANGES\n rng " + entry + "\nBOUNDS");
  };
  CHECK_THAT(withRange("a 3"), mentions("1 <= 2 x - y <= 4"));
  CHECK_THAT(withRange("a -3"), mentions("1 <= 2 x - y <= 4"));
  CHECK_THAT(withRange("b 2"), mentions("5 <= 3 x <= 7"));
  CHECK_THAT(withRange("b -2"), mentions("3 <= 3 x <= 5"));
  CHECK_THAT(withRange("b 1e30"), mentions("3 x >= 5"));
  CHECK_THAT(withRange("cost 1"), mentions("range on the objective 'cost' is ignored"));
  CHECK_THAT(reading("a 4", "a 1e20"), mentions("-inf <= 2 x - y <= inf"));
}

TEST_CASE("MPS bounds") {
  CHECK_THAT(withBounds(" FX bnd x -2"), mentions("x in [-2, -2]\n"));
  CHECK_THAT(withBounds(" MI x"), mentions("x in [-inf, inf]\n"));
  CHECK_THAT(withBounds(" BV x 1"), mentions("x in [0, 1] integer"));
  CHECK_THAT(withBounds(" BV bnd x 1"), mentions("x in [0, 1] integer"));
  CHECK_THAT(withBounds(" LI bnd x 2"), mentions("x in [2, inf] integer"));
  CHECK_THAT(withBounds(" LO bnd x -1e20\n UP bnd x Infinity"), mentions("x in [-inf, inf]"));
  CHECK_THAT(withBounds(" UP bnd x -1"), mentions("x in [-inf, -1]"));
  CHECK_THAT(withBounds(" UP bnd x -1"), mentions(":13:9: warning: column 'x' has a negative"));
  CHECK_THAT(withBounds(" UP bnd x -1\n LO bnd x 0"), mentions("[0, -1]") && !mentions("warning"));
  CHECK_THAT(reading("COLUMNS", "COLUMNS\n m 'MARKER' 'INTORG'"),
             mentions("x in [0, 6] integer\nvar y in [0, 1] integer"));
}

TEST_CASE("BV keeps the bounds within [0, 1] that came before it") {
  CHECK_THAT(withBounds(" FX bnd x 1\n BV bnd x"),
             mentions("x in [1, 1] integer") && !mentions("warning"));
  CHECK_THAT(withBounds(" UP bnd x 0\n BV bnd x"), mentions("x in [0, 0] integer"));
  CHECK_THAT(withBounds(" UP bnd x 5\n BV bnd x"), mentions("x in [0, 1] integer"));
}

TEST_CASE("In MPS, lazy constraints and user cuts are rows, and an empty section is nothing") {
  for (const std::string header : {"LAZYCONS", "USERCUTS", "DELAYEDROWS", "MODELCUTS"})
    CHECK(parse(edited(sample, " E b", header + "\n E b")) == parse(sample));
  CHECK(parse(edited(sample, "ENDATA", "SOS\nINDICATORS\nGENCONS\nENDATA")) == parse(sample));
}

TEST_CASE("Nothing in MPS is passed over in silence") {
  CHECK_THAT(reading(" E b", " N b"), mentions(":5:4: warning: N row 'b'") && !mentions("row b"));
  CHECK_THAT(reading(" b 5", "\n two b 5"), mentions("3 x == 0") && mentions("second RHS set"));
  CHECK_THAT(withBounds(" UP one x 1\n UP two y 1"),
             mentions("y in [0, 1]") && mentions("second BOUNDS set"));
  CHECK_THAT(withBounds(" UP x 1\n UP x 2"), mentions("[0, 2]") && mentions("an earlier one"));
  CHECK_THAT(reading("ENDATA", "ENDATA\nmore"), mentions("after ENDATA is ignored"));
  CHECK_THAT(reading("NAME", "*SENSE:Maximize\nNAME"),
             mentions("maximize") && mentions("as this comment says"));
  CHECK_THAT(withBounds(" UP bnd z 6"),
             mentions("z in [0, 6]") && mentions(":13:9: warning: COLUMNS does not list 'z'"));

  std::string rows = " E b\n";
  for (int i = 0; i < 1000; ++i)
    rows += " N n" + std::to_string(i) + "\n";
  Warnings warnings;
  parse(edited(edited(sample, " E b\n", rows), "x 6", "x -6"), warnings.handler());
  CHECK(warnings.count == 2);
  CHECK_THAT(warnings.text, mentions("(and 999 more like it)"));
}

TEST_CASE("Faults in MPS are named with their line") {
  const std::vector<std::array<std::string, 3>> faults{
      {sample, "", ":1:1: error: the file holds no MPS model"},
      {"NAME demo", "Minimize", ":1:1: error: expected a section"},
      {"ENDATA\n", "", ":14:1: error: the file ends before ENDATA"},
      {"BOUNDS", "BOUND", ":12:1: error: unknown section 'BOUND'"},
      {"BOUNDS", "RHS", "a second RHS section"},
      {"ROWS", "COLUMNS", "COLUMNS must come after ROWS"},
      {"ROWS", "OBJSENSE\nROWS", "expected MIN or MAX"},
      {"ROWS", "OBJSENSE UP\nROWS", "expected MIN or MAX"},
      {"ROWS", "OBJSENSE MAX\n MIN\nROWS", "has a sense already"},
      {"ROWS", "OBJNAME a\nROWS", "OBJNAME names no N row"},
      {"RHS", "OBJNAME a\nRHS", "OBJNAME must come before ROWS"},
      {" L a", " X a", ":4:2: error: expected the row type"},
      {" L a", " L", "expected a row type and a name"},
      {" L a", " L b", ":5:4: error: row 'b' is declared twice"},
      {" L a", " L cost", "row 'cost' is declared twice"},
      {" x a 2", " x a", ":8:2: error: expected a column, then"},
      {" x a 2", " x c 2", ":8:4: error: unknown row 'c'"},
      {" x a 2", " $x c 1", "unknown row 'c'"},
      {" x a 2", " x a NaN", ":8:6: error: 'NaN' is not a number"},
      {" x a 2", " x a 2,5", "'2,5' is not a number"},
      {" x a 2", " x a -inf", ":8:6: error: a coefficient must be finite"},
      {" x a 2", " x a 1e999", "must be finite"},
      {" x a 2", " m 'MARKER' 'OTHER'", "expected the marker"},
      {" x a 2", " z a 1\n x a 2", ":9:2: error: column 'x' appears again"},
      {"b 5", "a 5", ":11:10: error: row 'a' has a second entry in RHS"},
      {"b 5", "b 1e30", "makes a lower bound infinity"},
      {"b 5", "b 5 a 1", "expected a set, then"},
      {"x 6", "x 6\n UP bnd 7", ":14:5: error: unknown column 'bnd'"},
      {"RHS", "LAZYCONS\n L c\nRHS", "LAZYCONS must come between ROWS and COLUMNS"},
      {"x 6", "x", "'x' is not a number"},
      {"x 6", "x 6 7", "expected a bound type, a set"},
      {"UP", "XX", "expected the bound type"},
      {" N cost", " N cost 1 1 0 0", "several objectives"},
      {" x a 2", " S1 s 'MARKER' 'SOSORG'", "special ordered sets"},
      {"ENDATA", "CSECTION k 0 QUAD", ":14:1: error: section CSECTION (a cone) is not"},
      {"ENDATA", "SOS\n x 1\nENDATA", ":15:2: error: expected S1 or S2"},
      {"ENDATA", "SOS\n S1 SOS s\n x 1\n y 2\nENDATA", "column 'y' needs an upper bound"},
      {"ENDATA", "INDICATORS\n IF b y 1\nENDATA", "an indicator is a binary column"},
      {"ENDATA", "CSECTION k 0 QUAD", "section CSECTION"},
      {"ENDATA", "ENDATA\nNAME demo\nQMATRIX", ":16:1: error: section QMATRIX"},
  };
  for (const auto &[from, to, message] : faults)
    CHECK_THROWS_WITH(parse(edited(sample, from, to)), mentions(message));
  for (std::size_t length = 0; length + 1 < sample.size(); ++length)
    CHECK_THROWS_AS(parse(sample.substr(0, length)), Error);
}

TEST_CASE("Written MPS relies on no default that solvers differ on") {
  Warnings warnings;
  CHECK(printMps(fromCir(R"(var n in [0, inf] integer
                            var x in [-inf, -1]
                            var unused in [0, inf]
                            minimize x + 2.5
                            row a: 1 <= n + 0.1 x <= 3)"),
                 warnings.handler()) == R"(NAME unnamed FREE
ROWS
 N obj
 G a
COLUMNS
 MARKER 'MARKER' 'INTORG'
 n a 1
 MARKER 'MARKER' 'INTEND'
 x obj 1
 x a 0.1
 unused obj 0
RHS
 RHS obj -2.5
 RHS a 1
RANGES
 RNG a 2
BOUNDS
 PL BND n
 MI BND x
 UP BND x -1
ENDATA
)");
  CHECK(warnings.count == 0);
  CHECK(printMps({}, {}) == "NAME unnamed FREE\nROWS\n N obj\nCOLUMNS\nRHS\nENDATA\n");
}

TEST_CASE("Random problems survive MPS exactly") {
  for (unsigned seed = 0; seed < 1000; ++seed) {
    const Problem problem = randomProblem(seed);
    CAPTURE(seed);
    REQUIRE(printCir(parse(printMps(problem, {}))) == printCir(problem));
  }
}

TEST_CASE("What MPS cannot hold is refused or warned of") {
  const auto warningsOf = [](const std::string &statements) {
    Warnings warnings;
    printMps(fromCir("var x in [0, 1]\n" + statements), warnings.handler());
    return warnings.text;
  };
  CHECK_THROWS_WITH(warningsOf("row a: x == 0\ncone rows soc: a"),
                    mentions("cannot hold the cones"));
  CHECK_THROWS_WITH(warningsOf("row a: 2 <= x <= 1"), mentions("row 'a', whose bounds [2, 1]"));
  CHECK_THAT(warningsOf("row a: -inf <= x <= inf"), mentions("row 'a' has no bounds"));
  CHECK_THAT(warningsOf("row a: x <= 1e25"), mentions("1e20 or more"));
  CHECK_THAT(warningsOf("row a: -1 <= x <= 1.0000000000000002"), mentions("rounds one end"));
  CHECK_THAT(warningsOf("row \"a b\": x <= 1"), mentions("name of row 'a b'"));
  CHECK_THAT(warningsOf("minimize a: x\nrow a: x <= 1"), mentions("name of the objective"));
}

TEST_CASE("Names that MPS cannot hold are replaced by unique ones") {
  const std::string stem(200, 'n');
  ProblemBuilder builder;
  for (const std::string &name :
       std::vector<std::string>{"a b", "a_b", "c d", "$", "name", "\xe9", "é", stem, stem + "2"})
    builder.addColumn(name, 0, 1);
  builder.addRow("obj", 0, 1);
  builder.addRow("a'MARKER'", 0, 1);
  const MpsNames names = mpsNames(std::move(builder).finish());

  NameList expected;
  for (const std::string &name : std::vector<std::string>{
           "a_b_1", "a_b", "c_d", "_$", "_name", "_", "é", stem.substr(72), stem.substr(72) + "_2"})
    expected.append(name);
  CHECK(names.columns == expected);
  CHECK(names.rows[0] == "obj");
  CHECK(names.rows[1] == "a_MARKER_");
  CHECK(names.objective == "obj_1");
}

TEST_CASE("Any number of threads reads the same columns, warnings and errors") {
  const std::string unusual = GENERATE(as<std::string>(), "", " x@ r7 1\n x@ r7 2\n", "* remark\n",
                                       " m 'MARKER' 'INTORG'\n", " x@ r1 0 other 3\n",
                                       " x@ r2 1 $ remark\n", " x@ nowhere 1\n", " x3 r1 1\n");
  std::string text = "NAME large\nROWS\n N cost\n N other\n";
  for (int i = 0; i < 100; ++i)
    text += " L r" + std::to_string(i) + "\n";
  text += "COLUMNS\n";
  for (int j = 0; j < 40'000; ++j) {
    const std::string name = "x" + std::to_string(j);
    text += " " + name + " r" + std::to_string(50 + j % 50) + " 1.5 cost -2\n";
    if (j % 7001 == 7000) {
      std::string lines = unusual;
      for (std::size_t at = 0; (at = lines.find("x@")) != std::string::npos;)
        lines.replace(at, 2, name);
      text += lines;
    }
    text += " " + name + " r" + std::to_string(10 + j % 40) + " " + std::to_string(j % 5) + "\n";
  }
  text += "RHS\n rhs r1 4\nENDATA\n";

  const auto readOn = [&](int threads) {
    const ThreadLimit limit(threads);
    Warnings warnings;
    try {
      const Problem problem = parse(text, warnings.handler());
      return printCir(problem) + warnings.text;
    } catch (const Error &error) {
      return std::string(error.what());
    }
  };
  const std::size_t before = numSharedLoops();
  const bool agree = readOn(1) == readOn(4);
  CHECK(agree);
  CHECK(numSharedLoops() > before);
}
