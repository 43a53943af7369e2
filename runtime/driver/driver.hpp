// The one way from a presolved problem to a checked answer, behind every interface.
#pragma once

#include "conepass/runtime/driver/checked_postsolve.hpp"
#include "conepass/runtime/pipeline/pass_manager.hpp"
#include "conepass/runtime/reformulation/chain.hpp"

namespace conepass::detail {

/// What is wrong with the answer of an attempt. The first few pass the check.
enum class Symptom : std::uint8_t {
  None,
  RoughVertex, ///< a vertex misses a side or a cost by more than rounding
  Coarse,      ///< a violation is small beside the data, but not in the user's units
  NearZero,    ///< the objective passes only as a zero, in a model where tiny values are to be had
  IllConditioned, ///< the duals are far from any that fit the free columns exactly
  Unconfirmed,    ///< no certificate backs a verdict on a badly scaled integer model
  Inexact,        ///< the optimum fails the check
  NoProof,        ///< the ray fails the check
  NearProof,  ///< a ray with matrices nearly holds, and another solve would give another such ray
  Unfinished, ///< a first-order method was on its way when the driver had a look
  Stalled,    ///< the back end has run to its own limit, or to the end of the budget
  NoAnswer,
  Unavailable, ///< the back end is missing or has died
  Stopped,     ///< by the user, or by a limit of the user's
  Outrun,      ///< the other method of a race had an answer first
};

/// As in --stats: "none", "rough vertex" and so on.
std::string_view toString(Symptom symptom);

/// In which form a back end gets the reduced problem.
enum class Form : std::uint8_t { AsIs, Dual, Parts };
std::string_view toString(Form form);

/// How a solve began, and why.
struct Choice {
  struct Estimate {
    std::string_view solver;
    Form form;
    double seconds;
  };
  /// Empty if each part has its own.
  std::string_view solver;
  Form form = Form::AsIs;
  /// A sentence without a full stop. Empty if presolve had the answer.
  std::string reason;
  std::vector<Estimate> estimates;
};

/// What the driver may decide beside the back end.
struct Freedom {
  bool splits = false;
  bool races = false;
  /// Always or never. Otherwise where it is estimated to pay.
  std::optional<bool> dualizes = false;
  /// More solves of the same matrix will follow.
  bool solvesAgain = false;
  int threads = 1;
};

/// One attempt, for the user.
struct AttemptRecord {
  /// The policy's name for it.
  std::string_view remedy;
  std::string_view solver;
  bool isOnOriginal = false;
  std::vector<std::string_view> reformulations;
  double tolerance = 0;
  Status status = Status::Failed;
  Symptom symptom = Symptom::None;
  /// The worst error, or why there is no answer.
  std::string detail;
  /// The back end's.
  Effort effort;
  double postsolveSeconds = 0;
};

/// How a back end was shown the reduced problem.
struct Presentation {
  std::optional<Scaling> scaling;
  bool dropsFarBounds = false;
};

/// What one solve leaves for the next.
struct WarmState {
  std::string_view solver;
  Workspace workspace;
  /// It is tried first, so that the workspace meets the same matrices. It holds for as long as the
  /// reduction does.
  std::optional<Presentation> presentation;
  /// Of the reduced problem, likewise.
  std::shared_ptr<const Structure> structure;
  /// The last point of an integer model, as a point of the original.
  std::optional<Solution> point;
};

struct DriverOptions {
  /// In the order in which they are tried. Each gets only the problems that it takes. If there are
  /// none, the driver chooses.
  std::vector<const Solver *> solvers;
  /// Whether the original problem may be solved, if the reduced one gives no answer.
  bool polish = true;
  CheckOptions checking;
  /// The user chose the solver's accuracy. So if no answer passes the check, what the solver says
  /// of the untouched problem still counts, as it would without presolve.
  bool takesSolversWord = false;
  /// The user's part of each request: its gap, options, log and progress.
  SolveRequest control;
  /// Null, or a point of the original problem and the same point of the reduced one.
  const Solution *start = nullptr;
  const Solution *reducedStart = nullptr;
  /// May be null.
  WarmState *warm = nullptr;
  /// Those of the registry.
  std::span<const Solver> addedSolvers;
  Freedom freedom;
  /// ByCliques saves the time and the memory of a matrix that nobody will look at.
  MatrixForm matrixForm = MatrixForm::Full;
  ReformulationObserver onReformulation;
  std::function<void(const Choice &)> onChoice;
  std::function<void(const AttemptRecord &)> onAttempt;
};

struct Answer : CheckedAnswer {
  /// The status that the report is about. If it fails the check, the solution's own is Failed.
  Status claimed = Status::Failed;
  /// Why there is no answer.
  std::string cause;
  /// The back end that gave the answer, or nothing if presolve did.
  std::string_view solver;
  /// Only with `takesSolversWord`: neither the check nor the solver vouches for all the digits.
  bool isInaccurate = false;
  /// If the answer comes from the original problem: what was wrong with the one before.
  std::optional<std::string> polishedBecause;
  Choice choice;
  std::vector<AttemptRecord> attempts;
  /// By the clock, since attempts may overlap.
  double seconds = 0;

  /// Those of `solver`, in all its attempts.
  [[nodiscard]] std::int64_t iterations() const;
};

/// Makes the attempts that the policy calls for, and keeps the best. An improving ray counts as
/// unbounded once a feasible point is found. `presolving` gave `reduction`.
Answer solve(const Problem &problem, const Reduction &reduction, const PresolveOptions &presolving,
             const DriverOptions &options);

/// For tests of the inverses: one back end, and no repair of what comes back.
inline Answer solve(const Problem &problem, const Reduction &reduction,
                    const PresolveOptions &presolving, const Solver &solver, bool polish) {
  return solve(problem, reduction, presolving,
               {.solvers = {&solver}, .polish = polish, .checking = {.repairs = false}});
}

} // namespace conepass::detail
