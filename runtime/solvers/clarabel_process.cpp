// The call of Clarabel in a child process.
#include "conepass/runtime/solvers/clarabel.hpp"
#include "conepass/runtime/solvers/python_process.hpp"

namespace conepass::detail {
namespace {

/// With the text of python/conepass/_clarabel.py, which says what crosses over.
constexpr PythonSolver clarabelInPython{
    "Clarabel",
    "clarabel",
#include <clarabel_script.inc>
};

} // namespace

bool ClarabelProcess::takesOption(const SolverOption &option) {
  return clarabelInPython.takesOption(option);
}

ConicOutcome ClarabelProcess::call(const ConicJob &job) {
  const bool verbose = std::ranges::any_of(job.options, [](const SolverOption &option) {
    return option.name == "verbose" && option.number() == 1;
  });
  const auto &[a, b, c, p, numZero, numNonnegative, secondOrder, semidefinite, numExponential,
               exponents] = job.data;
  ChildEnding ending =
      clarabelInPython.run(job.options,
                           Parcel::of(a.value, a.index, a.start, p.value, p.index, p.start, b, c,
                                      std::vector{numZero, numNonnegative, numExponential},
                                      secondOrder, semidefinite, exponents),
                           verbose, job.shouldStop);
  if (ConicOutcome outcome;
      ending.answer &&
      ending.answer->unpack(outcome.status, outcome.iterations, outcome.point.x, outcome.point.y))
    return outcome;
  return {.unanswered = clarabelInPython.withoutAnswer(ending)};
}

} // namespace conepass::detail
