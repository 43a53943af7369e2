#include "conepass/runtime/solvers/scip.hpp"

#include "conepass/runtime/solvers/conic_form.hpp"
#include "conepass/runtime/solvers/cost.hpp"
#include "conepass/runtime/solvers/options.hpp"
#include "conepass/runtime/solvers/python_process.hpp"

namespace conepass::detail {
namespace {

/// With the text of python/conepass/_scip.py, which says what crosses over.
constexpr PythonSolver scipInPython{"SCIP", "pyscipopt",
#include <scip_script.inc>
                                    , /*answersInterrupt=*/true};

constexpr double leastNonlinearGap = 1e-6;

Status statusOfScip(std::string_view word) {
  if (word == "optimal" || word == "gaplimit")
    return Status::Optimal;
  if (word == "infeasible")
    return Status::Infeasible;
  if (word == "unbounded" || word == "inforunbd")
    return Status::InfeasibleOrUnbounded;
  return word.ends_with("limit") || word == "userinterrupt" ? Status::Limit : Status::Failed;
}

OptionList scipOptions(const Problem &problem, const SolveRequest &request) {
  // Its cuts approach a cone only so far.
  const bool isLinear = !problem.hasCones() && !problem.isQuadratic();
  OptionList options(request);
  options.suggest("display/verblevel", request.verbose ? 4 : 0);
  options.setTolerance("numerics/feastol",
                       std::max(integerTolerance(request), isLinear ? 1e-9 : 1e-8));
  options.suggest("limits/gap", std::max(request.gap, isLinear ? 0 : leastNonlinearGap));
  options.suggest("limits/absgap", absoluteGap(request));
  options.spend("limits/nodes", request.spent.nodes);
  if (request.isRootOnly)
    options.set("limits/nodes", 1);
  options.setTimeLimit("limits/time");
  if (!request.presolves)
    options.set("presolving/maxrounds", 0);
  return options;
}

} // namespace

double Scip::cost(const Structure &structure) {
  return structure.problem.hasIntegers() ? 1e9 + 10 * simplexCost(structure) : infinity;
}

bool Scip::takesOption(const SolverOption &option) { return scipInPython.takesOption(option); }

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): the concept asks for a member
SolveResult Scip::solve(const Problem &problem, const SolveRequest &request) {
  const OptionList options = scipOptions(problem, request);
  if (options.isSpent())
    return {{Status::Limit}};
  const double sense = sign(problem.sense);
  // The least gap of a nonlinear model is for its cuts, and a constant must not widen it.
  const double offset = request.gap > leastNonlinearGap ? problem.offset : 0;
  Status status = Status::Failed;
  const auto solveConic = [&](const ConicData &data, ConicPoint &point) -> SolveResult {
    const SparseMatrix rows = transpose(data.a, static_cast<Index>(data.b.size()));
    ChildEnding ending = scipInPython.run(
        options.list(),
        Parcel::of(rows.value, rows.index, rows.start, data.p.value, data.p.index, data.p.start,
                   data.b, data.c, std::vector{sense * offset},
                   std::vector{data.numZero, data.numNonnegative}, data.secondOrderSizes,
                   problem.integer, point.x),
        request.verbose || options.users("display/verblevel") != nullptr, request.shouldStop);
    std::string word;
    double bound = 0;
    SolveResult result;
    if (!ending.answer ||
        !ending.answer->unpack(word, result.effort.iterations, result.effort.nodes, bound, point.x))
      return scipInPython.withoutAnswer(ending);
    point.y.resize(data.b.size());
    result.solution.status = status = statusOfScip(word);
    if (std::abs(bound) < info.range.bound)
      result.bound = sense * bound + problem.offset - offset;
    return result;
  };
  SolveResult result = solveInConicForm(problem, request, TriangleOrder::ByRows, solveConic);
  // It has neither duals nor rays.
  if (status == Status::Infeasible || status == Status::InfeasibleOrUnbounded)
    result.solution = {status};
  result.solution.columns.dual = result.solution.rows.dual = {};
  return result;
}

} // namespace conepass::detail
