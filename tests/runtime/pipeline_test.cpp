#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/builtin/levels.hpp"
#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

using namespace conepass;
using namespace conepass::detail;

namespace {

struct DropEverything {
  static constexpr PassInfo info{.name = "drop-everything", .tier = Tier::Expensive};
  static void run(Rewriter &rewriter) {
    for (const Row row : rewriter.changedRows())
      rewriter.dropRow(row);
  }
};

/// Never reaches a fixpoint.
struct Fidget {
  static constexpr PassInfo info{.name = "fidget", .tier = Tier::Cheap};
  static void run(Rewriter &rewriter) { rewriter.limitDual(Row{0}, Interval::whole()); }
};

struct CountingSearch {
  static constexpr PassInfo info{.name = "counting-search", .tier = Tier::Expensive};
  static inline int numSeen = 0;
  static void run(Rewriter &rewriter) {
    for (const Row row : rewriter.changedRows()) {
      ++numSeen;
      if (rewriter.bounds(row).isWhole())
        rewriter.dropRow(row);
    }
  }
};

struct Trace final : Instrumentation {
  std::string text;
  void beforePass(const PassInfo &pass, const RewriteDriver & /*problem*/) override {
    text += std::string(pass.name) + ' ';
  }
};

const Catalog &catalog() {
  static const Catalog all = Builtin::With<DropEverything, CountingSearch, Fidget>::catalog();
  return all;
}

const char *const model = R"(
var x in [0, 3]
var y in [0, 9]
minimize -2 x - y
row a: x + y <= 4
row b: 2 x + 2 y <= 9
row c: 2 x <= 5
)";

std::string traceOf(const char *passes, const std::string &text = model) {
  Trace trace;
  presolve(fromCir(text), {.pipeline = parsePipeline(passes, catalog()), .instruments = {&trace}});
  return trace.text;
}

} // namespace

TEST_CASE("A pipeline's text is parsed, or its fault pointed at") {
  const Pipeline pipeline = parsePipeline(
      " fixpoint<gain=0.5>( empty-rows, aggregate<fill=3;effort=7> ),tighten-bounds<keep>",
      catalog());
  REQUIRE(pipeline.size() == 2);
  CHECK(pipeline[0].leastGain == 0.5);
  CHECK(pipeline[0].members.at(1).effort == 7);
  const std::unique_ptr<AnyPass> aggregate = pipeline[0].members[1].createPass();
  CHECK(*std::get<int *>(aggregate->options().front().value) == 3);

  const auto parse = [](const std::string &text) { parsePipeline(text, catalog()); };
  CHECK_THROWS_WITH(
      parse("empty-rows,agregate"),
      mentions("1:12: error: there is no pass 'agregate'; did you mean 'aggregate'?"));
  CHECK_THROWS_WITH(parse("fixpoint(empty-rows"), mentions("expected ')'"));
  CHECK_THROWS_WITH(parse("empty-rows,"), mentions("expected the name of a pass"));
  CHECK_THROWS_WITH(parse("empty-rows)"), mentions("expected ',' or the end"));
  CHECK_THROWS_WITH(parse("aggregate<fil=1>"), mentions("no option 'fil'; it has fill,"));
  CHECK_THROWS_WITH(parse("aggregate<fill=1.5>"), mentions("takes a whole number, not '1.5'"));
  CHECK_THROWS_WITH(parse("tighten-bounds<keep=1>"), mentions("takes true or false"));
  std::string deep;
  for (int depth = 0; depth < 40; ++depth)
    deep += "fixpoint(";
  CHECK_THROWS_WITH(parse(deep), mentions("nest deeper"));
}

TEST_CASE("A fixpoint lets cheap passes settle before and after a dear one") {
  CHECK(traceOf("duplicate-rows,singleton-rows") == "duplicate-rows singleton-rows ");
  CHECK(traceOf("fixpoint(duplicate-rows,singleton-rows)") ==
        "singleton-rows singleton-rows duplicate-rows singleton-rows duplicate-rows ");
}

TEST_CASE("A pass that is not valid for integers is skipped on them") {
  CHECK(traceOf("drop-everything") == "drop-everything ");
  CHECK(traceOf("drop-everything", edited(model, "[0, 3]", "[0, 3] integer")).empty());
}

TEST_CASE("A user's pass joins the levels that run its tier") {
  const auto runs = [](int level, std::string_view name) {
    Pipeline fixpoints = levelPipeline(level, catalog());
    std::erase_if(fixpoints, [](const Stage &stage) { return stage.members.empty(); });
    return std::ranges::any_of(fixpoints.back().members,
                               [&](const Stage &stage) { return stage.pass->info.name == name; });
  };
  CHECK(levelPipeline(0, catalog()).empty());
  CHECK(runs(1, "fidget"));
  CHECK_FALSE(runs(1, "drop-everything"));
  CHECK(runs(2, "drop-everything"));
  CHECK(runs(3, "drop-everything"));
}

TEST_CASE("The manager says why it ended") {
  const Problem problem = fromCir(model);
  const auto ending = [&](const char *passes, std::function<bool()> stop = {}) {
    return presolve(problem,
                    {.pipeline = parsePipeline(passes, catalog()), .shouldStop = std::move(stop)})
        .statistics.ending;
  };
  CHECK(ending("fixpoint(singleton-rows)") == Ending::Fixpoint);
  CHECK(ending("fixpoint<gain=0.9>(singleton-rows)") == Ending::SmallGain);
  CHECK(ending("fixpoint(fidget<effort=1>)") == Ending::WorkCap);
  CHECK(ending("fixpoint(fidget)", [] { return true; }) == Ending::Stopped);
}

TEST_CASE("A presolve that is stopped at any point leaves a valid problem") {
  const Problem problem = fromCir(model);
  for (int allowed = 0; allowed < 30; ++allowed) {
    int asked = 0;
    const Pipeline pipeline = levelPipeline(2, Builtin::catalog());
    const Presolved presolved =
        presolve(problem, {pipeline, true, [&] { return ++asked > allowed; }});
    const Answer answer =
        solve(problem, presolved.reduction, {pipeline, true}, solvers().front(), false);
    CHECK(answer.report.passes());
    CHECK(answer.solution.objective.value() == Approx(-6.5));
  }
}

TEST_CASE("A wrong pass fails the check, and polishing says so") {
  const Problem problem = fromCir(model);
  const PresolveOptions options{parsePipeline("drop-everything", catalog())};
  const Reduction reduction = presolve(problem, options).reduction;
  for (const Solver &solver : solvers()) {
    if (!solver.givesDuals)
      continue;
    CHECK_FALSE(solve(problem, reduction, options, solver, false).report.passes());
    const Answer polished = solve(problem, reduction, options, solver, true);
    CHECK(polished.report.passes());
    CHECK(polished.polishedBecause);
    CHECK(polished.solution.objective.value() == Approx(-6.5));
  }
}

TEST_CASE("Each back end settles infeasible against unbounded, with a ray") {
  const std::string open =
      "var x in [0, inf]\nvar y in [0, inf]\nvar p in [0, 1]\nvar q in [0, 1]\n"
      "maximize x\nrow a: x - y <= 1\nrow b: p + q >= 1\n";
  for (const Solver &solver : solvers())
    for (const auto &[text, status] :
         {std::pair(open, Status::Unbounded),
          std::pair(open + "row c: p + 2 q <= 0.5", Status::Infeasible)}) {
      if (!solver.givesDuals)
        continue;
      const Problem problem = fromCir(text);
      const Answer answer = solve(problem, presolve(problem, {}).reduction, {}, solver, false);
      CHECK(answer.solution.status == status);
      CHECK(answer.report.passes());
    }
}

TEST_CASE("A problem that no back end takes is refused with what is missing") {
  CHECK_THROWS_WITH(chooseSolver("clp", fromCir("var n in [0, 1] integer")),
                    mentions("need HiGHS"));
  const std::string three =
      "row a: 0 == -3\nrow b: 0 == -1\nrow c: 0 == 0\ncone rows soc: a, b, c\n";
  CHECK(chooseSolver("", fromCir(three)).name == "clarabel");
  CHECK(chooseSolver("", fromCir("var a in [-inf, inf]\ncone vars psd 300: (0,0) a")).name ==
        "csdp");
  CHECK_THROWS_WITH(chooseSolver("clp", fromCir(three)), mentions("use --solver csdp"));
  CHECK_THROWS_WITH(chooseSolver("csdp", fromCir(edited(three, "soc", "exp"))),
                    mentions("exponential or power cones"));
  const std::string mixed = "var n in [0, 1] integer\n" + three;
  CHECK(chooseSolver("", fromCir(mixed)).name == "scip");
  CHECK_THROWS_WITH(chooseSolver("", fromCir(edited(mixed, "soc", "exp"))),
                    mentions("integer columns beside exp, log"));
  CHECK_THROWS_WITH(chooseSolver("cplex", {}), mentions("no solver 'cplex'"));
}

TEST_CASE("On a large LP, a dear pass reads all rows only if a sample of them pays") {
  constexpr int numRows = 20'000;
  const auto runWith = [](const char *passes, int period) {
    std::string text = "var x in [0, 1]\nminimize x\n";
    for (int i = 0; i < numRows; ++i)
      text += "row r" + std::to_string(i) + ": x <= 2\n";
    Problem problem = fromCir(text);
    for (int i = 0; i < numRows; i += period)
      problem.rowUpper[i] = infinity;
    CountingSearch::numSeen = 0;
    return presolve(problem, {.pipeline = parsePipeline(passes, catalog())});
  };
  const char *const thrifty = "fixpoint<yield=0.01>(counting-search)";

  const Presolved rich = runWith(thrifty, 10);
  CHECK(rich.reduction.reduced.numRows() == numRows - numRows / 10);

  const Presolved poor = runWith(thrifty, 1000);
  CHECK(CountingSearch::numSeen < numRows / 10);
  CHECK(poor.statistics.ending == Ending::SmallGain);

  const Presolved thorough = runWith("fixpoint(counting-search)", 1000);
  CHECK(thorough.reduction.reduced.numRows() == numRows - numRows / 1000);
  CHECK(thorough.statistics.ending == Ending::Fixpoint);
}
