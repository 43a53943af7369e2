// Each pass alone, and all together, on seeded random problems. Answers carry certificates, so the
// checker needs no reference answer for an LP.
#include "conepass/ir/check/variables.hpp"
#include "conepass/ir/formats/cir/cir.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/builtin/levels.hpp"
#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/testing/reference_solvers.hpp"

#include "cache_verifier.hpp"
#include "support/catch.hpp"

#include <fmt/core.h>

using namespace conepass;
using namespace conepass::detail;

namespace {

constexpr std::array<std::string_view, 13> conicPasses{
    "cones-to-rows",    "shrink-cones", "redundant-cones", "duplicate-cones", "compress-norms",
    "trivial-cones",    "sieve",        "split-cones",     "facial",          "quadratic-epigraph",
    "normal-equations", "symmetry",     "chordal"};

struct Subject {
  std::string name;
  Pipeline pipeline;
  int numSeeds;
};

std::vector<Subject> subjects() {
  const Catalog catalog = Builtin::catalog();
  std::vector<Subject> all;
  std::string everything = "tighten-bounds<keep>";
  for (const PassKind &kind : catalog.passes) {
    if (std::ranges::count(conicPasses, kind.info.name) > 0 ||
        kind.info.needs.includes({Feature::Integers}))
      continue;
    const std::string text = fmt::format("fixpoint({}{})", kind.info.name,
                                         kind.info.name == "drop-bounds" ? "<least=0>" : "");
    all.push_back({text, parsePipeline(text, catalog), numSeeds()});
    // Backwards, so that the dear passes see what the cheap ones would have removed.
    everything = fmt::format("{},{}", text, everything);
  }
  for (const std::string &text : {std::string("tighten-bounds<keep>"),
                                  std::string("fixpoint(aggregate<fill=100>)"), everything})
    all.push_back({text, parsePipeline(text, catalog), 2 * numSeeds()});
  for (const int level : {1, 2})
    all.push_back({fmt::format("-O{}", level), levelPipeline(level, catalog), 4 * numSeeds()});
  return all;
}

struct Trial {
  const Problem &problem;
  const PresolveOptions &options;
  const Presolved &presolved;
  Random &random;
};

/// `fault` returns what is wrong, or nothing.
void forEachTrial(Flavour flavour, bool basis,
                  const std::function<std::string(const Trial &)> &fault) {
  CacheVerifier verifier;
  for (const Subject &subject : subjects()) {
    const PresolveOptions options{
        .pipeline = subject.pipeline, .basis = basis, .instruments = {&verifier}};
    int numReduced = 0;
    for (int seed = 0; seed < subject.numSeeds; ++seed) {
      const Problem problem = randomProblem(seed, flavour);
      const Presolved presolved = presolve(problem, options);
      verify(presolved.reduction.reduced);
      numReduced += presolved.reduction.log.records().empty() ? 0 : 1;

      Random random(seed);
      const std::string found = presolved.statistics.ending == Ending::DoubtfulVerdict
                                    ? "a pass gave a ray that proves nothing"
                                    : fault({problem, options, presolved, random});
      if (!found.empty())
        FAIL_CHECK(
            fmt::format("{} with seed {}: {}\n{}", subject.name, seed, found, printCir(problem)));
    }
    // A short run, as under the sanitizers, may never meet the rarest patterns.
    INFO(subject.name);
    CHECK((numReduced > 0 || basis || numSeeds() < usualNumSeeds));
  }
}

std::string faultOf(const CheckReport &report, double tolerance = linearCheckTolerance) {
  return report.passes(tolerance) ? "" : report.describeWorst();
}

struct Residuals {
  double largest = 0;
  double gap = 0;
};

/// Against 1 plus their terms, which is the measure for noise of one size on small whole numbers.
Residuals residualsOf(const Problem &problem, const Solution &solution) {
  const Variables variables(problem);
  const Sums point = variables.extendPrimal(solution.columns.value);
  const Sums fromRows = variables.extendDual(solution.rows.dual);
  Residuals found;
  const auto note = [&](double error, double terms) {
    found.largest = std::max(found.largest, std::abs(error) / (1 + terms));
  };
  double bound = 0;
  for (Index v = 0; v < variables.count; ++v) {
    const bool isColumn = variables.isColumn(v);
    const double cost = isColumn ? problem.cost[v] : 0;
    const double dual = isColumn ? solution.columns.dual[v] : fromRows.value[v];
    const double terms = isColumn ? std::abs(cost) + fromRows.terms[v] : 0;
    const double pressed = variables.bounds(v)[pressedSide(sign(problem.sense) * dual)];
    note(point.value[v] - variables.bounds(v).clamp(point.value[v]), point.terms[v]);
    note(cost + fromRows.value[v] - dual, terms);
    note(std::isinf(pressed) ? dual : 0, terms);
    bound += std::isinf(pressed) ? 0 : dual * pressed;
  }
  const double value = problem.objectiveAt(solution.columns.value) - problem.offset;
  found.gap = std::abs(value - bound) / (1 + std::abs(value));
  return found;
}

const Solver &clp() { return chooseSolver("clp", {}); }

} // namespace

TEST_CASE("Vertices, bases and rays come back") {
  const Flavour flavour = GENERATE(Flavour::Whole, Flavour::Scaled);
  const bool basis = GENERATE(true, false);
  forEachTrial(flavour, basis, [&](const Trial &trial) -> std::string {
    const Answer answer =
        solve(trial.problem, trial.presolved.reduction, trial.options, clp(), false);
    if (basis && answer.solution.status == Status::Optimal && answer.solution.rows.basis.empty())
      return "there is no basis";
    return faultOf(answer.report);
  });
}

TEST_CASE("The default pipeline is right however a problem is scaled", "[many]") {
  const Pipeline pipeline = levelPipeline(defaultLevel, Builtin::catalog());
  int numOptimal = 0;
  for (int seed = 0; seed < 10 * numSeeds(); ++seed) {
    const Flavour flavour = std::array{Flavour::Whole, Flavour::Scaled, Flavour::Wild}[seed % 3];
    const Problem problem = randomProblem(seed, flavour);
    const PresolveOptions options{pipeline, seed % 2 == 0};
    const Answer answer =
        solve(problem, presolve(problem, options).reduction, options, clp(), false);
    // Scaling changes no answer, so that of the whole numbers is the one planted.
    const Solution planted =
        solveCertified(clp(), randomProblem(seed, flavour, false), {}).solution;
    const bool agrees =
        (answer.solution.status == Status::Optimal) == (planted.status == Status::Optimal) &&
        answer.solution.objective.value_or(0) == Approx(planted.objective.value_or(0)).margin(1e-5);
    if (!answer.report.passes() || !agrees)
      FAIL_CHECK(fmt::format("seed {}: {}, {}\n{}", seed,
                             agrees ? "the answer planted" : "another answer",
                             answer.report.describeWorst(), printCir(problem)));
    numOptimal += planted.status == Status::Optimal ? 1 : 0;
  }
  CHECK(numOptimal > 5 * numSeeds());
}

TEST_CASE("Clp is not believed when it calls a feasible problem infeasible") {
  const Problem problem = randomProblem(128650, Flavour::Scaled, GENERATE(true, false));
  const Solution solution = solveCertified(clp(), problem, {}).solution;
  CHECK(solution.status == Status::Optimal);
  CHECK(solution.objective.value_or(0) == Approx(4));
}

TEST_CASE("Interior optima come back") {
  forEachTrial(
      GENERATE(Flavour::Whole, Flavour::Scaled), false, [](const Trial &trial) -> std::string {
        const Reduction &reduction = trial.presolved.reduction;
        const Solution vertex =
            solveCertified(clp(), reduction.reduced, {.tolerance = 1e-9}).solution;
        if (reduction.verdict || vertex.status != Status::Optimal)
          return "";
        const Solution interior = interiorOptimum(reduction.reduced, vertex, trial.random);
        return faultOf(check(trial.problem, postsolve(trial.problem, reduction, interior)));
      });
}

TEST_CASE("An inexact optimum comes back with errors of the same order") {
  constexpr double noise = 1e-4;
  forEachTrial(Flavour::Whole, false, [](const Trial &trial) -> std::string {
    const Reduction &reduction = trial.presolved.reduction;
    const Solution vertex = solveCertified(clp(), reduction.reduced, {}).solution;
    if (reduction.verdict || vertex.status != Status::Optimal)
      return "";
    const Solution inexact = withNoise(reduction.reduced, vertex, noise, trial.random);
    const Solution restored = postsolve(trial.problem, reduction, inexact);
    // A gap is relative to the objective without its constant, and presolve moves terms into that.
    const double gapScale = (1 + std::abs(*inexact.objective - reduction.reduced.offset)) /
                            (1 + std::abs(*restored.objective - trial.problem.offset));
    const Residuals given = residualsOf(reduction.reduced, inexact);
    const Residuals found = residualsOf(trial.problem, restored);
    const double before = std::max({noise, given.largest, given.gap * std::max(gapScale, 1.0)});
    const double after = std::max(found.largest, found.gap);
    return after <= 30 * before ? "" : fmt::format("the error grew from {} to {}", before, after);
  });
}

TEST_CASE("Integer optima are kept") {
  const Solver solver = branchAndBoundSolver();
  forEachTrial(Flavour::Integer, false, [&](const Trial &trial) -> std::string {
    const Answer answer =
        solve(trial.problem, trial.presolved.reduction, trial.options, solver, false);
    const Solution expected =
        solve(trial.problem, presolve(trial.problem, {}).reduction, {}, solver, false).solution;
    if (answer.solution.status != expected.status ||
        std::abs(answer.solution.objective.value_or(0) - expected.objective.value_or(0)) > 1e-6)
      return fmt::format("{} {} in place of {} {}", toString(answer.solution.status),
                         answer.solution.objective.value_or(0), toString(expected.status),
                         expected.objective.value_or(0));
    return faultOf(answer.report);
  });
}
