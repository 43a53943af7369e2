// The passes on seeded random problems with squares in the objective.
#include "conepass/ir/check/check.hpp"
#include "conepass/ir/formats/cir/cir.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include "cache_verifier.hpp"
#include "random_squares.hpp"
#include "small_qp_solver.hpp"
#include "support/catch.hpp"
#include "support/fixtures.hpp"

#include <fmt/core.h>

using namespace conepass;
using namespace conepass::detail;

namespace {

/// Presolves, solves what is left, and checks the answer on the original.
class QuadraticTrials {
public:
  explicit QuadraticTrials(Pipeline pipeline)
      : options{.pipeline = std::move(pipeline), .instruments = {&verifier}} {}

  /// Returns the reduced problem.
  Problem run(const Problem &problem, std::optional<double> optimum) {
    const Presolved presolved = presolve(problem, options);
    const Reduction &reduction = presolved.reduction;
    verify(reduction.reduced);
    ++numRun;
    const std::optional<Solution> answer =
        reduction.verdict ? reduction.verdict : answerThrough(problem, reduction);
    if (presolved.statistics.ending == Ending::DoubtfulVerdict)
      FAIL_CHECK("a pass gave a ray that proves nothing\n" << printCir(problem));
    if (!answer)
      return reduction.reduced;

    ++numAnswered;
    const CheckReport report = check(problem, *answer);
    const bool isComplete = answer->status != Status::Optimal || hasDuals(problem, *answer);
    const bool agrees =
        !optimum || answer->objective.value_or(infinity) == Approx(*optimum).margin(1e-4);
    if (!report.passes(conicCheckTolerance) || !isComplete || !agrees)
      FAIL_CHECK(fmt::format("{} {} for {}: {}\n{}", toString(answer->status),
                             answer->objective.value_or(0), optimum.value_or(0),
                             report.describeWorst(), printCir(problem)));
    return reduction.reduced;
  }

  [[nodiscard]] bool answeredMost() const { return 4 * numAnswered >= 3 * numRun; }

private:
  /// Nothing if the back end is too inexact on the reduced problem, which is no fault of a pass.
  static std::optional<Solution> answerThrough(const Problem &problem, const Reduction &reduction) {
    const Problem &reduced = reduction.reduced;
    const Solution answer =
        solveCertified(reduced.isQuadratic() ? smallQpSolver() : chooseSolver("clp", {}), reduced,
                       {})
            .solution;
    if (answer.status == Status::Failed || !check(reduced, answer).passes(1e-7))
      return std::nullopt;
    return postsolve(problem, reduction, answer);
  }

  CacheVerifier verifier;
  PresolveOptions options;
  int numRun = 0;
  int numAnswered = 0;
};

Pipeline levelOrPasses(const std::string &text) {
  const Catalog catalog = Builtin::catalog();
  return text.starts_with("-O") ? levelPipeline(text.back() - '0', catalog)
                                : parsePipeline(text, catalog);
}

/// Written before there were quadratic terms: it takes the cost for the whole objective, and
/// counts on a forcing row having no pinned column.
struct OldPass {
  static constexpr PassInfo info{.name = "old", .summary = "Knows nothing of Q"};

  static void run(Rewriter &rewriter) {
    for (const Col col : rewriter.changedColumns())
      if (rewriter.size(col) == 0 && rewriter.cost(col) >= 0)
        rewriter.fixColumn(col, rewriter.bounds(col).lower);
    for (const Row row : rewriter.rows())
      if (rewriter.maxSlack(row, Side::Upper) == 0)
        CHECK(rewriter.forceRow(row, Side::Upper));
  }
};

struct LinearOnlyPass {
  static constexpr PassInfo info{.name = "linear-only", .summary = "Takes LPs", .validFor = {}};

  static void run(Rewriter & /*rewriter*/) { FAIL("it ran beside quadratic terms"); }
};

} // namespace

TEST_CASE("Optima and rays come back through quadratic terms", "[quadratic]") {
  std::vector<std::string> pipelines{"-O1", "-O2", "tighten-bounds<keep>, fixpoint(dual-fixing)",
                                     "drop-bounds<least=0>", "cone-face"};
  for (const char *pass :
       {"fixed-columns", "singleton-rows", "forcing-rows", "dual-fixing", "empty-columns",
        "free-singletons", "doubleton-singletons", "doubleton-equations", "duplicate-rows",
        "duplicate-columns", "dominated-columns", "aggregate<fill=100>", "slack-columns",
        "singleton-stuffing", "pairwise-dominance", "sparsify", "dependent-equations"})
    pipelines.push_back(fmt::format("fixpoint({})", pass));

  std::vector<Squares> models;
  std::vector<Problem> problems;
  for (int seed = 0; seed < numSeeds(); ++seed) {
    models.push_back(randomSquares(seed, seed % 3 == 2 ? Flavour::Scaled : Flavour::Whole));
    problems.push_back(models.back().asQuadratic());
  }
  for (const std::string &text : pipelines) {
    QuadraticTrials trials(levelOrPasses(text));
    INFO(text);
    for (int seed = 0; seed < numSeeds() / (text.starts_with("-O") ? 1 : 4); ++seed)
      trials.run(problems[seed], models[seed].optimum);
    CHECK(trials.answeredMost());
  }
}

TEST_CASE("Twin problems that Q couples are folded", "[quadratic]") {
  QuadraticTrials trials(levelOrPasses("fold"));
  for (int seed = 0; seed < numSeeds() / 4; ++seed) {
    const Squares model = randomSquares(seed, Flavour::Whole);
    const Squares twins = model.twinned();
    CHECK(trials.run(twins.asQuadratic(), twins.optimum).numColumns() <= model.linear.numColumns());
  }
  CHECK(trials.answeredMost());
}

TEST_CASE("A partition that is equitable for A alone is refused", "[quadratic]") {
  const Problem problem = fromCir("var x in [0, 1]\nvar y in [0, 1]\nminimize - x - y\n"
                                  "quadratic x: 2 x\nquadratic y: 3 y\nrow r: x + y <= 1\n");
  RewriteDriver rewriter(problem, false);
  CHECK_FALSE(rewriter.fold({{Row{0}}, {Col{0}, Col{0}}}));
}

TEST_CASE("Each form of an epigraph becomes quadratic terms", "[quadratic]") {
  const ConeKind kind = GENERATE(ConeKind::Rotated, ConeKind::SecondOrder);
  const bool onRows = GENERATE(true, false);
  QuadraticTrials alone(levelOrPasses("quadratic-epigraph"));
  QuadraticTrials together(
      levelOrPasses("quadratic-epigraph, fixpoint(singleton-rows, fixed-columns, "
                    "free-singletons, doubleton-equations, dual-fixing, empty-columns)"));
  for (int seed = 0; seed < numSeeds() / 8; ++seed) {
    const Squares model = randomSquares(seed, Flavour::Whole);
    const Problem problem = model.asEpigraph(kind, onRows, seed);
    const Problem reduced = alone.run(problem, model.optimum);
    CHECK((reduced.isQuadratic() && !reduced.hasCones()));
    together.run(problem, model.optimum);
  }
  CHECK(alone.answeredMost());
  CHECK(together.answeredMost());
}

TEST_CASE("A pass that knows nothing of Q finds its columns pinned", "[quadratic]") {
  const Problem problem = fromCir("var x in [-1, 1]\nvar y in [0, 1]\nvar w in [2, 3]\nminimize w\n"
                                  "quadratic x: x\nquadratic y: y\nrow r: y <= 0\n");
  const Catalog catalog = Builtin::With<OldPass, LinearOnlyPass>::catalog();
  const auto reduce = [&](std::string_view passes) {
    return printCir(presolve(problem, {parsePipeline(passes, catalog)}).reduction.reduced);
  };
  CHECK(reduce("linear-only, old") ==
        printCir(fromCir("var x in [-1, 1]\nvar y in [0, 1]\nminimize 2\n"
                         "quadratic x: x\nquadratic y: y\nrow r: y <= 0\n")));
  CHECK(reduce("old, forcing-rows, empty-columns") == printCir(fromCir("minimize 2\n")));
}

TEST_CASE("Optima and rays come back through the normal equations", "[quadratic]") {
  QuadraticTrials trials(levelOrPasses("normal-equations"));
  int numExpanded = 0;
  for (int seed = 0; seed < numSeeds() / 4; ++seed) {
    const Problem linear = randomProblem(seed, Flavour::Whole);
    std::string text = printCir(linear).substr(std::string_view("cir 1\n").size());
    Random random(seed);
    for (int k = 0; k < 6; ++k)
      text += fmt::format("var res{0} in [-inf, inf]\nquadratic res{0}: {1} res{0}\n"
                          "row fit{0}: {2} res{0} + {3} {4} - {5} {6} == {7}\n",
                          k, random.between(1, 3), random.between(1, 3), random.between(1, 5),
                          linear.columnNames[0], random.between(1, 5), linear.columnNames[1],
                          random.between(-9, 9));
    if (linear.sense == Sense::Minimize)
      numExpanded += trials.run(fromCir(text), std::nullopt).numRows() == linear.numRows();
  }
  CHECK(trials.answeredMost());
  CHECK(numExpanded > numSeeds() / 16);
}
