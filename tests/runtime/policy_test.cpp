// The order of the attempts, with back ends that answer from a script.
#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/presolver_state.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

using namespace conepass;
using namespace conepass::detail;

namespace {

using Words = std::vector<std::string>;
/// Changes the right answer.
using Script = std::function<void(SolveResult &, const SolveRequest &)>;

/// Presolve removes `fixed`, and nothing else.
const char *const twoPlants = R"(
var x in [0, 30]
var y in [0, 30]
var fixed in [1, 1]
minimize 3 x + 5 y
row demand: x + 2 y + fixed >= 11
row fuel: 3 x + y >= 9
)";

void answerRight(SolveResult & /*result*/, const SolveRequest & /*request*/) {}
void missTheOptimum(SolveResult &result, const SolveRequest & /*request*/) {
  std::ranges::fill(result.solution.rows.dual, 0);
}

Solver scripted(std::string_view name, Method method, const Script &script) {
  return Solver::of({.name = name, .method = method},
                    [script](const Problem &problem, const SolveRequest &request) {
                      SolveResult result = solvers().front().solve(problem, {});
                      script(result, request);
                      return result;
                    });
}

Answer solveBy(const std::vector<Solver> &backEnds, DriverOptions options = {},
               const std::string &model = twoPlants) {
  const Presolver presolver(fromCir(model), {.passes = "fixed-columns"});
  for (const Solver &solver : backEnds)
    options.solvers.push_back(&solver);
  return PresolverState::of(presolver).solve({.polish = options.polish}, options);
}

Words remediesOf(const Answer &answer) {
  Words remedies;
  for (const AttemptRecord &attempt : answer.attempts)
    remedies.emplace_back(attempt.remedy);
  return remedies;
}

} // namespace

TEST_CASE("An answer that passes ends the attempts") {
  const Answer answer = solveBy({scripted("a", Method::Simplex, answerRight)});
  CHECK(remediesOf(answer) == Words{"first attempt"});
  CHECK(answer.attempts[0].symptom == Symptom::None);
  CHECK(answer.report.evidence() == Evidence::Proved);
}

TEST_CASE("An inexact optimum gets the cheap remedies first, and the next back end last") {
  const std::vector backEnds{scripted("a", Method::Simplex, missTheOptimum),
                             scripted("b", Method::Simplex, answerRight)};
  const Words cheap{"tighter tolerance", "shift", "scaling by the point", "other scaling"};
  const auto joined = [](std::initializer_list<Words> parts) {
    Words all;
    for (const Words &part : parts)
      all.insert(all.end(), part.begin(), part.end());
    return all;
  };

  const Answer answer = solveBy(backEnds);
  CHECK(remediesOf(answer) ==
        joined({{"first attempt"}, cheap, {"original problem"}, cheap, {"next back end"}}));
  CHECK(answer.attempts[0].symptom == Symptom::Inexact);
  CHECK(answer.solver == "b");
  CHECK(remediesOf(solveBy(backEnds, {.polish = false})) ==
        joined({{"first attempt"}, cheap, {"next back end"}}));
}

TEST_CASE("An interior point of an LP that fails goes to the simplex method") {
  const Answer answer = solveBy({scripted("a", Method::Interior, missTheOptimum)});
  CHECK(remediesOf(answer) == Words{"first attempt", "crossover"});
  CHECK(answer.report.proves());
}

TEST_CASE("A far bound comes back if the point violates it") {
  const Answer answer = solveBy({scripted("a", Method::Interior, answerRight)}, {}, R"(
var x in [0, 2e5]
var y in [0, inf]
maximize x + y
row a: x - y <= 1
row b: y - x <= 1
)");
  CHECK(remediesOf(answer) == Words{"first attempt", "all bounds"});
  CHECK(answer.solution.objective == 400'001);
}

TEST_CASE("A back end that is missing is asked once") {
  const Script missing = [](SolveResult &result, const SolveRequest &) {
    result = {.shortfall = Shortfall::Unavailable, .cause = "it is not installed"};
  };
  const Answer answer = solveBy({scripted("a", Method::Interior, missing)});
  CHECK(remediesOf(answer) == Words{"first attempt"});
  CHECK(answer.cause == "it is not installed");
}

TEST_CASE("The user's limit ends the attempts") {
  const Script atLimit = [](SolveResult &result, const SolveRequest &) {
    result.solution.status = Status::Limit;
  };
  const Answer answer = solveBy(
      {scripted("a", Method::Simplex, atLimit), scripted("b", Method::Simplex, answerRight)});
  CHECK(remediesOf(answer) == Words{"first attempt"});
  CHECK(answer.solution.status == Status::Limit);
}

TEST_CASE("Retries share a budget, from which the first attempt on the original is exempt") {
  std::vector<double> seconds;
  const Script noting = [&](SolveResult &result, const SolveRequest &request) {
    seconds.push_back(request.secondsLeft);
    missTheOptimum(result, request);
  };
  const Words remedies = remediesOf(solveBy({scripted("a", Method::Simplex, noting)}));
  REQUIRE(seconds.size() == remedies.size());
  double left = infinity;
  for (std::size_t k = 1; k < seconds.size(); ++k)
    if (remedies[k] == "original problem")
      CHECK(seconds[k] == infinity);
    else
      CHECK(seconds[k] < std::exchange(left, seconds[k]));
}

TEST_CASE("If no answer passes, the solve fails and says where the optimum lies") {
  const Answer answer = solveBy({scripted("a", Method::Simplex, missTheOptimum)});
  CHECK(answer.solution.status == Status::Failed);
  CHECK_THAT(answer.cause, mentions("the optimum lies between"));
}
