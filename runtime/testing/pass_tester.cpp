#include "conepass/runtime/testing/pass_tester.hpp"

#include "conepass/ir/formats/cir/cir.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/testing/reference_solvers.hpp"
#include "conepass/runtime/workbench/fault_finder.hpp"
#include "conepass/runtime/workbench/shrinker.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

class CacheWatcher final : public Instrumentation {
public:
  void afterPass(const PassInfo & /*pass*/, const RewriteDriver &problem) override {
    problem.verifyCaches();
  }
};

class PassTester {
public:
  explicit PassTester(const Pipeline &pipeline) : pipeline(pipeline) {}

  /// A report on the first fault, or nothing.
  std::string test(const Problem &problem, bool basis, std::uint64_t seed) {
    const PresolveOptions options{.pipeline = pipeline, .basis = basis};
    if (!faultOf(problem, options, seed))
      return "";
    const Problem small = shrink(problem, {}, [&](const Problem &candidate) {
      return faultOf(candidate, options, seed) &&
             !finder(candidate, options).findFaultWithoutPasses();
    });
    const std::optional<Culprit> culprit = finder(small, options).bisect();
    return fmt::format("seed {}{}: {}\n{}", seed, basis ? ", with --basis" : "",
                       culprit ? culprit->describe() : *faultOf(small, options, seed),
                       printCir(small));
  }

  bool hasChangedAny = false;

private:
  /// Our own branch and bound, since a build need not have HiGHS.
  [[nodiscard]] FaultFinder finder(const Problem &problem, const PresolveOptions &options) const {
    return {
        problem, options, problem.hasIntegers() ? integerSolver.name : "clp", {&integerSolver, 1}};
  }

  std::optional<std::string> faultOf(const Problem &problem, PresolveOptions options,
                                     std::uint64_t seed) {
    CacheWatcher watcher;
    options.instruments = {&watcher};
    try {
      const auto [reduction, statistics] = presolve(problem, options);
      hasChangedAny = hasChangedAny || !reduction.log.records().empty() || reduction.verdict;
      if (statistics.ending == Ending::DoubtfulVerdict)
        return "the pass gave a ray that proves nothing";
      if (std::optional<std::string> fault = finder(problem, options).faultOf(reduction))
        return fault;
      if (reduction.verdict || options.basis || problem.hasIntegers() || problem.hasCones())
        return std::nullopt;
      return interiorFault(problem, reduction, seed);
    } catch (const std::logic_error &error) {
      return error.what();
    }
  }

  static std::optional<std::string> interiorFault(const Problem &problem,
                                                  const Reduction &reduction, std::uint64_t seed) {
    const Solution vertex =
        solveCertified(chooseSolver("clp", {}), reduction.reduced, {.tolerance = 1e-9}).solution;
    if (vertex.status != Status::Optimal)
      return std::nullopt;
    Random random(seed);
    const CheckReport report = check(
        problem, postsolve(problem, reduction, interiorOptimum(reduction.reduced, vertex, random)));
    return report.passes() ? std::nullopt
                           : std::optional("from an interior optimum: " + report.describeWorst());
  }

  const Pipeline &pipeline;
  const Solver integerSolver = branchAndBoundSolver();
};

} // namespace

std::string testPass(const PassInfo &pass, const Catalog &catalog, const PassTestOptions &options) {
  const Pipeline pipeline = parsePipeline(
      options.pipeline.empty() ? fmt::format("fixpoint({})", pass.name) : options.pipeline,
      catalog);
  PassTester tester(pipeline);
  for (int seed = 0; seed < options.numSeeds; ++seed) {
    std::vector<Problem> problems;
    if (options.makeProblem)
      verify(problems.emplace_back(options.makeProblem(seed)));
    else
      for (const Flavour flavour : {Flavour::Whole, Flavour::Scaled, Flavour::Integer})
        if (flavour != Flavour::Integer || pass.isValidFor({Feature::Integers}))
          problems.push_back(randomProblem(seed, flavour));
    for (const Problem &problem : problems)
      for (const bool basis : {false, true})
        if (std::string report = tester.test(problem, basis, seed); !report.empty())
          return report;
  }
  return tester.hasChangedAny
             ? ""
             : fmt::format(
                   "the pass '{}' changed none of the problems; give it some with 'makeProblem'",
                   pass.name);
}

} // namespace conepass::detail
