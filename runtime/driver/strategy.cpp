#include "conepass/runtime/driver/strategy.hpp"

#include "conepass/runtime/driver/batches.hpp"
#include "conepass/runtime/solvers/child_process.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/solvers/cost.hpp"

#include <fmt/core.h>
#include <unistd.h>

namespace conepass::detail {
namespace {

/// A solve that costs less than this is not worth a second look at its form, or a thread.
constexpr double briefCost = 2e7;

/// The estimate of the simplex method is good only to a factor of three. So an LP leaves that
/// method, which is the plain solver's, only for such a gain. Its errors on the dual are much the
/// same.
constexpr double clearGain = 3;
constexpr double clearGainOfDual = 1.5;

double handicapOf(const Opening &opening, const Problem &problem) {
  return isLp(problem) && !opening.solver->isSimplex() ? clearGain
         : opening.form == Form::Dual                  ? clearGainOfDual
                                                       : 1;
}

/// Half of the free memory must hold a second copy of the problem in a solver, with its factor.
bool hasRoomFor(const Solver &rival, const Structure &structure) {
  constexpr double bytesPerEntry = 400;
  constexpr double bytesPerFactorEntry = 16;
  const Measures &measures = structure.measures();
  const double factor = rival.endsAtVertex() ? 0 : measures.factorNonzeros;
  return 2 * (bytesPerEntry * measures.entries + bytesPerFactorEntry * factor) <
         static_cast<double>(sysconf(_SC_AVPHYS_PAGES)) * static_cast<double>(getpagesize());
}

std::string describe(const Opening &opening) {
  return fmt::format("{}{}", opening.solver->name,
                     opening.form == Form::Dual ? " on the dual" : "");
}

class Chooser {
public:
  Chooser(const Problem &problem, const PresolveOptions &presolving, const DriverOptions &options)
      : problem(problem), presolving(presolving), options(options),
        isFree(options.solvers.empty()) {}

  Strategy run() && {
    const auto structure = structureOfProblem();
    if (options.freedom.splits && options.freedom.dualizes != true && split(*structure))
      return std::move(strategy);
    if (isFree && isLp(problem)) {
      const double simplex = simplexCost(*structure);
      strategy.races =
          options.freedom.races && options.freedom.threads > 1 && simplex > briefCost / 10;
      // In a race, the rival's thread has the time for that.
      if (!strategy.races && !options.freedom.solvesAgain && !presolving.basis &&
          clearGain * leastInteriorCost(*structure) < simplex)
        structure->analyse();
    }
    strategy.solvers = solversFor(*structure);
    addOpenings(strategy.solvers, *structure, Form::AsIs);
    if (openings.empty())
      return std::move(strategy);
    if (options.freedom.dualizes == true)
      openings.clear();
    if (options.freedom.dualizes.value_or(mayGainByDual()))
      addDualOpenings();
    if (openings.empty())
      throw Error(fmt::format("{} cannot solve the dual", strategy.solvers.front()->name));
    std::ranges::stable_sort(openings, {}, [&](const Opening &opening) {
      return std::pair(!suits(*opening.solver), opening.cost * handicapOf(opening, problem));
    });
    strategy.first = openings.front();
    limitFirstOrder();
    explain(*structure);
    return std::move(strategy);
  }

private:
  [[nodiscard]] std::shared_ptr<const Structure> structureOfProblem() const {
    if (options.warm == nullptr)
      return std::make_shared<Structure>(problem);
    if (!options.warm->structure)
      options.warm->structure = std::make_shared<Structure>(problem);
    return options.warm->structure;
  }

  /// A basis needs a vertex, and only the simplex method gains much from the last solve's.
  [[nodiscard]] bool suits(const Solver &solver) const {
    if (!isFree || !isLp(problem))
      return true;
    return options.freedom.solvesAgain ? solver.isSimplex()
                                       : solver.endsAtVertex() || !presolving.basis;
  }

  [[nodiscard]] std::vector<const Solver *> solversFor(const Structure &structure) const {
    if (!isFree)
      return options.solvers;
    std::vector<const Solver *> solvers = chooseSolvers("", structure, options.addedSolvers);
    std::ranges::stable_partition(solvers, [&](const Solver *solver) { return suits(*solver); });
    return solvers;
  }

  /// Among given back ends there is no choice, but that of the form for the simplex method.
  void addOpenings(std::span<const Solver *const> solvers, const Structure &structure, Form form) {
    for (const Solver *solver : solvers)
      if (solver->takes(structure.problem)) {
        openings.push_back(
            {solver, form, isFree || solver->isSimplex() ? solver->cost(structure) : 0});
        if (!isFree)
          return;
      }
  }

  /// The dual has the same KKT system, so only a method that works with a basis can gain.
  [[nodiscard]] bool mayGainByDual() const {
    return isLp(problem) && openings.front().cost > briefCost &&
           2 * estimateDualRows(problem) < problem.numRows();
  }

  void addDualOpenings() {
    strategy.dual = std::make_shared<PresolvedDual>(problem, presolving);
    const Structure structure(strategy.dual->reduction.reduced);
    std::vector<const Solver *> solvers = strategy.solvers;
    if (options.freedom.dualizes != true)
      std::erase_if(solvers, [](const Solver *solver) { return !solver->endsAtVertex(); });
    else if (isFree)
      solvers = solversFor(structure);
    addOpenings(solvers, structure, Form::Dual);
  }

  bool split(const Structure &structure) {
    if (!problem.hasIntegers() && isLp(problem) && simplexCost(structure) < briefCost)
      return false;
    strategy.batches = batchParts(problem);
    if (strategy.batches.empty())
      return false;
    strategy.solvers = solversFor(structure);
    strategy.first = {strategy.solvers.front(), Form::Parts};
    std::size_t count = 0;
    for (const std::vector<Part> &batch : strategy.batches)
      count += batch.size();
    strategy.choice.reason = fmt::format("the problem has {} independent parts, in {} batches",
                                         count, strategy.batches.size());
    strategy.choice.form = Form::Parts;
    return true;
  }

  /// It gets the time that the next method is expected to take.
  void limitFirstOrder() {
    const auto next = std::ranges::find_if(openings, [](const Opening &opening) {
      return opening.solver->method != Method::FirstOrder;
    });
    if (next != openings.begin() && next != openings.end())
      strategy.trialSeconds = next->cost * nanosecond;
  }

  void explain(const Structure &structure) {
    Choice &choice = strategy.choice;
    choice.form = strategy.first.form;
    choice.solver = strategy.first.solver->name;
    if (!isFree && !strategy.dual) {
      choice.reason = fmt::format("{} was asked for, by its name or its options", choice.solver);
      return;
    }
    for (const Opening &opening : openings)
      if (structure.isAnalysed() || !isLp(problem) || opening.solver->endsAtVertex() ||
          &opening == &openings.front())
        choice.estimates.push_back({opening.solver->name, opening.form, opening.cost * nanosecond});
    choice.reason = fmt::format(
        "{} is expected to be fastest, with {} rows, {} columns and {} nonzeros",
        describe(strategy.first), problem.numRows(), problem.numColumns(), problem.numNonzeros());
    if (structure.isAnalysed())
      choice.reason +=
          fmt::format(", and {:.3g} in the factor", structure.measures().blockFactorNonzeros);
    if (strategy.dual)
      choice.reason += fmt::format("; the dual{} presolves to {} rows",
                                   options.freedom.dualizes == true ? " was asked for, and" : "",
                                   strategy.dual->reduction.reduced.numRows());
    if (strategy.races)
      choice.reason += "; if it takes long, another method races it";
  }

  const Problem &problem;
  const PresolveOptions &presolving;
  const DriverOptions &options;
  const bool isFree;
  std::vector<Opening> openings;
  Strategy strategy;
};

} // namespace

std::string_view toString(Form form) {
  constexpr std::array<std::string_view, 3> names{"as it is", "dual", "parts"};
  return names.at(static_cast<std::size_t>(form));
}

const Solver *chooseRival(const Problem &lp, const Strategy &strategy,
                          const PresolveOptions &limits) {
  std::vector<const Solver *> rivals = strategy.solvers;
  std::erase_if(rivals, [&](const Solver *solver) {
    return solver->isSimplex() == strategy.first.solver->isSimplex() ||
           solver->method == Method::FirstOrder || (limits.basis && !solver->endsAtVertex());
  });
  Structure structure(lp);
  if (!std::ranges::all_of(rivals, &Solver::endsAtVertex)) {
    // The ordering cannot be asked to stop.
    const auto analyse = [&] {
      structure.analyse();
      return Parcel::of(structure.measures());
    };
    ChildEnding ending = computeInChild(analyse, limits.shouldStop);
    Measures measures;
    if (!ending.answer || !ending.answer->unpack(measures))
      return nullptr;
    structure.adopt(measures);
  }
  std::erase_if(rivals, [&](const Solver *solver) { return !hasRoomFor(*solver, structure); });
  return rivals.empty() ? nullptr : std::ranges::min(rivals, {}, [&](const Solver *solver) {
    return solver->cost(structure);
  });
}

Strategy chooseStrategy(const Problem &reduced, const PresolveOptions &presolving,
                        const DriverOptions &options) {
  return Chooser(reduced, presolving, options).run();
}

} // namespace conepass::detail
