#include "conepass/ir/cones/completion.hpp"
#include "conepass/ir/cones/measures.hpp"
#include "conepass/ir/problem_builder.hpp"
#include "conepass/ir/transforms/cliques.hpp"
#include "conepass/ir/undo/log_file.hpp"
#include "conepass/passes/chordal/clique_merging.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/builtin/levels.hpp"
#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/testing/random_problem.hpp"

#include "cache_verifier.hpp"
#include "passes/random_sparse_sdp.hpp"
#include "support/catch.hpp"
#include "support/fixtures.hpp"

#include <fmt/core.h>

using namespace conepass;
using namespace conepass::detail;
using namespace conepass::testing;

namespace {

PresolveOptions chordalOptions(const std::string &passes) {
  return {parsePipeline(passes, Builtin::catalog())};
}

Answer solveByCliques(const Problem &problem, const Reduction &reduction, MatrixForm form) {
  return solve(problem, reduction, {},
               {.solvers = {&chooseSolver("csdp", {})}, .polish = false, .matrixForm = form});
}

/// Minimise the sum of X(i, i - d) for d up to `width`, with a unit diagonal. No entry ties the
/// indices from `cut` on to those before.
Problem bandProblem(Index order, Index width, Index cut = 0) {
  ProblemBuilder builder;
  ConeBlock cone{ConeKind::Semidefinite, order};
  for (Index i = 0; i < order; ++i) {
    for (Index j = std::max(i - width, i >= cut ? cut : 0); j <= i; ++j)
      cone.members.push_back(
          {builder.addColumn(fmt::format("x{}_{}", i, j), -infinity, infinity, i == j ? 0 : 1), i,
           j});
    builder.addTerm(cone.members.back().index, 1);
    builder.addRow(fmt::format("unit{}", i), 1, 1);
  }
  builder.problem().columnCones.push_back(cone);
  return std::move(builder).finish();
}

Index largestBlockAfter(const Problem &problem, const std::string &passes) {
  const Problem reduced = presolve(problem, chordalOptions(passes)).reduction.reduced;
  return std::ranges::max(reduced.columnCones, {}, &ConeBlock::order).order;
}

std::vector<ConeMember> randomPattern(Random &random, Index order) {
  std::vector<ConeMember> pattern;
  for (Index i = 0; i < order; ++i)
    for (Index j = 0; j < i; ++j)
      if (random.percent(400 / order))
        pattern.push_back({0, i, j});
  return pattern;
}

CliqueTree cliquesOfPattern(Index order, std::span<const ConeMember> pattern) {
  const Problem none;
  RewriteDriver context(none, false);
  context.beginPass(0, 1'000'000);
  return findCliques(order, pattern, context).value();
}

/// The entries of `packed` within the cliques.
PartialMatrix restricted(std::span<const double> packed, Index order, std::vector<Clique> cliques) {
  PartialMatrix partial{order, std::move(cliques)};
  for (Index i = 0; i < order; ++i)
    for (Index j = 0; j <= i; ++j)
      if (std::ranges::any_of(partial.cliques, [&](const Clique &clique) {
            return std::ranges::binary_search(clique, i) && std::ranges::binary_search(clique, j);
          }))
        partial.entries.push_back({i, j, packed[packedIndex(i, j)]});
  return partial;
}

} // namespace

TEST_CASE("Planted answers come back through the cliques") {
  const SdpShape shape = GENERATE(SdpShape::Variable, SdpShape::Inequality, SdpShape::Disguised);
  int numDecomposed = 0;
  const int count = numSeeds() / 5;
  for (int seed = 0; seed < count; ++seed) {
    const auto [problem, status, optimum] = randomSparseSdp(seed, shape);
    INFO("seed " << seed << "\n" << printCir(problem));
    CacheVerifier verifier;
    PresolveOptions options =
        chordalOptions(seed % 3 == 0 ? "split-cones, chordal<always,method=first-order>"
                                     : "chordal<always,merge=false>");
    options.instruments = {&verifier};
    const Reduction reduction = decodeLog(encodeLog(problem, presolve(problem, options).reduction),
                                          "log", Builtin::catalog().transforms)
                                    .reduction;
    verify(reduction.reduced);
    numDecomposed += reduction.log.contains<DecomposeCone>() ? 1 : 0;

    // The driver checks the cliques, and this checks the completed matrices.
    const Answer answer = solveByCliques(problem, reduction, MatrixForm::Full);
    const CheckReport report = check(problem, answer.solution);
    INFO(answer.cause << report.describeWorst());
    CHECK(answer.solution.status == status);
    CHECK(report.proves());
    CHECK(answer.solution.columns.partialMatrices.empty());
    if (status == Status::Optimal)
      CHECK(answer.solution.objective.value_or(NAN) == Approx(optimum).margin(1e-5));
  }
  CHECK(2 * numDecomposed >= count);
}

TEST_CASE("The cliques hold the pattern and form a tree, however they are merged") {
  for (int seed = 0; seed < numSeeds() / 2; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const Index order = random.between(2, 40);
    const std::vector<ConeMember> pattern = randomPattern(random, order);
    const CliquePrices prices{[](double size) { return size * size * size; },
                              std::pow(2.0, random.between(0, 9))};
    const auto priceOf = [&](const CliqueTree &tree) {
      double sum = 0;
      for (const CliqueNode &node : tree)
        sum += prices.of(node);
      return sum;
    };
    const CliqueTree finest = cliquesOfPattern(order, pattern);
    const CliqueTree merged = mergeCliques(finest, prices);
    CHECK(priceOf(merged) <= priceOf(finest) - static_cast<double>(finest.size() - merged.size()));
    for (const CliqueTree *tree : {&finest, &merged}) {
      const PartialMatrix partial =
          restricted(std::vector<double>(packedSize(order)), order, listCliques(*tree));
      CHECK(partial.isChordal());
      CHECK(std::ranges::all_of(
          pattern, [&](ConeMember at) { return partial.find(at.i, at.j) != nullptr; }));
    }
  }
}

TEST_CASE("A singular matrix is completed, whatever its noise and the scales of its rows") {
  const double noise = GENERATE(0.0, 1e-9, 1e-6);
  for (int seed = 0; seed < numSeeds() / 4; ++seed) {
    INFO("seed " << seed << ", noise " << noise);
    Random random(seed);
    const Index order = random.between(5, 60);
    std::vector<double> scales(order);
    for (double &scale : scales)
      scale = noise < 1e-8 ? std::pow(10.0, random.between(-4, 4)) : 1;
    std::vector<double> packed(packedSize(order));
    for (int rank = random.between(1, 3); rank > 0; --rank) {
      std::vector<double> factor(order);
      for (Index i = 0; i < order; ++i) {
        factor[i] =
            i == 2 ? 0 : scales[i] * (random.percent(50) ? 1 : -1) * (1 + random.noise() / 2);
        for (Index j = 0; j <= i; ++j)
          packed[packedIndex(i, j)] += factor[i] * factor[j] * (1 + noise * random.noise());
      }
    }
    const PartialMatrix partial = restricted(
        packed, order, listCliques(cliquesOfPattern(order, randomPattern(random, order))));

    std::vector<double> full = completionOf(partial);
    CHECK(std::ranges::all_of(partial.entries, [&](MatrixEntry entry) {
      return full[packedIndex(entry.i, entry.j)] == entry.value;
    }));
    for (Index i = 0; i < order; ++i)
      for (Index j = 0; j <= i; ++j)
        full[packedIndex(i, j)] /= scales[i] * scales[j];
    CHECK(leastEigenvalue(full, order) >= -(50 * noise + 1e-11));
  }
}

TEST_CASE("A matrix that nobody asks for stays by its cliques, and is checked there") {
  const Problem problem = bandProblem(120, 1, 50);
  const Reduction reduction =
      presolve(problem, chordalOptions("split-cones, chordal<always,merge=false>")).reduction;
  Solution solution = solveByCliques(problem, reduction, MatrixForm::ByCliques).solution;
  REQUIRE(solution.status == Status::Optimal);
  CHECK(solution.objective.value() == Approx(-118));
  CHECK(solution.columns.matrices.at(0).empty());
  CHECK(std::ssize(solution.columns.partialMatrices.at(0).entries) == problem.numColumns());
  const auto errorOf = [&](std::string_view kind, const Solution &claim) {
    const CheckReport report = check(problem, claim);
    return std::ranges::find(report.findings, kind, &Finding::kind)->error;
  };

  SECTION("an entry that is too large") {
    solution.columns.value[1] = -1.5;
    CHECK(errorOf("primal cone", solution) > 0.1);
  }
  SECTION("cliques that leave a member out") {
    solution.columns.partialMatrices[0].cliques.at(3).pop_back();
    CHECK(errorOf("primal cone", solution) == infinity);
  }
  SECTION("a sparse dual that is not semidefinite") {
    CHECK(errorOf("dual cone", solution) < 1e-7);
    solution.columns.dual[0] = 0.1;
    CHECK(errorOf("dual cone", solution) > 0.01);
  }
}

TEST_CASE("The edges of a cycle are not the cliques of a chordal pattern") {
  CHECK_FALSE(parentsOf(std::vector<Clique>{{0, 1}, {1, 2}, {2, 3}, {0, 3}}, 4));
  CHECK_FALSE(parentsOf(std::vector<Clique>{{0, 1}, {1, 2}}, 4));
  CHECK(parentsOf(std::vector<Clique>{{0, 1, 2}, {0, 2, 3}, {4}}, 5) == std::vector{-1, 0, -1});
}

TEST_CASE("A block is decomposed where that pays, into cliques that suit the back end") {
  CHECK(largestBlockAfter(bandProblem(12, 1), "chordal") == 12);
  CHECK(largestBlockAfter(bandProblem(100, 80), "chordal") == 100);
  const Problem band = bandProblem(600, 3);
  const Index sparse = largestBlockAfter(band, "chordal<method=sparse>");
  const Index dense = largestBlockAfter(band, "chordal<method=dense>");
  CHECK(largestBlockAfter(band, "chordal<method=sparse,merge=false>") == 4);
  CHECK(sparse < 12);
  CHECK(dense > 2 * sparse);
  CHECK(dense < 150);
  CHECK_THROWS_WITH(largestBlockAfter(band, "chordal<method=fast>"), mentions("not 'fast'"));
}
