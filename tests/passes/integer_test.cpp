// The integer passes against brute force, and what they are built on.
#include "conepass/ir/formats/cir/cir.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/builtin/levels.hpp"
#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/testing/reference_solvers.hpp"

#include "cache_verifier.hpp"
#include "random_integer_model.hpp"
#include "support/catch.hpp"
#include "support/fixtures.hpp"

#include <fmt/core.h>

using namespace conepass;
using namespace conepass::detail;

namespace {

/// Each pass that needs integers by itself, then all of them, then the default level.
std::vector<std::pair<std::string, Pipeline>> integerPipelines() {
  const Catalog catalog = Builtin::catalog();
  std::vector<std::pair<std::string, Pipeline>> all;
  std::string everything = "fixed-columns";
  for (const PassKind &kind : catalog.passes)
    if (kind.info.needs.includes({Feature::Integers})) {
      const std::string text = fmt::format("fixpoint({})", kind.info.name);
      all.emplace_back(text, parsePipeline(text, catalog));
      everything = fmt::format("{},{}", text, everything);
    }
  all.emplace_back(everything, parsePipeline(everything, catalog));
  all.emplace_back("-O2", levelPipeline(2, catalog));
  return all;
}

std::string faultAgainst(std::optional<double> optimum, const Answer &answer) {
  const Solution &found = answer.solution;
  if (found.status != (optimum ? Status::Optimal : Status::Infeasible) ||
      (optimum && *found.objective != Approx(*optimum).epsilon(1e-9).margin(1e-5)))
    return fmt::format("{} {} in place of {}", toString(found.status), found.objective.value_or(0),
                       optimum.value_or(infinity));
  return answer.report.passes() ? "" : answer.report.describeWorst();
}

} // namespace

TEST_CASE("Each integer pass keeps the optimum that brute force finds") {
  const auto pipelines = integerPipelines();
  const Solver solver = branchAndBoundSolver();
  CacheVerifier verifier;
  std::vector<int> numReduced(pipelines.size());
  for (int seed = 0; seed < 3 * numSeeds(); ++seed) {
    const Problem problem = randomIntegerModel(seed);
    const std::string text = printCir(problem);
    const std::optional<double> optimum = optimumByBruteForce(problem);
    for (std::size_t k = 0; k < pipelines.size(); ++k) {
      INFO(pipelines[k].first << " with seed " << seed << '\n' << text);
      const PresolveOptions options{.pipeline = pipelines[k].second, .instruments = {&verifier}};
      const Reduction reduction = presolve(problem, options).reduction;
      if (reduction.log.records().empty() && !reduction.verdict)
        continue;
      ++numReduced[k];
      verify(reduction.reduced);
      {
        const std::string fault =
            faultAgainst(optimum, solve(problem, reduction, options, solver, false));
        CAPTURE(fault);
        CHECK(fault.empty());
      }
    }
  }
  for (std::size_t k = 0; k < pipelines.size(); ++k) {
    INFO(pipelines[k].first);
    CHECK(numReduced[k] > numSeeds() / 50);
  }
}

TEST_CASE("A domain assumes, propagates and goes back") {
  const Problem problem = fromCir("var a in [0, 1] integer\nvar b in [0, 1] integer\n"
                                  "var n in [0, 9] integer\nminimize a\n"
                                  "row one: a + b <= 1\nrow link: 2 n - 7 b <= 4\n");
  const RewriteDriver working(problem, false);
  Domain domain(working);
  REQUIRE(domain.assume(Col{0}, Interval::point(1)));
  CHECK(domain.bounds(Col{1}) == Interval::point(0));
  CHECK(domain.bounds(Col{2}) == Interval{0, 2});

  const std::size_t mark = domain.mark();
  CHECK_FALSE(domain.assume(Col{2}, Interval{3, 9}));
  domain.goBack(mark);
  CHECK(domain.bounds(Col{2}) == Interval{0, 2});
  domain.goBack();
  CHECK(domain.bounds(Col{1}) == Interval{0, 1});
  CHECK(domain.bounds(Col{2}) == Interval{0, 9});
}

TEST_CASE("Steps that lose the duals decline where duals are owed") {
  const Problem problem = fromCir("var x in [0, 4]\nminimize x\nrow r: 2 x >= 1\n");
  RewriteDriver rewriter(problem, false);
  const std::array entries{Entry{Col{0}, 1.0}};
  CHECK_FALSE(rewriter.changeRow(Row{0}, entries, {1, infinity}));
  CHECK_FALSE(rewriter.addRow(entries, {1, infinity}));
  CHECK_FALSE(rewriter.narrowBounds(Col{0}, {1, 2}));
  CHECK_FALSE(rewriter.setInteger(Col{0}, true));
}
