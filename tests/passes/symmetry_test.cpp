// The pass `symmetry`, on problems with a planted group.
#include "conepass/ir/check/check.hpp"
#include "conepass/ir/undo/log_file.hpp"
#include "conepass/passes/symmetry/folded_problem.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/testing/random_problem.hpp"

#include "passes/symmetric_sdp.hpp"
#include "support/catch.hpp"
#include "support/fixtures.hpp"

using namespace conepass;
using namespace conepass::detail;
using namespace conepass::testing;

namespace {

constexpr std::string_view foldAnySymmetry = "symmetry<keep=1,facial=false>";

Index largestOrderOf(const Problem &problem) {
  Index largest = 0;
  for (const auto *cones : {&problem.columnCones, &problem.rowCones})
    for (const ConeBlock &cone : *cones)
      largest = std::max(largest, cone.isMatrix() ? cone.order : 0);
  return largest;
}

struct FoldedSolve {
  Reduction reduction;
  Solution solution;
};

/// Through a stored log, without polish, and with all multipliers or a ray.
FoldedSolve solveCertified(const Problem &problem, std::string_view passes) {
  const PresolveOptions options{parsePipeline(passes, Builtin::catalog())};
  Reduction reduction = decodeLog(encodeLog(problem, presolve(problem, options).reduction),
                                  "symmetry.log", Builtin::catalog().transforms)
                            .reduction;
  const Answer answer =
      solve(problem, reduction, options,
            chooseSolver(reduction.reduced.hasCones() ? "csdp" : "clp", {}), false);
  const Solution &solution = answer.solution;
  INFO(answer.cause);
  REQUIRE(answer.report.passes());
  REQUIRE(
      (hasDuals(problem, solution) || !solution.rows.ray.empty() || !solution.columns.ray.empty()));
  return {std::move(reduction), solution};
}

void forEachSymmetricSdp(const std::function<void(SdpaData, SdpaSide, GroupKind)> &test) {
  for (const GroupKind kind : {GroupKind::Dihedral, GroupKind::Cyclic, GroupKind::Quaternion})
    for (const SdpaSide side : {SdpaSide::Y, SdpaSide::X})
      for (int seed = 0; seed < std::max(4, numSeeds() / 40); ++seed) {
        INFO("group " << static_cast<int>(kind) << ", side " << static_cast<int>(side) << ", seed "
                      << seed);
        test(symmetricSdp(seed, kind), side, kind);
      }
}

/// Takes the two diagonal entries of the only cone for alike, whatever the data say.
struct ClaimSwap {
  static constexpr PassInfo info{.name = "claim-swap"};
  static void run(Rewriter &rewriter) {
    const AdmissiblePartition partition{.columns = {{}, {{Cone{0}, 2, {0, 1, 1, 0}}}, 2}};
    foldMatrices(rewriter, partition,
                 findSimpleBlocks(rewriter, partition.columns.matrices, 0).value(), {});
  }
};

} // namespace

TEST_CASE("Symmetry: one copy of each block is left, and the optimum comes back") {
  forEachSymmetricSdp([](const SdpaData &data, SdpaSide side, GroupKind kind) {
    const Problem problem = problemOf(data, side);
    const auto [reduction, solution] = solveCertified(problem, foldAnySymmetry);
    REQUIRE(solution.status == Status::Optimal);
    // Two orbits give blocks of order 2 over the real numbers, the complex ones or the quaternions.
    // A fixed index joins one of them.
    CHECK(largestOrderOf(reduction.reduced) <= (kind == GroupKind::Quaternion ? 8 : 4));
    const Solution start = crush(problem, reduction, solution);
    CHECK(std::abs(*start.objective - *solution.objective) <=
          1e-9 * (1 + std::abs(*solution.objective)));
  });
}

TEST_CASE("Symmetry: both kinds of ray come back") {
  forEachSymmetricSdp([](SdpaData data, SdpaSide side, GroupKind /*kind*/) {
    data.costs[0] = -1;
    const Problem problem = problemOf(data, side);
    const auto [reduction, solution] = solveCertified(problem, foldAnySymmetry);
    CHECK(largestOrderOf(reduction.reduced) < largestOrderOf(problem));
    CHECK(solution.status == (side == SdpaSide::Y ? Status::Infeasible : Status::Unbounded));
  });
}

TEST_CASE("Symmetry: a symmetry that holds only nearly is not used") {
  // The hashes see the first change. The second is left to the verification.
  for (const double change : {1e-6, 2e-11}) {
    const auto cycle = [&](double weight) {
      SdpaData data{{5}, {1}};
      for (Index i = 0; i < 5; ++i)
        for (Index j = 0; j <= i; ++j)
          if (i == j || (i - j) % 3 == 1)
            data.entries.push_back({i == j ? 1 : 0, 0, i, j, i == 1 && j == 0 ? weight : 1});
      return presolve(problemOf(data, SdpaSide::Y),
                      {parsePipeline(foldAnySymmetry, Builtin::catalog())})
          .reduction.reduced;
    };
    CHECK(largestOrderOf(cycle(1)) == 0);
    CHECK(largestOrderOf(cycle(1 + change)) >= 3);
  }
}

TEST_CASE("Symmetry: a partition that the data contradict is declined") {
  const auto fold = [](const std::string &rest) {
    const Problem problem =
        fromCir("var a in [-inf, inf]\nvar ab in [-inf, inf]\nvar b in [-inf, inf]\n" + rest +
                "\ncone vars psd 2: (0,0) a, (1,0) ab, (1,1) b\n");
    return presolve(problem, {parsePipeline("claim-swap", Builtin::With<ClaimSwap>::catalog())})
               .reduction.reduced != problem;
  };
  CHECK(fold("minimize a + b\nrow r: a + ab + b == 1"));
  CHECK_FALSE(fold("minimize a + 2 b\nrow r: a + ab + b == 1"));
  CHECK_FALSE(fold("minimize a + b\nrow r: a + ab + 2 b == 1"));
}

TEST_CASE("Symmetry: blocks that are no copy of the algebra are rejected") {
  // [a b; b a] has the eigenvalues a + b and a - b.
  const std::vector<PartitionedMatrix> swap{{Cone{0}, 2, {0, 1, 1, 0}}};
  const SimpleBlocks right{{2, 2}, {{1, 1}, {1, 1}}, {{0, 0, 1}, {1, 0, 1}, {0, 1, 1}, {1, 1, -1}}};
  CHECK(isIsomorphism(right.map(), swap, 0));
  CHECK_FALSE(isIsomorphism(SimpleBlocks{{2, 2}, {{1, 1}}, {{0, 0, 1}, {1, 0, 1}}}.map(), swap, 0));

  // This map keeps lengths, but not squares.
  const double root = std::sqrt(2.0);
  CHECK_FALSE(isIsomorphism(
      SimpleBlocks{{2, 2}, {{1, 1}, {1, 1}}, {{0, 0, root}, {1, 1, root}}}.map(), swap, 0));
}

TEST_CASE("Symmetry: a seed always gives the same problem") {
  const Problem problem = problemOf(symmetricSdp(1, GroupKind::Cyclic), SdpaSide::Y);
  const auto reducedBy = [&](std::string_view passes) {
    return presolve(problem, {parsePipeline(passes, Builtin::catalog())}).reduction.reduced;
  };
  CHECK(reducedBy("symmetry<seed=1>") == reducedBy("symmetry<seed=1>"));
  CHECK(reducedBy("symmetry<seed=1>") != reducedBy("symmetry<seed=2>"));
}
