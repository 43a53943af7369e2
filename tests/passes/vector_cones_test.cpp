// The passes on vector cones. A planted answer is taken forward to the reduced problem and back,
// and must pass the check on both.
#include "conepass/ir/check/check.hpp"
#include "conepass/ir/undo/log_file.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/testing/random_problem.hpp"

#include "passes/planted_cones.hpp"
#include "support/catch.hpp"
#include "support/fixtures.hpp"

using namespace conepass;
using namespace conepass::detail;
using namespace conepass::testing;

namespace {

constexpr std::string_view allVectorConePasses =
    "fixpoint(cones-to-rows, shrink-cones, redundant-cones, duplicate-cones, compress-norms)";

Reduction reduceBy(const Problem &problem, std::string_view passes) {
  return presolve(problem, {parsePipeline(passes, Builtin::catalog())}).reduction;
}

Solution takeForward(const PlantedAnswer &planted, const Reduction &reduction) {
  const auto &[problem, solution] = planted;
  Solution small{.status = solution.status};
  if (solution.status == Status::Optimal) {
    small = crush(problem, reduction, solution);
    small.status = Status::Optimal;
  } else if (solution.status == Status::Infeasible) {
    // Without costs a Farkas ray is a dual solution.
    small.rows.ray = crush(problem, reduction, {.rows = {.dual = solution.rows.ray}}).rows.dual;
  } else {
    for (const Index j : reduction.columnOrigins)
      small.columns.ray.push_back(solution.columns.ray[j]);
  }
  return small;
}

void requireCertified(const Problem &problem, const Solution &solution) {
  const CheckReport report = check(problem, solution, 1e-9);
  INFO(printCir(problem) << report.describeWorst());
  REQUIRE(report.passes());
  REQUIRE(
      (hasDuals(problem, solution) || !solution.rows.ray.empty() || !solution.columns.ray.empty()));
}

/// Returns whether the passes changed the problem.
bool makeRoundTrip(const PlantedAnswer &planted, std::string_view passes) {
  const Problem &problem = planted.problem;
  requireCertified(problem, planted.solution);
  const Reduction reduction = decodeLog(encodeLog(problem, reduceBy(problem, passes)), "cones.log",
                                        Builtin::catalog().transforms)
                                  .reduction;
  REQUIRE_FALSE(reduction.verdict);
  const Solution small = takeForward(planted, reduction);
  requireCertified(reduction.reduced, small);
  const Solution restored = postsolve(problem, reduction, small);
  REQUIRE(restored.status == planted.solution.status);
  requireCertified(problem, restored);
  return reduction.reduced != problem;
}

constexpr std::array plantedStatuses{Status::Optimal, Status::Infeasible,
                                     Status::InfeasibleOrUnbounded};

int numConeSeeds() { return std::max(10, numSeeds() / 8); }

} // namespace

TEST_CASE("Vector cones: each pass gives back points, duals and rays") {
  using enum ConeShape;
  const std::vector<std::pair<std::string_view, ConeShape>> subjects{
      {"cones-to-rows", OnColumns},  {"shrink-cones", SomeConstants}, {"shrink-cones", OneVarying},
      {"shrink-cones", ZeroHead},    {"redundant-cones", Constant},   {"redundant-cones", Implied},
      {"redundant-cones", FreeHead}, {"duplicate-cones", Duplicate},  {"compress-norms", Tall}};
  for (const auto &[pass, shape] : subjects)
    for (const Status status : plantedStatuses) {
      INFO(pass << " on shape " << static_cast<int>(shape) << ", " << toString(status));
      int numReduced = 0;
      for (int seed = 0; seed < numConeSeeds(); ++seed) {
        INFO("seed " << seed);
        numReduced +=
            makeRoundTrip(plantCones(seed, std::array{shape, shape}, status), pass) ? 1 : 0;
      }
      CHECK(numReduced > numConeSeeds() / 2);
    }
}

TEST_CASE("Vector cones: the passes work together") {
  using enum ConeShape;
  constexpr std::array shapes{OnColumns, SomeConstants, OneVarying, ZeroHead, Constant,
                              Implied,   FreeHead,      Duplicate,  Tall,     OnColumns};
  for (const Status status : plantedStatuses)
    for (int seed = 0; seed < numConeSeeds(); ++seed) {
      INFO(toString(status) << " with seed " << seed);
      CHECK(makeRoundTrip(plantCones(seed, shapes, status), allVectorConePasses));
    }
}

TEST_CASE("Vector cones: a constant cone goes, or is refuted by a ray") {
  int numRefuted = 0;
  for (int seed = 0; seed < numSeeds(); ++seed) {
    Problem problem = plantCones(seed, std::array{ConeShape::Constant}, Status::Optimal).problem;
    Random random(seed);
    for (const ConeMember &member : problem.rowCones[0].members)
      problem.rowLower[member.index] = problem.rowUpper[member.index] = random.between(-3, 1);
    const Reduction reduction = reduceBy(problem, "redundant-cones");
    INFO(printCir(problem));
    if (reduction.verdict)
      requireCertified(problem, *reduction.verdict);
    else
      CHECK_FALSE(reduction.reduced.hasCones());
    numRefuted += reduction.verdict ? 1 : 0;
  }
  CHECK(numRefuted > 0);
  CHECK(numRefuted < numSeeds());
}

TEST_CASE("Vector cones: a zero head may leave no dual solution") {
  // |x| <= 0^p 1^(1 - p) fixes x, but no multiplier says so.
  const Problem problem = fromCir("var x in [-inf, inf]\nminimize x\nrow u: 0 == 0\n"
                                  "row v: 0 == -1\nrow w: x == 0\ncone rows power 0.3: u, v, w\n");
  const Reduction reduction = reduceBy(problem, "shrink-cones");
  REQUIRE(reduction.reduced.numRows() == 2);
  const Solution restored = postsolve(problem, reduction,
                                      {.status = Status::Optimal,
                                       .columns = {.value = {0}, .dual = {0}},
                                       .rows = {.dual = {0, 1}}});
  CHECK(check(problem, restored).passes());
  CHECK_FALSE(hasDuals(problem, restored));
}
