// The C++ and C interfaces.
#include "conepass/ir/problem_builder.hpp"
#include "conepass/ir/support/threads.hpp"
#include "conepass/runtime/c_api.h"
#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/eigen.hpp"
#include "conepass/runtime/testing/random_problem.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

#include <future>
#include <sched.h>

using namespace conepass;
using namespace conepass::detail;

namespace {

std::vector<Index> someOf(Index count, std::span<const ConeBlock> cones, Random &random) {
  std::vector<Index> chosen;
  for (Index k = 0; k < count; ++k)
    if (random.percent(25))
      chosen.push_back(k);
  for (const ConeBlock &cone : cones)
    for (const ConeMember &member : cone.members)
      std::erase(chosen, member.index);
  return chosen;
}

} // namespace

TEST_CASE("What is protected stays, with its bounds, and the answer still comes back") {
  for (int seed = 0; seed < 5 * numSeeds(); ++seed) {
    Random random(seed);
    const Problem problem = randomProblem(seed, Flavour::Whole);
    const PresolveSettings settings{
        .level = 2 + seed % 2,
        .basis = random.percent(50),
        .protectedRows = someOf(problem.numRows(), problem.rowCones, random),
        .protectedColumns = someOf(problem.numColumns(), problem.columnCones, random)};
    INFO(seed);
    const Presolver presolver(problem, settings);
    for (const Index i : settings.protectedRows)
      CHECK(presolver.rowOrigins().at(presolver.rowPositions()[i]) == i);
    const Solution small =
        Presolver(presolver.reduced(), {.level = 0, .basis = settings.basis}).solve("clp");
    const Solution solution = presolver.postsolve(small);
    CHECK(check(problem, solution).passes());
    for (const Index j : settings.protectedColumns) {
      const Index k = presolver.columnPositions()[j];
      REQUIRE(k >= 0);
      CHECK(presolver.reduced().columnUpper[k] == problem.columnUpper[j]);
      if (solution.status == Status::Optimal && !settings.basis)
        CHECK(solution.columns.value[j] == small.columns.value[k]);
    }
  }
}

TEST_CASE("An optimum that came back goes forward to an optimum") {
  int numOptimal = 0;
  for (int seed = 0; seed < 5 * numSeeds(); ++seed) {
    const Presolver presolver(
        randomProblem(seed, Flavour::Whole),
        {.passes = "duplicate-rows,duplicate-columns,slack-columns,aggregate,sparsify,fold"});
    const Solution solution = presolver.solve("clp");
    if (solution.status != Status::Optimal)
      continue;
    Solution start = presolver.warmStart(solution);
    start.status = Status::Optimal;
    INFO(seed);
    CHECK(*start.objective == Approx(*solution.objective).margin(1e-9));
    ++numOptimal;
    const CheckReport report = check(presolver.reduced(), start);
    INFO(report.describeWorst() << "\n" << printCir(presolver.reduced()));
    CHECK(report.passes());
  }
  CHECK(numOptimal > numSeeds());
}

TEST_CASE("Arrays may be unsorted and have no names") {
  Problem problem = makeProblem(Eigen::Vector2d(1, 1), Eigen::Matrix2d::Identity().sparseView(),
                                Eigen::Vector2d(2, 2), Eigen::Vector2d(9, 9),
                                Eigen::Vector2d::Zero(), Eigen::Vector2d(9, 9));
  problem.matrix = {{0, 3, 5}, {1, 0, 0, 1, 0}, {0, 0.5, 0.5, 2, 0}};
  const Presolver presolver(problem, {.level = 0});
  CHECK(Eigen::MatrixXd(matrixOf(presolver.reduced())) == Eigen::Matrix2d{{1, 0}, {0, 2}});
  CHECK(presolver.reduced().rowNames[1] == "r1");
  CHECK(presolver.solve().objective == 3);
  CHECK_THROWS_WITH(Presolver(problem, {.protectedRows = {2}}), mentions("there is none"));
  CHECK_THROWS_WITH(presolver.postsolve({.status = Status::Optimal}), mentions("has no values"));
  problem.matrix.index[0] = 7;
  CHECK_THROWS_WITH(Presolver(problem), mentions("out of range"));
}

TEST_CASE("Separate problems run on separate threads", "[threads]") {
  const auto solveAll = [] {
    std::vector<Solution> solutions;
    solutions.reserve(100);
    for (int seed = 0; seed < 100; ++seed)
      solutions.push_back(
          Presolver(randomProblem(seed, Flavour::Scaled), {.level = 3}).solve("clp"));
    return solutions;
  };
  auto other = std::async(std::launch::async, solveAll);
  const bool agree = solveAll() == other.get();
  CHECK(agree);
}

TEST_CASE("A large problem gives the same on any number of threads", "[threads]") {
  const auto covering = [](Index size) {
    ProblemBuilder builder;
    Random random(0);
    for (Index j = 0; j < size; ++j)
      builder.addColumn("x" + std::to_string(j), 0, random.percent(50) ? 9 : infinity,
                        random.between(1, 5));
    for (Index i = 0; i < size; ++i) {
      for (int k = random.between(3, 9); k > 0; --k)
        builder.addTerm(random.between(0, size - 1), random.between(1, 2));
      builder.addRow("r" + std::to_string(i), 1, infinity);
    }
    return std::move(builder).finish();
  };
  // Each is just big enough for its work to be shared.
  const auto [size, passes] =
      GENERATE(std::pair(60'000, std::optional<std::string>()),
               std::pair(200, std::optional<std::string>("cone-face<method=columns>")));
  const Problem problem = covering(size);
  const std::size_t before = numSharedLoops();
  const Presolver alone(problem, {.passes = passes, .threads = 1});
  CHECK(numSharedLoops() == before);
  const Presolver shared(problem, {.passes = passes, .threads = 4});
  CHECK(numSharedLoops() > before);
  const bool agree = alone.reduced() == shared.reduced();
  CHECK(agree);
}

TEST_CASE("The pieces of a shared loop run at the same time", "[threads]") {
  cpu_set_t processors;
  REQUIRE(sched_getaffinity(0, sizeof processors, &processors) == 0);
  if (CPU_COUNT(&processors) < 2)
    return;
  // Each waits for the other, which one thread could not get past.
  std::array<std::promise<void>, 2> arrivals;
  const std::array seen{arrivals[0].get_future(), arrivals[1].get_future()};
  std::array<bool, 2> met{};
  const auto meet = [&](std::size_t own) {
    arrivals[own].set_value();
    met[own] = seen[1 - own].wait_for(std::chrono::seconds(20)) == std::future_status::ready;
  };
  parallelInvoke(std::size_t{1} << 30U, [&] { meet(0); }, [&] { meet(1); });
  CHECK((met[0] && met[1]));
}

TEST_CASE("The C interface carries cones both ways, and turns every failure into a message") {
  // Minimise X11 + X22 over semidefinite X of order 3, with X00 = 0 and X21 = 1.
  const std::vector<std::int32_t> members{0, 0, 0, 1, 1, 1, 2, 2, 1, 3, 2, 2};
  const conepass_cone cone{CONEPASS_SEMIDEFINITE, 3, 0, 4, members.data()};
  const std::vector<double> cost{0, 1, 0, 1};
  const std::vector<double> lower(4, -infinity);
  const std::vector<double> upper(4, infinity);
  const std::vector<double> sides{0, 1};
  const std::vector<double> ones{1, 1, 1};
  const std::vector<std::int32_t> starts{0, 1, 1, 2, 2};
  const std::vector<std::int32_t> rows{0, 1};
  conepass_problem problem{2,
                           4,
                           0,
                           0,
                           cost.data(),
                           lower.data(),
                           upper.data(),
                           nullptr,
                           sides.data(),
                           sides.data(),
                           starts.data(),
                           rows.data(),
                           ones.data(),
                           1,
                           0,
                           &cone};
  const std::unique_ptr<conepass_presolver, void (*)(conepass_presolver *)> owner(conepass_create(),
                                                                                  conepass_free);
  conepass_presolver *presolver = owner.get();
  conepass_problem reduced{};
  CHECK(conepass_reduced(presolver, &reduced) == 1);
  CHECK_THAT(conepass_error(presolver), mentions("nothing has been presolved"));
  CHECK(conepass_set(presolver, "level", "x") == 1);
  CHECK(conepass_presolve(presolver, nullptr) + conepass_presolve(nullptr, &problem) == 2);

  REQUIRE(conepass_set(presolver, "disable", "symmetry") == 0);
  REQUIRE(conepass_presolve(presolver, &problem) + conepass_reduced(presolver, &reduced) == 0);
  REQUIRE(std::pair(reduced.num_columns, reduced.column_cones[0].order) == std::pair(3, 2));
  const std::int32_t *rowOrigins = nullptr;
  const std::int32_t *columnOrigins = nullptr;
  REQUIRE(conepass_origins(presolver, &rowOrigins, &columnOrigins) == 0);
  CHECK(std::pair(rowOrigins[0], columnOrigins[0]) == std::pair(1, 1));

  const double price = 2;
  const conepass_solution solved{
      .status = CONEPASS_OPTIMAL, .columns = {.value = ones.data()}, .rows = {.dual = &price}};
  conepass_solution answer{};
  REQUIRE(conepass_postsolve(presolver, &solved, &answer) == 0);
  CHECK(std::pair(answer.objective, answer.rows.dual[1]) == std::pair(2.0, 2.0));
  CHECK(std::vector(answer.columns.matrices, answer.columns.matrices + 6) ==
        std::vector<double>{0, 0, 1, 0, 1, 1});
  REQUIRE(conepass_warm_start(presolver, &answer, &answer) == 0);
  CHECK(std::pair(answer.columns.value[2], answer.rows.dual[0]) == std::pair(1.0, 2.0));
  REQUIRE(conepass_verdict(presolver, &answer) == 0);
  CHECK(answer.status == CONEPASS_LIMIT);

  REQUIRE(conepass_protect(presolver, 0, nullptr, 1, rows.data()) == 0);
  CHECK(conepass_presolve(presolver, &problem) == 1);
  CHECK_THAT(conepass_error(presolver), mentions("it lies in a cone"));
}

TEST_CASE("A quadratic objective through Eigen") {
  const Eigen::Matrix2d q{{2, 1}, {1, 2}};
  Problem problem = makeProblem(Eigen::Vector2d(-3, -3), Eigen::RowVector2d(1, 1).sparseView(),
                                Eigen::VectorXd::Zero(1), Eigen::VectorXd::Ones(1),
                                Eigen::Vector2d(0, 0), Eigen::Vector2d(9, 9));
  setQuadratic(problem, q.sparseView());
  const Presolver presolver(problem, {.level = 0});
  CHECK(quadraticOf(presolver.reduced()).toDense() == q);
  CHECK(presolver.solve("csdp").objective.value_or(0) == Approx(-2.25));

  problem.sense = Sense::Maximize;
  CHECK_THROWS_WITH(Presolver(problem), mentions("non-convex"));
}

TEST_CASE("A quadratic objective through C") {
  const std::array<std::int32_t, 2> noEntries{0, 0};
  const std::array<std::int32_t, 2> oneEntry{0, 1};
  const double cost = -2;
  const double lower = 0;
  const double upper = 5;
  const conepass_problem problem{.num_columns = 1,
                                 .cost = &cost,
                                 .column_lower = &lower,
                                 .column_upper = &upper,
                                 .column_start = noEntries.data()};
  const std::unique_ptr<conepass_presolver, decltype(&conepass_free)> owner(conepass_create(),
                                                                            conepass_free);
  conepass_presolver *presolver = owner.get();
  const auto presolveWith = [&](double q) {
    REQUIRE(conepass_set_quadratic(presolver, 1, oneEntry.data(), noEntries.data(), &q) == 0);
    return conepass_presolve(presolver, &problem);
  };
  REQUIRE(conepass_set(presolver, "level", "0") == 0);
  CHECK(presolveWith(-2) == 1);
  CHECK_THAT(conepass_error(presolver), mentions("non-convex"));

  REQUIRE(presolveWith(2) == 0);
  const std::int32_t *start = nullptr;
  const std::int32_t *index = nullptr;
  const double *value = nullptr;
  REQUIRE(conepass_reduced_quadratic(presolver, &start, &index, &value) == 0);
  CHECK((start[1] == 1 && index[0] == 0 && value[0] == 2));
  conepass_solution answer{};
  REQUIRE(conepass_solve(presolver, &answer) == 0);
  CHECK(answer.objective == Approx(-1));
}

TEST_CASE("An update keeps the reduction for a declared change only") {
  const Problem problem = fromCir("var x in [0, 10]\nvar y in [0, 10]\nvar z in [1, 1]\n"
                                  "minimize x + 2 y + 3 z\nrow demand: x + y + z >= 4\n");
  Presolver presolver(problem, {.changing = {.sides = {0}}});
  CHECK(presolver.reduced().numColumns() < 3);
  CHECK(presolver.update({.rowLower = {13}}));
  CHECK(presolver.solve().objective == Approx(17));
  CHECK(presolver.update({.rowLower = {22}}));
  CHECK(presolver.solve().status == Status::Infeasible);
  CHECK_FALSE(presolver.update({.cost = {3, 2, 3}, .rowLower = {13}}));
  CHECK(presolver.solve().objective == Approx(29));
  CHECK_THROWS_WITH(presolver.update({.cost = {1}}), mentions("the update has 1 costs"));
  CHECK_THROWS_WITH(Presolver(problem, {.target = "newton"}), mentions("the target is simplex"));
}

TEST_CASE("The C interface updates too") {
  // Minimise x + 2 y over [0, 10]^2, with x + y >= the demand.
  const std::vector<double> cost{1, 2};
  const std::vector<double> lower{0, 0};
  const std::vector<double> upper{10, 10};
  const std::vector<double> ones{1, 1};
  const std::vector<std::int32_t> starts{0, 1, 2};
  const std::vector<std::int32_t> rows{0, 0};
  double demand = 3;
  const conepass_problem problem{1,
                                 2,
                                 0,
                                 0,
                                 cost.data(),
                                 lower.data(),
                                 upper.data(),
                                 nullptr,
                                 &demand,
                                 &infinity,
                                 starts.data(),
                                 rows.data(),
                                 ones.data()};
  const std::unique_ptr<conepass_presolver, void (*)(conepass_presolver *)> owner(conepass_create(),
                                                                                  conepass_free);
  REQUIRE(conepass_set_changing(owner.get(), 0, nullptr, 0, nullptr, 1, rows.data()) == 0);
  REQUIRE(conepass_presolve(owner.get(), &problem) == 0);
  demand = 12;
  std::int32_t kept = 0;
  REQUIRE(conepass_update(owner.get(), nullptr, nullptr, nullptr, &demand, nullptr, &kept) == 0);
  conepass_solution answer{};
  REQUIRE(conepass_solve(owner.get(), &answer) == 0);
  CHECK(std::pair(kept, answer.objective) == std::pair(1, 14.0));

  conepass_evidence evidence{};
  REQUIRE(conepass_last_evidence(owner.get(), &evidence) == 0);
  CHECK((evidence.kind == CONEPASS_PROVED && evidence.bound == 14 && evidence.gap == 0));

  REQUIRE(conepass_set_solver_option(owner.get(), "speed", "9") == 0);
  CHECK(conepass_solve(owner.get(), &answer) == 1);
  CHECK_THAT(conepass_error(owner.get()), mentions("option 'speed'"));
  REQUIRE(conepass_set_solver_option(owner.get(), "speed", nullptr) == 0);
  REQUIRE(conepass_set_start(owner.get(), 1, &demand) == 0);
  CHECK(conepass_solve(owner.get(), &answer) == 1);
  CHECK_THAT(conepass_error(owner.get()), mentions("a finite value for each column"));
}
