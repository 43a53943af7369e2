#include "conepass/runtime/workbench/fault_finder.hpp"

#include "conepass/runtime/presolve/presolve.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

/// A longer step means that the pass went on after it was told to stop.
constexpr std::size_t longestReduction = 3;

class ProbeInstrument final : public TransformLimit {
public:
  ProbeInstrument(std::size_t limit, bool cutsShort)
      : TransformLimit(limit), cutsShort(cutsShort) {}

  void beforePass(const PassInfo &info, const RewriteDriver & /*problem*/) override {
    pass = info.name;
  }
  void afterPass(const PassInfo & /*pass*/, const RewriteDriver &problem) override {
    if (problem.isOver())
      problem.verifyCaches();
  }
  void beforeTransform(std::string_view name, const Description &description,
                       const RewriteDriver &problem) override {
    if (cutsShort && problem.numTransforms() == limit)
      throw CutShort();
    numApplied = problem.numTransforms() + 1;
    if (numApplied < limit || steps.size() > longestReduction)
      return;
    steps.push_back({numApplied, name, description().facts.front().print(problem.allNames())});
  }

  std::size_t numApplied = 0;
  std::string_view pass;
  std::vector<Culprit::Step> steps;

private:
  bool cutsShort;
};

bool isVerdict(Status status) { return status != Status::Limit && status != Status::Failed; }

std::string summarise(const Solution &solution) {
  return solution.objective ? fmt::format("{:.10g}", *solution.objective)
                            : std::string(toString(solution.status));
}

} // namespace

std::string Culprit::describe() const {
  std::string text = fmt::format("the pass '{}' spoils the answer: {}", pass, fault);
  for (const auto &[number, transform, sentence] : steps)
    text += fmt::format("\n  transform {} ({}): {}", number, transform, sentence);
  return text + fmt::format("\nwith --stop-after {} the answer is still right", numSound);
}

Answer FaultFinder::solveThrough(const Reduction &reduction) const {
  const Solver &solver = reduction.verdict
                             ? chooseSolver(solverName, {}, addedSolvers)
                             : chooseSolver(solverName, reduction.reduced, addedSolvers);
  return solve(problem, reduction, {.basis = options.basis, .shouldStop = options.shouldStop},
               solver, false);
}

std::optional<std::string> FaultFinder::faultOf(const Reduction &reduction) const {
  try {
    verify(reduction.reduced);
  } catch (const Error &error) {
    return error.what();
  }
  const Answer answer = solveThrough(reduction);
  const Solution &solution = answer.solution;
  if (!isVerdict(answer.claimed))
    return std::nullopt;
  if (!answer.report.passes())
    return answer.report.describeWorst();
  if (reduction.keepsBasis && solution.status == Status::Optimal && !problem.hasIntegers() &&
      std::ssize(solution.columns.basis) != problem.numColumns())
    return "there is no basis";
  if (!problem.hasIntegers())
    return std::nullopt;

  if (!reference)
    reference = solveThrough(identityReduction(problem, false)).solution;
  const double expected = reference->objective.value_or(0);
  if (isVerdict(reference->status) &&
      (solution.status != reference->status || std::abs(solution.objective.value_or(0) - expected) >
                                                   linearCheckTolerance * (1 + std::abs(expected))))
    return fmt::format("it is {}, but without presolve {}", summarise(solution),
                       summarise(*reference));
  return std::nullopt;
}

FaultFinder::Probe FaultFinder::probe(std::size_t limit, bool cutsShort) const {
  ProbeInstrument instrument(limit, cutsShort);
  PresolveOptions watched = options;
  watched.instruments = {&instrument};
  std::optional<std::string> fault;
  try {
    fault = faultOf(presolve(problem, watched).reduction);
  } catch (const std::logic_error &error) {
    fault = error.what();
  }
  return {std::move(fault), instrument.numApplied, instrument.pass, std::move(instrument.steps)};
}

FaultFinder::Probe FaultFinder::narrow(std::size_t &sound, std::size_t spoilt, Probe failed,
                                       bool cutsShort) const {
  while (spoilt - sound > 1) {
    const std::size_t middle = sound + (spoilt - sound) / 2;
    if (Probe found = probe(middle, cutsShort); found.fault) {
      spoilt = middle;
      failed = std::move(found);
    } else {
      sound = middle;
    }
  }
  return failed;
}

std::optional<Culprit> FaultFinder::bisect(std::size_t sound, std::size_t spoilt) const {
  Probe failed = probe(spoilt, false);
  if (!failed.fault)
    return std::nullopt;
  // One more than all, for a pass that fails after its last transform.
  failed = narrow(sound, std::min(spoilt, failed.numApplied + 1), failed, false);
  if (failed.numApplied > sound + longestReduction) {
    const Probe whole = probe(failed.numApplied, true);
    failed = whole.fault ? narrow(sound, failed.numApplied, whole, true) : failed;
  }
  return Culprit{*failed.fault, failed.lastPass, std::move(failed.steps), sound};
}

void EachPassVerifier::afterPass(const PassInfo &pass, const RewriteDriver &problem) {
  if (problem.numTransforms() == numVerified && !problem.isOver())
    return;
  problem.verifyCaches();
  if (const std::optional<std::string> fault = finder.faultOf(problem.checkpoint())) {
    if (const std::optional<std::string> own = finder.findFaultWithoutPasses())
      throw VerificationError("the answer is wrong without any pass too: " + *own);
    const std::optional<Culprit> culprit = finder.bisect(numVerified, problem.numTransforms());
    throw VerificationError(
        culprit.value_or(Culprit{*fault, pass.name, {}, numVerified}).describe());
  }
  numVerified = problem.numTransforms();
}

void EachPassVerifier::blame(const std::string &what) const {
  const std::optional<Culprit> culprit = finder.bisect(numVerified);
  throw VerificationError(culprit ? culprit->describe() : what);
}

} // namespace conepass::detail
