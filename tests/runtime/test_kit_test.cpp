#include "conepass/runtime/test_kit.hpp"

#include "runtime/wrong_passes.hpp"
#include "support/catch.hpp"
#include "support/fixtures.hpp"

using namespace conepass;
using namespace conepass::testing;

namespace {

struct DropFreeRows {
  static constexpr PassInfo info{.name = "drop-free-rows", .validForIntegers = true};

  static void run(Rewriter &rewriter) {
    for (const Row row : rewriter.changedRows())
      if (rewriter.bounds(row).isWhole())
        rewriter.dropRow(row);
  }
};

} // namespace

TEST_CASE("The kit passes a sound pass") { CHECK(testPass<DropFreeRows>().empty()); }

TEST_CASE("The kit names the fault, the transform and a small problem") {
  const std::string primal = testPass<GreedyFix>();
  CHECK_THAT(primal, mentions("the pass 'greedy-fix' spoils the answer") &&
                         mentions("transform 1 (fix-column): column"));
  CHECK(detail::parseCir({"report", primal.substr(primal.find("cir 1"))}).numRows() == 1);
  CHECK_THAT(testPass<NegateEquations>(), mentions("transform 1 (negate-row)"));
  CHECK_THAT(testPass<FixOutside>(), mentions("fixColumn does not apply"));
}

TEST_CASE("The kit fails a pass that had nothing to do") {
  const auto makeProblem = [](std::uint64_t /*seed*/) {
    return detail::fromCir("var x in [0, 1]\n");
  };
  CHECK_THAT(testPass<DropFreeRows>({.numSeeds = 2, .makeProblem = makeProblem}),
             mentions("changed none of the problems"));
}
