// What a user's passes and transforms can rely on.
#include "conepass/ir/transforms/removal.hpp"
#include "conepass/ir/undo/log_file.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/builtin/levels.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/presolver.hpp"
#include "conepass/runtime/workbench/explainer.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

using namespace conepass;
using namespace conepass::detail;

namespace {

const char *const plainModel = R"(
var x in [0, 3]
var y in [0, 9]
minimize -2 x - y
row "a's": x + y <= 4
row b: x - y <= 9
row c: 2 x <= 5
)";

/// The sieve finds that a = 0. Then ab = 0 too, and the last two equations are the same.
const char *const faceModel = R"(
var a in [-inf, inf]
var ab in [-inf, inf]
var b in [-inf, inf]
minimize b
row zero: a == 0
row one: ab + b == 1
row two: 2 ab + b == 1
cone vars psd 2: (0,0) a, (1,0) ab, (1,1) b
)";

/// Changes nothing. It has the name of a built-in transform, and the members of the first release.
struct Mark {
  static constexpr std::string_view name = "drop-row";
  Col col;

  void fields(auto &visit) { visit(col); }
  void apply(Editor & /*editor*/) const {}
  void undo(Postsolve & /*solution*/) const {}
  void advance(Postsolve &start) const { start[col].value += 1; }
  static std::string describe(const WorkingProblem & /*problem*/) {
    return "it is marked, because it is there";
  }
};

/// Has the name of a built-in pass that the levels give options to.
struct Marker {
  static constexpr PassInfo info{
      "aggregate", "Marks a column", Tier::Cheap, Preserves::Optimum, true, 50};
  bool isDone = false;

  void run(Rewriter &rewriter) {
    if (std::exchange(isDone, true))
      return;
    rewriter.because([] { return std::string("it comes first"); });
    rewriter.apply(Mark{Col{0}});
    if (!rewriter.isRemoved(Row{1}) && !rewriter.refute(Row{1}) &&
        rewriter.room(Row{1}, Side::Upper) > 0) {
      rewriter.because([] { return Phrase("{} is small", Col{1}); });
      rewriter.dropRow(Row{1});
    }
  }
};

struct LinearOnly {
  static constexpr PassInfo info{.name = "linear-only", .validFor = {Feature::Integers}};
  static void run(Rewriter & /*rewriter*/) {}
};

struct Caller {
  static constexpr PassInfo info{.name = "caller", .calls = "singleton-rows"};
  std::string callee = "singleton-rows";

  static constexpr auto options() { return std::tuple{Option{"callee", &Caller::callee, ""}}; }

  void run(Rewriter &rewriter) const {
    double numSeen = 0;
    for ([[maybe_unused]] const Row row : rewriter.changedRows())
      if (++numSeen == 2)
        rewriter.runPass(callee);
    rewriter.remark("seen", numSeen);
  }
};

struct Recursive {
  static constexpr PassInfo info{.name = "recursive", .calls = "recursive"};
  static void run(Rewriter &rewriter) { rewriter.runPass("recursive"); }
};

struct Turns final : Instrumentation {
  std::string text;
  void beforePass(const PassInfo &pass, const RewriteDriver & /*problem*/) override {
    text += '(' + std::string(pass.name);
  }
  void afterPass(const PassInfo &pass, const RewriteDriver & /*problem*/) override {
    text += text.ends_with(pass.name) ? ")" : "?";
  }
};

Catalog extended() { return Builtin::With<Marker, Mark, LinearOnly, Caller>::catalog(); }

Presolved runPasses(const Problem &problem, const std::string &passes,
                    std::vector<Instrumentation *> instruments = {},
                    const std::vector<std::string> &disabled = {}) {
  return presolve(problem, {.pipeline = choosePipeline(passes, 2, disabled, extended()),
                            .instruments = std::move(instruments)});
}

const PassStatistics &statisticsOf(const Presolved &presolved, std::string_view name) {
  const auto &passes = presolved.statistics.passes;
  const auto found = std::ranges::find(passes, name, &PassStatistics::name);
  REQUIRE(found != passes.end());
  return *found;
}

std::string historyOf(std::string_view name, const std::string &passes) {
  const Problem problem = fromCir(plainModel);
  HistoryRecorder history(problem, name);
  return history.print(runPasses(problem, passes, {&history}).reduction);
}

} // namespace

TEST_CASE("A pass is skipped on a feature that it does not declare") {
  const auto runs = [](const std::string &text) {
    return runPasses(fromCir(text), "linear-only").statistics.passes.size() == 1;
  };
  CHECK(runs(plainModel));
  CHECK(runs(edited(plainModel, "[0, 3]", "[0, 3] integer")));
  CHECK_FALSE(runs(faceModel));

  constexpr auto future = static_cast<Feature>(7);
  for (const PassKind &kind : extended().passes)
    CHECK_FALSE(kind.info.isValidFor({future}));
  CHECK(Marker::info.isValidFor({Feature::Integers, Feature::Cones}));
}

TEST_CASE("The passes that facial calls are shown, counted and disabled like any other") {
  const Problem problem = fromCir(faceModel);
  Turns turns;
  const Presolved all = runPasses(problem, "facial", {&turns});
  CHECK(turns.text == "(facial)(sieve)(facial)(dependent-equations)(facial)");
  CHECK(statisticsOf(all, "sieve").removed.columns == 2);
  CHECK(statisticsOf(all, "facial").removed.columns == 0);
  CHECK(statisticsOf(all, "facial").runs == 1);
  CHECK(statisticsOf(all, "dependent-equations").removed.rows == 1);

  const Presolved alone = runPasses(problem, "facial", {}, {"sieve", "dependent-equations"});
  CHECK(alone.statistics.passes.size() == 1);
  CHECK(statisticsOf(alone, "facial").removed.columns == 2);
  CHECK(alone.reduction.reduced.numRows() == all.reduction.reduced.numRows() + 1);
}

TEST_CASE("A called pass sees every row, and its caller goes on where it was") {
  const Problem problem = fromCir("var x in [0, 9]\nvar y in [0, 9]\nvar z in [0, 9]\n"
                                  "row a: x <= 4\nrow b: y + z <= 5\nrow c: y - z <= 1\n");
  const Presolved presolved = runPasses(problem, "caller");
  CHECK(statisticsOf(presolved, "singleton-rows").removed.rows == 1);
  CHECK(std::get<double>(statisticsOf(presolved, "caller").remarks.at(0).value) == 3);

  CHECK_THROWS_WITH(runPasses(problem, "caller<callee=fold>"), mentions("not in the 'calls'"));
  CHECK_THROWS_WITH(parsePipeline("recursive", Registry<Recursive>::catalog()),
                    mentions("in a circle"));
}

TEST_CASE("A user's pass wins over a built-in one of its name") {
  CHECK(extended().pass("aggregate").info.summary == "Marks a column");
  for (const int level : {1, 2}) {
    const Presolved presolved = presolve(fromCir(plainModel), {levelPipeline(level, extended())});
    CHECK(presolved.reduction.log.contains<Mark>());
  }
}

TEST_CASE("A log keeps a user's transform apart from a built-in one of its name") {
  const Problem problem = fromCir(plainModel);
  const Reduction reduction = runPasses(problem, "aggregate").reduction;
  const Catalog catalog = extended();
  const StoredReduction stored =
      decodeLog(encodeLog(problem, reduction, {}, catalog.transforms), "", catalog.transforms);
  const auto records = stored.reduction.log.records();
  REQUIRE(records.size() == 2);
  CHECK(records[0].kind == &kindOf<Mark>);
  CHECK(records[1].kind == &kindOf<DropRow>);
}

TEST_CASE("A transform's advance takes a warm start forward") {
  const Presolver presolver(fromCir(plainModel), {.passes = "aggregate"}, extended());
  CHECK(presolver.warmStart({.columns = {.value = {1, 2}}}).columns.value == std::vector{2.0, 2.0});
}

TEST_CASE("explain goes by ids, whatever the words") {
  CHECK_THAT(historyOf("x", "aggregate"), mentions("1: it is marked, because it comes first\n"));
  CHECK_THAT(historyOf("y", "aggregate"),
             mentions("2: row 'b' is dropped, because column 'y' is small\n") &&
                 !mentions("marked"));

  const Problem problem = fromCir("var x in [0, 9]\nrow \"a's\": x <= 1\nrow b: x >= 2\n");
  ProofRecorder proof(problem);
  const Reduction reduction = runPasses(problem, "singleton-rows", {&proof}).reduction;
  CHECK_THAT(proof.print(reduction.verdict.value()),
             mentions("gets the upper bound 1, because row 'a's' holds"));
}
