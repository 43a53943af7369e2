// Presolve as a library. Separate objects may be used on separate threads.
#pragma once

#include "conepass/ir/check_report.hpp"
#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"
#include "conepass/ir/support/error.hpp"
#include "conepass/runtime/backend/back_end.hpp"

#include <filesystem>
#include <memory>

namespace conepass {
namespace detail {
struct Catalog;
struct PresolverState;
} // namespace detail

/// The values that `Presolver::update` will change.
struct Changing {
  /// Columns, and rows.
  std::vector<Index> costs;
  std::vector<Index> bounds;
  std::vector<Index> sides;
};

/// Whole arrays, as in Problem. What is left empty stays as it is.
struct NewValues {
  std::vector<double> cost;
  std::vector<double> columnLower;
  std::vector<double> columnUpper;
  std::vector<double> rowLower;
  std::vector<double> rowUpper;
  std::optional<double> offset;
};

struct PresolveSettings {
  /// 0 to 3, as in -O2.
  int level = 2;
  /// A pipeline, in place of the level's.
  std::optional<std::string> passes;
  std::vector<std::string> disabled;
  /// Make only reductions through which a basis comes back.
  bool basis = false;
  /// In seconds. After it, the problem stays as far reduced as it is.
  double timeLimit = infinity;
  /// Zero for all. While it lasts, the cap holds for the whole process.
  int threads = 0;

  /// These stay in the reduced problem. A column keeps its meaning and its bounds, and presolve
  /// assumes nothing about it, so it may carry a cost or a constraint that presolve does not see. A
  /// row keeps its dual, though other columns may be substituted into it. None may lie in a cone.
  std::vector<Index> protectedRows;
  std::vector<Index> protectedColumns;

  /// Leave out the passes that keep only some optimum, and not every feasible point.
  bool keepFeasibleSet = false;
  /// Hears of rows that are only rounding noise, and so are emptied.
  WarningHandler warn;
  /// Asked now and then. A yes ends presolve as the time limit does.
  std::function<bool()> shouldStop;
  /// Whether the caller takes a Q in `reduced()`, as one who gives a Q does anyway. If not, a
  /// quadratic objective that presolve finds is shown as a cone.
  bool quadratic = false;
  /// The kind of solver that follows: simplex, interior or first-order; or a solver's name. The
  /// level then leaves out what does not help it.
  std::string target;
  /// Presolve makes only the reductions that hold for all values of these.
  Changing changing;
};

struct SolveSettings {
  /// A back end's name. If empty, they are tried by their cost until one answers.
  std::string solver;
  /// Whether the original problem may be solved, if the reduced one gives no answer.
  bool polish = true;
  /// In seconds. After it, or once `shouldStop` says yes, the status is Limit.
  double timeLimit = infinity;
  std::function<bool()> shouldStop;
  /// An integer solve may end once |objective - bound| is this share of |objective|.
  double gap = 0;
  /// In the solver's own terms. Without a `solver`, only the back ends that have them all are
  /// tried.
  std::vector<SolverOption> options;
  /// A point of the original problem, in `columns.value`.
  std::optional<Solution> start;
  /// Prints the solver's log to standard output.
  bool verbose = false;
  /// Called now and then during an integer solve.
  std::function<void(const Progress &)> onProgress;
  /// Whether the solver gets the dual. If this is not set, it does where that is estimated to pay.
  std::optional<bool> dualize;
};

/// An answer to the original problem, and what the check says of it.
struct CheckedSolution {
  Solution solution;
  CheckReport report;
  /// From `solve`: why the status is Failed or Limit.
  std::string cause;

  /// The best bound on the optimum, and |objective - bound| / |objective|, where they are known.
  [[nodiscard]] std::optional<double> bound() const { return report.bound(); }
  [[nodiscard]] std::optional<double> gap() const {
    return detail::relativeGap(solution.objective, bound());
  }
};

/// Every failure is an Error.
class Presolver {
public:
  /// Rows and columns without names are called r0, r1, ... and x0, x1, ...
  explicit Presolver(Problem problem, const PresolveSettings &settings = {});
  /// With a registry of your own: pass `Builtin::With<MyPass>::catalog()`.
  Presolver(Problem problem, const PresolveSettings &settings, const detail::Catalog &catalog);
  Presolver(Presolver &&other) noexcept;
  Presolver &operator=(Presolver &&other) noexcept;
  ~Presolver();

  [[nodiscard]] const Problem &original() const;
  [[nodiscard]] const Problem &reduced() const;
  /// The answer to the original, if presolve proved it infeasible or found an improving ray.
  [[nodiscard]] const std::optional<Solution> &verdict() const;
  /// The JSON of --stats.
  [[nodiscard]] std::string statistics() const;

  /// For each row or column of the reduced problem, its place in the original, whose name it has;
  /// -1 for one that presolve added. Unless it is protected, it may stand for a combination.
  [[nodiscard]] std::vector<Index> rowOrigins() const;
  [[nodiscard]] std::vector<Index> columnOrigins() const;
  /// The other way round; -1 for one that is removed.
  [[nodiscard]] std::vector<Index> rowPositions() const;
  [[nodiscard]] std::vector<Index> columnPositions() const;

  /// Changes the original, and the reduced problem with it. Returns true if the reduction could be
  /// kept, so that only the costs, bounds and sides of `reduced()` are new. A change that the
  /// settings did not declare presolves again, with the same settings and their callbacks.
  bool update(NewValues values);

  /// From an answer to the reduced problem. An optimum needs `columns.value`; with `rows.dual` the
  /// duals come back too. The ray of an LP is computed if it is missing.
  [[nodiscard]] Solution postsolve(Solution answer) const;
  /// The same, with the check's report beside it. The point comes back however it fares.
  [[nodiscard]] CheckedSolution postsolveChecked(Solution answer) const;

  /// Takes `columns.value`, and `rows.dual` if given, from the original to the reduced problem.
  [[nodiscard]] Solution warmStart(const Solution &start) const;

  /// Solves the reduced problem and postsolves, and tries other ways until the answer passes the
  /// check on the original. If none does, the status is Failed. The back end's workspace stays for
  /// the next solve.
  [[nodiscard]] CheckedSolution solveChecked(const SolveSettings &settings = {}) const;
  [[nodiscard]] Solution solve(std::string_view solver = "") const;

private:
  friend detail::PresolverState;
  explicit Presolver(std::unique_ptr<detail::PresolverState> state);

  std::unique_ptr<detail::PresolverState> state;
};

/// The format goes by the extension. A quadratic objective is read as a cone, or with `quadratic`
/// as Q.
Problem readProblem(const std::filesystem::path &path, const WarningHandler &warn = {},
                    bool quadratic = false);
void writeProblem(const std::filesystem::path &path, const Problem &problem,
                  const WarningHandler &warn = {});

} // namespace conepass
