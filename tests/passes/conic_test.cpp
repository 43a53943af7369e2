#include "conepass/ir/formats/cbf/cbf.hpp"
#include "conepass/ir/formats/sdpa/sdpa.hpp"
#include "conepass/passes/conic/face_search.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/builtin/levels.hpp"
#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/testing/random_problem.hpp"

#include "passes/random_conic_problem.hpp"
#include "support/catch.hpp"
#include "support/fixtures.hpp"

#include <fmt/core.h>

using namespace conepass;
using namespace conepass::detail;
using namespace conepass::testing;

namespace {

/// Knows that (1, 2, 3) is worth trying.
struct OwnGenerators {
  static constexpr PassInfo info{.name = "own-generators", .effort = 1e6};
  static void run(Rewriter &rewriter) {
    const auto source = [](const WorkingProblem &problem, Cone cone) {
      std::vector<Generator> generators = diagonalGenerators(problem, cone);
      if (problem.block(cone).order == 3)
        generators.push_back({cone, {{0, 1}, {1, 2}, {2, 3}}});
      return generators;
    };
    while (reduceFace(rewriter, source)) {
    }
  }
};

PresolveOptions optionsFor(const std::string &passes) {
  const Catalog catalog = Builtin::With<OwnGenerators>::catalog();
  return {passes.starts_with("-O") ? levelPipeline(passes[2] - '0', Builtin::catalog())
                                   : parsePipeline(passes, catalog)};
}

Answer solveWith(const Problem &problem, const std::string &passes) {
  const PresolveOptions options = optionsFor(passes);
  const Reduction reduction = presolve(problem, options).reduction;
  verify(reduction.reduced);
  return solve(problem, reduction, options,
               chooseSolver(reduction.reduced.hasCones() ? "csdp" : "clp", {}), false);
}

/// The sum of the orders of the cones that are left.
Index orderAfter(const Problem &problem, const std::string &passes) {
  const Problem reduced = presolve(problem, optionsFor(passes)).reduction.reduced;
  Index order = 0;
  for (const auto *cones : {&reduced.columnCones, &reduced.rowCones})
    for (const ConeBlock &cone : *cones)
      order += cone.order;
  return order;
}

bool reaches(const Answer &answer, double optimum) {
  return answer.report.passes() && answer.solution.objective &&
         std::abs(*answer.solution.objective - optimum) <= 1e-5 * (1 + std::abs(optimum));
}

/// X of order 3 with trace 1, and two equations whose sum is v'Xv = 0. Neither is semidefinite
/// alone.
Problem hiddenFace(const std::string &square, const std::string &more) {
  std::string text;
  for (const char *name : {"a", "b", "c", "ab", "ac", "bc"})
    text += fmt::format("var {} in [-inf, inf]\n", name);
  return fromCir(fmt::format(
      "{}minimize a\nrow trace: a + b + c == 1\nrow one: {} + {} == 0\nrow two: {} == 0\n"
      "cone vars psd 3: (0,0) a, (1,0) ab, (1,1) b, (2,0) ac, (2,1) bc, (2,2) c\n",
      text, square, more, more));
}

} // namespace

TEST_CASE("Planted optima on hidden faces are found") {
  const auto [passes, scaled] =
      GENERATE(std::pair("-O2", false), std::pair("facial<sieve=false>", false),
               std::pair("-O3", true), std::pair("facial<approx=fw,sieve=false>", true));
  int withDuals = 0;
  // A search with blocks of width 3 declines the faces that rounding leaves uncertain.
  const bool isWide = std::string_view(passes).find("fw") != std::string_view::npos;
  int beyondDominance = 0;
  for (int seed = 0; seed < numSeeds() / 2; ++seed) {
    const auto [problem, optimum, faceOrder] = randomConicProblem(seed, scaled);
    const bool isFound = orderAfter(problem, passes) <= faceOrder;
    INFO(passes << " with seed " << seed);
    CHECK((isFound || isWide));
    if (isWide && isFound && orderAfter(problem, "facial<approx=dd>") > faceOrder)
      ++beyondDominance;
    const Answer answer = solveWith(problem, passes);
    withDuals += hasDuals(problem, answer.solution) ? 1 : 0;
    if (!reaches(answer, optimum))
      FAIL_CHECK(fmt::format("{} with seed {}: {} for {}: {}\n{}", passes, seed,
                             answer.solution.objective.value_or(NAN), optimum,
                             answer.report.describeWorst(), printCir(problem)));
  }
  CHECK((beyondDominance > 0 || !isWide || numSeeds() < 20));
  // Each has a dual solution, though not always one along the certificates.
  CHECK(withDuals > numSeeds() / 4);
}

TEST_CASE("A conic problem keeps its answer through SDPA and CBF files") {
  for (int seed = 0; seed < numSeeds() / 5; ++seed) {
    const PlantedProblem planted = randomConicProblem(seed, false);
    const Problem problem = presolve(planted.problem, optionsFor("facial")).reduction.reduced;
    INFO("seed " << seed << "\n" << printCir(problem));

    const Problem fromCbf = parseCbf({"", printCbf(problem)});
    const Solution recovered = recoverFromCbf(problem, fromCbf, solveWith(fromCbf, "-O0").solution);
    CHECK(reaches({recovered, check(problem, recovered)}, planted.optimum));

    const Problem fromSdpa =
        parseSdpa({"", printSdpa(problem, {})}, SdpaForm::naturalSide(problem));
    const std::string file = printCsdpSolution(fromSdpa, solveWith(fromSdpa, "-O0").solution);
    const Solution read = parseCsdpSolution({"", file}, problem);
    INFO(check(problem, read).describeWorst());
    CHECK(reaches({read, check(problem, read)}, planted.optimum));
  }
}

TEST_CASE("Each approximation finds faces that the one before it does not") {
  const Problem dominant = hiddenFace("a - 2 ab + b", "2 ac - bc");
  CHECK(orderAfter(dominant, "facial<approx=d>") == 3);
  CHECK(orderAfter(dominant, "facial<approx=dd>") == 2);

  const Problem scaled = hiddenFace("a - 6 ab + 9 b", "2 ac - bc");
  CHECK(orderAfter(scaled, "facial<approx=dd>") == 3);
  CHECK(orderAfter(scaled, "facial<approx=sdd>") == 2);

  const Problem wide = hiddenFace("a + 4 ab + 4 b + 6 ac + 12 bc + 9 c", "b - 2 c");
  CHECK(orderAfter(wide, "facial<approx=sdd>") == 3);
  CHECK(orderAfter(wide, "facial<approx=fw,k=2>") == 3);
  CHECK(orderAfter(wide, "facial<approx=fw,k=3>") == 2);
  CHECK(orderAfter(wide, "own-generators") == 2);

  // With X = x x', a is least at x = (3 - 2 sqrt 2, sqrt 2, -1).
  const double least = std::pow(3 - 2 * std::sqrt(2), 2);
  CHECK(reaches(solveWith(wide, "facial<approx=fw,k=3>"), least / (least + 3)));
}

TEST_CASE("A boundary ray of a rotated cone is among the dominant generators") {
  const Problem problem =
      fromCir("var a in [-inf, inf]\nvar b in [-inf, inf]\nvar c in [-inf, inf]\n"
              "row r: 2 a + b + 2 c == 0\ncone vars rotated: a, b, c");
  CHECK(orderAfter(problem, "facial<approx=d,sieve=false>") == 3);
  CHECK(orderAfter(problem, "facial<approx=dd,sieve=false>") == 1);
}

TEST_CASE("A face is not used if an integer entry would be expressed through others") {
  const std::string text = "var a in [-inf, inf]\nvar b in [-inf, inf]\nvar ab in [-inf, inf]\n"
                           "row r: a - 2 ab + b == 0\ncone vars psd 2: (0,0) a, (1,0) ab, (1,1) b";
  CHECK(orderAfter(fromCir(text), "sieve") == 1);
  CHECK(orderAfter(fromCir(edited(text, "\nrow", " integer\nrow")), "sieve") == 2);
}

TEST_CASE("A face that rounding leaves uncertain is left alone") {
  // The certificates near the true one miss the equations only to second order.
  const Problem problem = fromCir(R"(
var a in [-inf, inf]
var ab in [-inf, inf]
var b in [-inf, inf]
var ac in [-inf, inf]
var c in [-inf, inf]
row p: a == 2
row q: ac == 2
row r: 4 a + 4 ab + b + c == 2
cone vars psd 3: (0,0) a, (1,0) ab, (1,1) b, (2,0) ac, (2,2) c
)");
  CHECK(orderAfter(problem, "facial<approx=fw,k=3>") == 3);
  CHECK(reaches(solveWith(problem, "facial<approx=fw,k=3>"), 0));
}

TEST_CASE("A dual that does not exist is not made up") {
  const Problem problem = fromCir("var a in [-inf, inf]\nvar ab in [-inf, inf]\nminimize 2 ab\n"
                                  "row zero: a == 0\ncone vars psd 2: (0,0) a, (1,0) ab");
  const Answer answer = solveWith(problem, "-O2");
  CHECK(reaches(answer, 0));
  CHECK_FALSE(hasDuals(problem, answer.solution));
}

TEST_CASE("A certificate that does not hold on the data is declined") {
  const Problem problem = hiddenFace("a - 2.000001 ab + b", "2 ac - bc");
  RewriteDriver driver(problem, false);
  CHECK_FALSE(driver.restrictToFace({{{Row{1}, -1}, {Row{2}, 1}}, {{Cone{0}, {{0, 1}, {1, -1}}}}}));
  CHECK(driver.numTransforms() == 0);

  // Two huge multipliers that cancel must not hide that the third row has slack.
  const Problem twins = fromCir("var a in [-inf, inf]\nrow p: a == 1\nrow q: a == 1\nrow r: a <= "
                                "5\ncone vars psd 1: (0,0) a");
  CHECK_FALSE(RewriteDriver(twins, false)
                  .restrictToFace(
                      {{{Row{0}, 1e13}, {Row{1}, -1e13}, {Row{2}, -1}}, {{Cone{0}, {{0, 1}}}}}));
}

TEST_CASE("CSDP is shielded from what it cannot take") {
  const std::string cone =
      "var t in [-inf, inf]\nvar x in [-inf, inf]\nvar y in [-inf, inf]\nminimize t\n";
  const auto answer = [&](const std::string &rows) {
    return solveWith(fromCir(cone + rows + "cone vars soc: t, x, y"), "-O0");
  };
  CHECK(reaches(answer(""), 0));
  CHECK(reaches(answer("row e: 0 == 0\nrow a: x == 3\nrow b: y == 4\nrow c: x + y == 7\n"), 5));
  for (const char *rows : {"row e: 0 == 1\n", "row a: t <= 1\nrow b: x == 2\n"}) {
    CHECK(answer(rows).solution.status == Status::Infeasible);
    CHECK(answer(rows).report.passes());
  }
}
