#include "targets.hpp"

#include "conepass/dsl/compile.hpp"
#include "conepass/dsl/data/table.hpp"
#include "conepass/dsl/squares.hpp"
#include "conepass/ir/formats/cbf/cbf.hpp"
#include "conepass/ir/formats/cir/cir.hpp"
#include "conepass/ir/formats/common/encoding.hpp"
#include "conepass/ir/formats/lp/lp.hpp"
#include "conepass/ir/formats/mps/mps.hpp"
#include "conepass/ir/formats/sdpa/sdpa.hpp"
#include "conepass/ir/formats/solution/named_answer.hpp"
#include "conepass/ir/formats/solution/solution_file.hpp"
#include "conepass/ir/formats/solution/solution_layouts.hpp"
#include "conepass/ir/undo/log_file.hpp"
#include "conepass/runtime/builtin.hpp"
#include "conepass/runtime/builtin/levels.hpp"
#include "conepass/runtime/driver/driver.hpp"
#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/testing/random_problem.hpp"

namespace conepass::testing {
namespace {

using namespace detail;
using Seeds = std::vector<std::string>;

constexpr std::string_view conicModel = R"(
set A = {(1, "a"), (2, "b")}; set V = union((i, j) in A) {i} diff {7};
param n integer >= 1 = 2; param C[V, V] = [[2, 1], [1, 3]]; param w[(i, j) in A] = if i mod 2 == 0 then i^2 else -1;
check[i in V]: C[i, i] > 0 and i not in {0};
var X[V, V] psd; var x[1..n] >= -1, <= 4; var f[A] >= 0;
minimize o: trace(C * X) + sum_squares(x, x[1] - 1) + norm2(x - C[1, :]) + max(i in V) abs(x[i]) + sum((i, j) in A : i > 1) w[i, j] * f[i, j];
let r = C * x .* [1, 2]; let s[i in V] = if i != first(V) then huber(r[prev(i)], 2) - sqrt(x[i]);
subject to a: X[1, 1] == 0; subject to b: [[x[1], 1], [1, 2]] >> 0; subject to c[i in V]: 0 <= x' * C[:, i] <= 9;
)";

const Catalog &catalog() {
  static const Catalog builtin = Builtin::catalog();
  return builtin;
}

const OutlinedProblem &conicSample() {
  static const OutlinedProblem sample = dsl::compile({"m.cone", conicModel});
  return sample;
}

/// An Error from `step` is a fault of ours.
void mustWork(const std::function<void()> &step) {
  try {
    step();
  } catch (const Error &error) {
    throw std::logic_error(error.what());
  }
}

bool isSmall(const Problem &problem) {
  const auto isLarge = [](const ConeBlock &cone) { return cone.order > 30; };
  return Size::of(problem).total() < 2000 && std::ranges::none_of(problem.columnCones, isLarge) &&
         std::ranges::none_of(problem.rowCones, isLarge);
}

/// Whatever is read is valid, and survives the IR's text.
void accept(const Problem &problem) {
  mustWork([&] {
    verify(problem);
    if (isSmall(problem) && parseCir({"again.cir", printCir(problem)}) != problem)
      throw Error("the text of the IR does not parse back");
  });
}

std::string decoded(std::string_view input) { return decodeText(std::string(input), "input", {}); }

Seeds linearSeeds(std::string (*print)(const Problem &)) {
  Seeds seeds;
  for (int seed = 0; seed < 12; ++seed)
    seeds.push_back(print(randomProblem(seed, static_cast<Flavour>(seed % 3))));
  return seeds;
}

Seeds with(Seeds seeds, std::string more) {
  seeds.push_back(std::move(more));
  return seeds;
}

/// A point for the reduced problem need not be right to be taken back.
void postsolveAnything(const Problem &original, const Reduction &reduction) {
  const Problem &reduced = reduction.reduced;
  const auto part = [](Index count) {
    const std::vector<double> ones(count, 1);
    return SolutionPart{ones, ones, std::vector(count, BasisStatus::Lower), ones};
  };
  for (const Status status : {Status::Optimal, Status::Infeasible, Status::Unbounded})
    check(original, postsolve(original, reduction,
                              {status, 0, part(reduced.numColumns()), part(reduced.numRows())}));
}

void fuzzPresolve(std::string_view input) {
  const Problem problem = parseCir({"input.cir", input});
  if (!isSmall(problem))
    return;
  static const Pipeline pipeline = levelPipeline(2, catalog());
  mustWork([&] {
    const Reduction reduction = presolve(problem, {pipeline, input.size() % 2 == 0}).reduction;
    if (reduction.verdict)
      return;
    verify(reduction.reduced);
    postsolveAnything(
        problem, decodeLog(encodeLog(problem, reduction), "log", catalog().transforms).reduction);
  });
}

/// The input lacks the checksum, which would stop every mutation at the door.
void fuzzLog(std::string_view input) {
  const auto [original, reduction, outline, scaling, dualLog] =
      decodeLog(sealLog(std::string(input)), "log", catalog().transforms);
  if (!isSmall(original) || !isSmall(reduction.reduced))
    return;
  postsolveAnything(original, reduction);
  printJsonSolution(original, outline, reduction.verdict.value_or(Solution{}));
}

Seeds logSeeds() {
  Seeds seeds;
  for (int seed = 0; seed < 12; ++seed) {
    const OutlinedProblem model =
        seed == 0 ? conicSample() : OutlinedProblem{randomProblem(seed, Flavour::Whole)};
    const std::string log =
        encodeLog(model.problem, presolve(model.problem, {levelPipeline(2, catalog())}).reduction,
                  model.outline);
    seeds.push_back(log.substr(0, log.size() - sizeof(std::uint32_t)));
  }
  return seeds;
}

const std::array<Problem, 2> &solvedProblems() {
  static const std::array problems{
      randomProblem(1, Flavour::Whole),
      parseSdpa({"m", printSdpa(conicSample().problem, {})}, SdpaSide::Y)};
  return problems;
}

void fuzzSolution(std::string_view input) {
  const Problem &problem = solvedProblems()[input.starts_with('c') ? 1 : 0];
  input.remove_prefix(input.empty() ? 0 : 1);
  check(problem, parseSolution({"input", decoded(input)}, input.starts_with('{'), problem));
}

Seeds solutionSeeds() {
  const auto &[linear, conic] = solvedProblems();
  const auto answerTo = [](const Problem &problem) {
    return solve(problem, identityReduction(problem, true), {}, chooseSolver("", problem), false)
        .solution;
  };
  return {'l' + printJsonSolution(linear, {}, answerTo(linear)),
          'l' + printHighsSolution(linear, answerTo(linear)),
          'c' + printJsonSolution(conic, {}, answerTo(conic)),
          'c' + printCsdpSolution(conic, answerTo(conic))};
}

void fuzzData(std::string_view input) {
  const std::string text = decoded(input);
  const Source source{"input", text};
  dsl::TableRequest request{"p", 2, true, {"a", "b", "v"}};
  if (text.find('v') == std::string::npos)
    request = text.starts_with('{') ? dsl::TableRequest{"p", 2, true}
                                    : dsl::TableRequest{"p", 2, true, {"a"}, true};
  if (text.starts_with('{'))
    readJsonTable(source, dsl::parseJsonData(source), request);
  else
    readCsvTable(source, request);
}

void fuzzLanguage(std::string_view input) {
  // A model could name any file on this machine.
  const std::string text = decoded(input);
  if (text.find("from") != std::string::npos)
    return;
  OutlinedProblem model = dsl::compile({"input.cone", text});
  accept(model.problem);
  dsl::moveSquaresToObjective(model);
  const auto &[problem, outline, files] = model;
  accept(problem);
  if (isSmall(problem))
    printJsonSolution(problem, outline, {.columns = {.value = problem.cost}});
}

const std::array<FuzzTarget, 10> targets{{
    {"mps", [](std::string_view input) { accept(parseMps({"input", decoded(input)}, {})); },
     [] {
       return with(linearSeeds([](const Problem &p) { return printMps(p, {}); }),
                   "ROWS\n N o\n L r\nCOLUMNS\n x r 1\n y r 1\nQUADOBJ\n x x 2\n x y 1\n y y "
                   "1\nQCMATRIX r\n y y 1\nENDATA\n");
     }},
    {"lp", [](std::string_view input) { accept(parseLp({"input", decoded(input)}, {}, true)); },
     [] {
       return with(linearSeeds([](const Problem &p) { return printLp(p, {}); }),
                   "min [ x^2 + 2 x * y + y^2 ] / 2\nst\n -1 <= x[1] - y <= 3\n [ y^2 ] <= "
                   "4\nbounds\n 1 <= y <= 2\nsemi\n y\nbinary\n b\nend\n");
     }},
    {"sdpa",
     [](std::string_view input) {
       accept(
           parseSdpa({"input", decoded(input)}, input.size() % 2 == 0 ? SdpaSide::X : SdpaSide::Y));
     },
     [] {
       return Seeds{printSdpa(conicSample().problem, {}),
                    "\"c\n1 =m\n2\n{2, -1}\n+1\n0 1 1 2 1\n1 2 1 1 1\n"};
     }},
    {"cbf", [](std::string_view input) { accept(parseCbf({"input", decoded(input)})); },
     [] {
       return with(with(linearSeeds(printCbf), printCbf(conicSample().problem)),
                   "VER\n3\nPOWCONES\n1 2\n2\n1\n2\nOBJSENSE\nMIN\nVAR\n6 2\n@0:POW 3\nEXP* 3\n");
     }},
    {"cir", [](std::string_view input) { accept(parseCir({"input", decoded(input)})); },
     [] { return with(linearSeeds(printCir), printCir(conicSample().problem)); }},
    {"cone", fuzzLanguage,
     [] {
       return Seeds{std::string(conicModel),
                    "var A[1..2, 1..2]; minimize o: norm_nuclear(A) + lambda_max(A + A') + "
                    "quad_form(vec(A), identity(4));"};
     }},
    {"data", fuzzData,
     [] {
       return Seeds{"t\nA;b;v\n1;\"x\"\"\";0,5\n", "a,1,2\nx,3,\n",
                    R"({"p": {"1": [2, null], "x": {"y": 1e3}}})",
                    R"({"r": [{"a": 1, "b": "\"", "v": true}]})"};
     }},
    {"solution", fuzzSolution, solutionSeeds},
    {"log", fuzzLog, logSeeds},
    {"presolve", fuzzPresolve,
     [] { return with(linearSeeds(printCir), printCir(conicSample().problem)); }},
}};

} // namespace

std::span<const FuzzTarget> fuzzTargets() { return targets; }

} // namespace conepass::testing
