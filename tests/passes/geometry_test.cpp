// Folding and cone-face, against plain definitions of what they should find.
#include "conepass/ir/problem_builder.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/testing/random_problem.hpp"

#include "support/catch.hpp"
#include "support/fixtures.hpp"

#include <fmt/core.h>
#include <map>

using namespace conepass;
using namespace conepass::detail;

namespace {

Presolved presolveWith(const Problem &problem, std::string_view passes) {
  return presolve(problem, {parsePipeline(passes, Builtin::catalog())});
}

/// Makes `copies` of each row and column, and joins them by a cyclic shift for each entry.
Problem lift(const Problem &base, int copies, Random &random) {
  ProblemBuilder builder;
  builder.problem().sense = base.sense;
  for (Index j = 0; j < base.numColumns(); ++j)
    for (int c = 0; c < copies; ++c)
      builder.addColumn(fmt::format("x{}_{}", j, c), base.columnLower[j], base.columnUpper[j],
                        base.cost[j]);
  const SparseMatrix rows = transpose(base.matrix, base.numRows());
  std::vector<int> shifts(rows.index.size());
  std::ranges::generate(shifts, [&] { return random.between(0, copies - 1); });
  for (Index i = 0; i < base.numRows(); ++i)
    for (int c = 0; c < copies; ++c) {
      for (Index k = rows.start[i]; k < rows.start[i + 1]; ++k)
        builder.addTerm(rows.index[k] * copies + (c + shifts[k]) % copies, rows.value[k]);
      builder.addRow(fmt::format("r{}_{}", i, c), base.rowLower[i], base.rowUpper[i]);
    }
  return std::move(builder).finish();
}

/// Colour refinement as it is defined, for whole numbers.
std::size_t countClasses(const Problem &problem) {
  const Index n = problem.numColumns();
  using Signature = std::map<Index, double>;
  std::vector<Signature> signatures;
  signatures.reserve(n + problem.numRows());
  for (Index j = 0; j < n; ++j)
    signatures.push_back(
        {{-1, problem.columnLower[j]}, {-2, problem.columnUpper[j]}, {-3, problem.cost[j]}});
  for (Index i = 0; i < problem.numRows(); ++i)
    signatures.push_back({{-1, problem.rowLower[i]}, {-2, problem.rowUpper[i]}});
  for (std::size_t count = 0;;) {
    std::map<Signature, Index> numbers;
    std::vector<Index> colours;
    for (Signature &signature : signatures) {
      std::erase_if(signature, [](const auto &sum) { return sum.first >= 0 && sum.second == 0; });
      colours.push_back(numbers.try_emplace(signature, numbers.size()).first->second);
      signature = {{-1, colours.back()}};
    }
    if (std::exchange(count, numbers.size()) == numbers.size())
      return count;
    for (Index j = 0; j < n; ++j)
      for (Index k = problem.matrix.start[j]; k < problem.matrix.start[j + 1]; ++k) {
        const Index row = n + problem.matrix.index[k];
        signatures[j][colours[row]] += problem.matrix.value[k];
        signatures[row][colours[j]] += problem.matrix.value[k];
      }
  }
}

std::optional<bool> remarkOf(const std::string &statements, std::string_view name) {
  const Presolved presolved = presolveWith(fromCir(statements), "cone-face<fix=false>");
  CHECK(presolved.reduction.log.records().empty());
  for (const Remark &remark : presolved.statistics.passes[0].remarks)
    if (remark.name == name)
      return std::get<bool>(remark.value);
  return std::nullopt;
}

} // namespace

TEST_CASE("Folding finds the coarsest partition, and every kind of answer unfolds") {
  const bool basis = GENERATE(false, true);
  const PresolveOptions options{parsePipeline("fold", Builtin::catalog()), basis};
  for (int seed = 0; seed < numSeeds(); ++seed) {
    Random random(seed);
    const Problem problem = lift(randomProblem(seed, Flavour::Whole), random.between(2, 4), random);
    INFO(printCir(problem));
    const Reduction reduction = presolve(problem, options).reduction;
    CHECK(std::cmp_equal(reduction.reduced.numRows() + reduction.reduced.numColumns(),
                         countClasses(problem)));
    for (const Solver &solver : solvers()) {
      if (solver.name == "csdp" || !solver.givesDuals)
        continue;
      const Answer answer = solve(problem, reduction, options, solver, false);
      INFO(solver.name << ": " << answer.report.describeWorst());
      CHECK(answer.report.passes());
      CHECK(answer.solution.rows.basis.empty() ==
            !(basis && answer.solution.status == Status::Optimal));
    }
  }
}

TEST_CASE("A long path folds in half, one split at a time") {
  constexpr Index length = 2000;
  ProblemBuilder builder;
  for (Index j = 0; j < length; ++j)
    builder.addColumn(fmt::format("x{}", j), 0, 1, 1);
  for (Index j = 1; j < length; ++j) {
    builder.addTerm(j - 1, 1);
    builder.addTerm(j, 1);
    builder.addRow(fmt::format("r{}", j), 1, infinity);
  }
  const Problem path = std::move(builder).finish();
  CHECK(presolveWith(path, "fold<effort=20>").reduction.reduced.numColumns() == length / 2);
}

TEST_CASE("Sums do not depend on their order") {
  const Problem problem = fromCir("var a in [0, 1]\nvar b in [0, 1]\nvar c in [0, 1]\n"
                                  "row p: 0.1 a + 0.2 b + 0.3 c <= 1\n"
                                  "row q: 0.2 a + 0.3 b + 0.1 c <= 1\n"
                                  "row r: 0.3 a + 0.1 b + 0.2 c <= 1\n");
  CHECK(presolveWith(problem, "fold").reduction.reduced.numRows() == 1);
}

TEST_CASE("The rewriter declines a partition that is not equitable") {
  const Problem problem = fromCir("var a in [0, 1]\nvar b in [0, 1]\nrow p: a + 2 b <= 1\n");
  RewriteDriver driver(problem, false);
  CHECK_FALSE(driver.fold({{Row{0}}, {Col{0}, Col{0}}}));
  CHECK_THROWS_AS(driver.fold({{Row{0}}, {Col{1}, Col{0}}}), std::logic_error);
}

TEST_CASE("Both methods of cone-face find the same face, and leave none") {
  int numReduced = 0;
  for (int seed = 0; seed < numSeeds(); ++seed) {
    const Problem problem = randomProblem(seed, Flavour::Whole);
    INFO(printCir(problem));
    const Reduction support = presolveWith(problem, "cone-face").reduction;
    const Reduction columns = presolveWith(problem, "cone-face<method=columns>").reduction;
    REQUIRE(support.verdict.has_value() == columns.verdict.has_value());
    if (support.verdict)
      continue;
    numReduced += support.log.records().empty() ? 0 : 1;
    CHECK(printCir(support.reduced) == printCir(columns.reduced));
    CHECK(presolveWith(support.reduced, "cone-face").reduction.reduced == support.reduced);
  }
  CHECK(numReduced > 0);
}

TEST_CASE("cone-face reports its two tests") {
  const std::string columns = "var a in [0, inf]\nvar b in [0, inf]\nvar zero in [0, inf]\n";
  CHECK(remarkOf(columns + "row p: a + b == 1\n", "pointed") == true);
  CHECK(remarkOf(columns + "row p: a - b == 1\n", "pointed") == false);
  CHECK(remarkOf(columns + "row p: a - b == 1\n", "b_on_boundary") == false);
  CHECK(remarkOf(columns + "row p: a + b == 1\nrow q: a == 1\n", "b_on_boundary") == true);
  CHECK(remarkOf(columns + "row p: a + b == -1\n", "b_in_cone") == false);
}
