#include "conepass/ir/formats/common/file.hpp"
#include "conepass/ir/formats/solution/solution_file.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

#include <cmath>

using namespace conepass;
using namespace conepass::detail;
using enum BasisStatus;

namespace {

const Problem problem = fromCir(R"(var x in [0, inf]
                                   var "y 1" in [0, inf]
                                   maximize 2 x + "y 1" + 1
                                   row a: x + "y 1" <= 4
                                   row free: -inf <= 3 x <= inf)");

const Solution optimum{
    Status::Optimal, 9, {{4, 0}, {0, -1}, {Basic, Lower}}, {{4, 12}, {2, 0}, {Upper, Basic}}};

const std::string json = R"({
  "status": "optimal",
  "objective": 9.0,
  "bound": null,
  "gap": null,
  "evidence": "solver",
  "variables": {
    "name": ["x","y 1"],
    "value": [4.0,0.0],
    "dual": [0.0,-1.0],
    "basis": ["basic","lower"]
  },
  "constraints": {
    "name": ["a","free"],
    "value": [4.0,12.0],
    "dual": [2.0,0.0],
    "basis": ["upper","basic"]
  }
}
)";

/// The answer to the MPS file that is written for the problem, with the columns reordered.
const std::string highs = R"(Model status
Optimal

# Primal solution values
Feasible
Objective 9
# Columns 2
y_1 0
x 4
# Rows 1
a 4

# Dual solution values
Feasible
# Columns 2
y_1 -1
x 0
# Rows 1
a 2

# Basis
HiGHS_basis_file v2
Valid
# Columns 2
y_1 0
x 1
# Rows 1
a 2
)";

std::string withoutValues(const std::string &status) {
  return "Model status\n" + status +
         "\n\n# Primal solution values\nNone\n\n# Dual solution values\nNone\n\n"
         "# Basis\nHiGHS_basis_file v2\nNone\n";
}

Solution readAs(std::string_view name, const std::string &text, const Problem &of = problem) {
  const ScratchFolder folder;
  writeFile(folder / name, text);
  return readSolution(folder / name, of, {});
}

std::string written(std::string_view name, const Solution &solution, const Problem &of = problem) {
  const ScratchFolder folder;
  writeSolution(folder / name, of, solution);
  return readFile(folder / name);
}

} // namespace

TEST_CASE("Solutions survive both layouts exactly") {
  const char *name = GENERATE("s.json", "s.sol", "S.JSON.gz");
  Solution interior{Status::Optimal, 1.0 / 3, {{0.1, 5e-324}, {1e300, -2}}, {{1, 2}, {3, 4}}};
  Solution point{Status::Limit, 3, {{1, 0}}, {{1, 3}}};
  for (const Solution &solution :
       {optimum, interior, point, Solution{Status::Infeasible}, Solution{Status::Failed},
        Solution{Status::InfeasibleOrUnbounded}})
    CHECK(readAs(name, written(name, solution)) == solution);

  const Solution nothing{Status::Optimal, 0};
  CHECK(readAs(name, written(name, nothing, {}), {}) == nothing);
  const Problem latin = fromCir(R"(var "\xe9" in [0, 1])");
  const Solution one{Status::Optimal, 0, {{1}}};
  CHECK(readAs(name, written(name, one, latin), latin) == one);
}

TEST_CASE("The JSON layout") {
  CHECK(written("s.json", optimum) == json);

  const Solution farkas{Status::Infeasible, {}, {}, {.ray = {-1, 0}}};
  const std::string text = written("s.json", farkas);
  CHECK_THAT(text, mentions("\"objective\": null") && mentions("\"name\": [\"x\"") &&
                       mentions("\"ray\": [-1.0,0.0]") && !mentions("value"));
  CHECK(readAs("s.json", text) == farkas);
  CHECK(readAs("s.json", R"({"status": "limit", "extra": 1})") == Solution{Status::Limit});

  CHECK_THAT(written("s.json", {Status::Optimal, 0}, {}),
             mentions("\"name\": [],\n    \"value\": [],\n    \"dual\": []"));
  CHECK_THAT(written("s.json", {Status::Failed, {}, {{std::nan(""), 0}}}), !mentions("value"));
}

TEST_CASE("A solution from HiGHS is matched to the problem by name") {
  CHECK(readAs("s.sol", highs) == optimum);
  const std::string head = highs.substr(0, highs.find("HiGHS_basis"));
  CHECK(readAs("s.sol", head + "HiGHS v1\nValid\n# Columns 2\n0 1 \n# Rows 1\n2 \n") == optimum);
  CHECK(readAs("s.sol", head + "HiGHS v1\nNone\n").rows.basis.empty());

  const Problem onlyFree = fromCir("var x in [2, 3]\nrow free: -inf <= 3 x <= inf");
  CHECK(readAs("s.sol",
               written("s.sol", {Status::Optimal, 0, {{2}, {0}}}, fromCir("var x in [2, 3]")),
               onlyFree)
            .rows == SolutionPart{{6}, {0}});
}

TEST_CASE("The statuses of HiGHS") {
  const std::string unbounded = edited(highs, "Optimal", "Unbounded");
  CHECK(readAs("s.sol", unbounded) == Solution{Status::Unbounded, {}, {{4, 0}}, {{4, 12}}});
  CHECK(readAs("s.sol", edited(unbounded, "Feasible", "Infeasible")) ==
        Solution{Status::InfeasibleOrUnbounded});
  CHECK(readAs("s.sol", edited(highs, "Optimal", "Infeasible")) == Solution{Status::Infeasible});
  CHECK(readAs("s.sol", withoutValues("Time limit reached")) == Solution{Status::Limit});
  CHECK(readAs("s.sol", withoutValues("Solve error")) == Solution{Status::Failed});

  const std::string empty = withoutValues("Empty");
  CHECK(readAs("s.sol", empty, fromCir("minimize 3\nrow a: 0 <= 1")) ==
        Solution{Status::Optimal, 3, {}, {{0}, {0}, {Basic}}});
  CHECK(readAs("s.sol", empty, fromCir("row a: 0 >= 1")) == Solution{Status::Infeasible});
  CHECK_THROWS_WITH(readAs("s.sol", empty), mentions("another problem"));
}

TEST_CASE("A solution to another problem is refused") {
  const auto against = [](std::string_view from, std::string_view to) {
    return readAs("s.sol", highs, parseCir({"", edited(printCir(problem), from, to)}));
  };
  CHECK_THROWS_WITH(against("row a", "row b"), mentions("the problem has no row 'a'"));
  CHECK_THROWS_WITH(against("<= inf", "<= 99"), mentions("another problem: it lacks row 'free'"));
  CHECK_THROWS_WITH(against("var x", "var z in [0, 1]\nvar x"), mentions("lacks column 'z'"));
  CHECK_THROWS_WITH(written("s.json", optimum, {}), mentions("dimensions"));
  CHECK_THROWS_WITH(written("s.txt", optimum), mentions("must end in .json or .sol"));
  CHECK_THROWS_WITH(written("s.sol", {}, fromCir("var x in [-inf, inf]\ncone vars soc: x")),
                    mentions("write .json"));
}

TEST_CASE("A malformed solution is refused") {
  using Faults = std::vector<std::array<std::string, 3>>;
  for (const auto &[from, to, message] : Faults{
           {"9.0", "NaN", "s.json:3:16: error: syntax error"},
           {"9.0", "1e999", "s.json: number overflow"},
           {"9.0", "\"9\"", "must be a number or null"},
           {"optimal", "good", "\"status\" must be"},
           {json, "[]", "\"status\" must be"},
           {"\"x\"", "1", "array of strings"},
           {"\"y 1\"", "\"x\"", "column 'x' is listed twice"},
           {"4.0,0.0", "4.0", "an entry for each name"},
           {"4.0,0.0", "4.0,null", "\"variables.value\" of 'y 1' must be a number"},
           {"lower", "low", "basic, lower, upper or zero"},
           {"value", "values", "has no values"},
       })
    CHECK_THROWS_WITH(readAs("s.json", edited(json, from, to)), mentions(message));

  for (const auto &[from, to, message] : Faults{
           {"Model status", "Columns", "s.sol:1:1: error: expected 'Model status'"},
           {"Optimal", "Good", "unknown model status"},
           {"Feasible", "Fine", "expected 'Feasible'"},
           {"Columns 2", "Columns -1", "sparse layout"},
           {"Columns 2", "Columns 1e12", "expected a count"},
           {"x 4", "x nan", "s.sol:9:3: error: 'nan' is not a finite number"},
           {"x 4", "x", "a name and a number"},
           {"x 0", "z 0", "expected 'x', as in the list before"},
           {"1\na 2", "2\na 2", "expected 1, as in the list before"},
           {"v2", "v3", "unknown version"},
           {"x 1", "x 7", "basis code"},
           {highs, highs + "more", "expected the end of the file"},
       })
    CHECK_THROWS_WITH(readAs("s.sol", edited(highs, from, to)), mentions(message));

  for (std::size_t length = 0; length + 1 < highs.size(); ++length)
    CHECK_THROWS_AS(readAs("s.sol", highs.substr(0, length)), Error);
  for (std::size_t length = 0; length + 1 < json.size(); ++length)
    CHECK_THROWS_AS(readAs("s.json", json.substr(0, length)), Error);
}

TEST_CASE("The figures that HiGHS adds for an integer model are passed over") {
  CHECK(readAs("s.sol", edited(highs, "Objective 9\n",
                               "Objective 9\nObjective_bound inf\nMIP_rel_gap 0\n")) == optimum);
}

TEST_CASE("A row without a label has the name that the solver gave it") {
  const Problem lp = fromCir("var x in [0, 1]\nrow c2: x <= 1\nrow c2_1: 2 x <= 3");
  const auto rowsIn = [&](const std::string &rows) {
    return readAs("s.sol",
                  edited(withoutValues("Optimal"), "None",
                         "Feasible\nObjective 0\n# Columns 1\nx 1\n# Rows 2\n" + rows),
                  lp)
        .rows.value;
  };
  CHECK(rowsIn("c2 1\nHiGHS_R1 2") == std::vector<double>{1, 2});
  CHECK(rowsIn("c2 1\nR1 2") == std::vector<double>{1, 2});
  CHECK_THROWS_WITH(rowsIn("HiGHS_R0 1\nHiGHS_R1 2"), mentions("has no row 'HiGHS_R0'"));
  CHECK_THROWS_WITH(rowsIn("c2 1\nHiGHS_R7 2"), mentions("has no row 'HiGHS_R7'"));
}

TEST_CASE("The digits that HiGHS rounds away are worked out again") {
  Warnings warnings;
  const auto read = [&](const std::string &statements, const std::string &values,
                        const std::string &duals = "None") {
    const std::string text =
        edited(edited(withoutValues("Optimal"), "None", "Feasible\nObjective 0\n" + values), "None",
               duals);
    return parseSolution({"s.sol", text}, false,
                         fromCir("var x in [0, 1]\nvar y in [0, 1]\n" + statements),
                         warnings.handler());
  };
  const std::string coupled = "row a: 3e10 x + 1e10 y == 1\nrow b: 1e10 x + 8e10 y == 1";
  SECTION("values") {
    const Solution solution =
        read(coupled, "# Columns 2\nx 3.04e-11\ny 8.7e-12\n# Rows 2\na 1\nb 1");
    CHECK(solution.columns.value[0] * 23e10 == Approx(7).epsilon(1e-11));
    CHECK(solution.columns.value[1] * 23e10 == Approx(2).epsilon(1e-11));
    CHECK_THAT(warnings.text,
               mentions("value of column 'x', 3.04e-11; the lost digits are worked"));
  }
  SECTION("duals") {
    const Solution solution =
        read("minimize x\nrow a: 3e10 x >= 3e10", "# Columns 2\nx 1\ny 0\n# Rows 1\na 3e10",
             "Feasible\n# Columns 2\nx 0\ny 0\n# Rows 1\na 3.33e-11");
    CHECK(solution.rows.dual[0] * 3e10 == Approx(1).epsilon(1e-11));
    CHECK_THAT(warnings.text, mentions("dual of row 'a'"));
  }
  SECTION("an error that rounding does not explain stays") {
    CHECK(read(coupled, "# Columns 2\nx 4e-11\ny 8.7e-12\n# Rows 2\na 1\nb 1").columns.value ==
          std::vector{4e-11, 8.7e-12});
    CHECK(warnings.count == 0);
  }
  SECTION("equations that no rounding reconciles only get a warning") {
    CHECK(read("row a: 3e10 x == 1\nrow b: 3e10 x == 0.998",
               "# Columns 2\nx 3.33e-11\ny 0\n# Rows 2\na 1\nb 0.998")
              .columns.value[0] == 3.33e-11);
    CHECK_THAT(warnings.text, mentions("column 'x', 3.33e-11; a check may therefore reject"));
  }
}
