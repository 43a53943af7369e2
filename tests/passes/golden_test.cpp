// IR in, IR out. A file under golden/ holds cases of this form:
//
//   # passes: PIPELINE         then any comment, and the statements of a problem
//   # result:                  then the statements that are left, or a verdict's status
//
// Each case is also solved, to see that its answer comes back, with a basis if it says "--basis",
// and with duals unless a comment says "# no dual".
#include "conepass/ir/formats/common/file.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/testing/reference_solvers.hpp"

#include "small_qp_solver.hpp"
#include "support/catch.hpp"
#include "support/fixtures.hpp"

using namespace conepass;
using namespace conepass::detail;

namespace {

const std::filesystem::path folder = CONEPASS_SOURCE_DIR "/tests/passes/golden";
constexpr std::string_view caseMark = "# passes: ";
constexpr std::string_view resultMark = "# result:\n";
constexpr std::string_view basisMark = " --basis";

struct GoldenCase {
  std::string text;
  Problem problem;
  PresolveOptions options;
  std::string expected;
};

GoldenCase parseCase(std::string_view text) {
  std::string_view passes = text.substr(0, text.find('\n'));
  const std::size_t split = text.find(resultMark);
  REQUIRE(split != std::string_view::npos);
  Problem problem = fromCir(std::string(text.substr(passes.size(), split - passes.size())));
  std::string expected(text.substr(split + resultMark.size()));
  expected.erase(expected.find_last_not_of('\n') + 1);

  const bool basis = passes.ends_with(basisMark);
  passes.remove_suffix(basis ? basisMark.size() : 0);
  return {std::string(text),
          std::move(problem),
          {parsePipeline(passes, Builtin::catalog()), basis},
          std::move(expected)};
}

std::vector<GoldenCase> readCases(const std::filesystem::path &file) {
  const std::string text = readFile(file);
  std::vector<GoldenCase> cases;
  for (std::size_t at = text.find(caseMark); at != std::string::npos;) {
    const std::size_t begin = at + caseMark.size();
    at = text.find(caseMark, begin);
    cases.push_back(parseCase(std::string_view(text).substr(begin, at - begin)));
  }
  REQUIRE_FALSE(cases.empty());
  return cases;
}

/// The reduced problem, or the status of the verdict.
std::string resultOf(const Reduction &reduction) {
  return reduction.verdict ? std::string(toString(reduction.verdict->status))
                           : printCir(reduction.reduced);
}

const Solver &solverFor(const Problem &problem, const Problem &reduced) {
  static const Solver integers = branchAndBoundSolver();
  if (problem.hasIntegers())
    return integers;
  if (reduced.hasCones())
    return chooseSolver("csdp", {});
  return reduced.isQuadratic() ? smallQpSolver() : chooseSolver("clp", {});
}

void runCase(const GoldenCase &golden) {
  const auto &[text, problem, options, expected] = golden;
  const Reduction reduction = presolve(problem, options).reduction;
  INFO(text);
  if (reduction.verdict)
    CHECK(toString(reduction.verdict->status) == expected);
  else
    CHECK(printCir(reduction.reduced) ==
          printCir(expected == "unchanged" ? problem : fromCir(expected)));

  const Answer answer =
      solve(problem, reduction, options, solverFor(problem, reduction.reduced), false);
  INFO(answer.report.describeWorst());
  CHECK(answer.report.passes());
  if (answer.solution.status == Status::Optimal && !problem.hasIntegers())
    CHECK(hasDuals(problem, answer.solution) == (text.find("# no dual") == std::string_view::npos));
}

} // namespace

TEST_CASE("Passes give the expected IR") {
  for (const auto &file : std::filesystem::directory_iterator(folder)) {
    INFO(file.path().filename().string());
    for (const GoldenCase &golden : readCases(file.path()))
      runCase(golden);
  }
}

TEST_CASE("Every pass has a golden test that fails without it") {
  for (const PassKind &kind : Builtin::catalog().passes) {
    const auto needsPass = [&](const GoldenCase &golden) {
      PresolveOptions without = golden.options;
      removePass(without.pipeline, kind.info.name);
      return resultOf(presolve(golden.problem, without).reduction) !=
             resultOf(presolve(golden.problem, golden.options).reduction);
    };
    INFO(kind.info.name);
    CHECK(std::ranges::any_of(readCases(folder / (std::string(kind.info.name) + ".test")),
                              needsPass));
  }
}
