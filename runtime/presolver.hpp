// Presolve as a library. Separate objects may be used on separate threads.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"
#include "conepass/ir/support/error.hpp"

#include <filesystem>
#include <memory>

namespace conepass {
namespace detail {
struct Catalog;
} // namespace detail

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

  /// From an answer to the reduced problem. An optimum needs `columns.value`; with `rows.dual` the
  /// duals come back too. The ray of an LP is computed if it is missing.
  [[nodiscard]] Solution postsolve(Solution answer) const;

  /// Takes `columns.value`, and `rows.dual` if given, from the original to the reduced problem.
  [[nodiscard]] Solution warmStart(const Solution &start) const;

  /// Solves the reduced problem and postsolves. The status is Failed unless the answer passes the
  /// check on the original. `solver` is highs, clp or csdp; by default the first that fits.
  [[nodiscard]] Solution solve(std::string_view solver = "") const;

private:
  struct State;
  std::unique_ptr<State> state;
};

/// The format goes by the extension.
Problem readProblem(const std::filesystem::path &path, const WarningHandler &warn = {});
void writeProblem(const std::filesystem::path &path, const Problem &problem,
                  const WarningHandler &warn = {});

} // namespace conepass
