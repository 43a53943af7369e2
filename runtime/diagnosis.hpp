// What a Presolver can say beyond an answer: why a model is infeasible, what would have to give,
// and how far the prices hold. See docs/infeasible.md and docs/prices.md.
#pragma once

#include "conepass/runtime/presolver.hpp"

namespace conepass {

/// Constraints that cannot all hold.
struct Conflict {
  enum class Kind : std::uint8_t { Row, Bound, RowCone, ColumnCone };

  struct Member {
    Kind kind = Kind::Row;
    /// A place among the rows, the columns, or the cones of that axis.
    Index index = 0;
    Side side = Side::Lower;
    /// How far this side alone must give way for the others to hold, in its own units.
    std::optional<double> shortfall;

    [[nodiscard]] bool isOnRows() const { return kind == Kind::Row || kind == Kind::RowCone; }
  };

  /// Infeasible if there is a conflict, and Optimal if the problem is feasible.
  Status status = Status::Failed;
  /// Rows and cones, and then bounds; each by family, with the smallest families first.
  std::vector<Member> members;
  /// Whether each member is known to be needed. A limit may have cut the search short.
  bool isIrreducible = false;
  /// The members alone, without an objective. It has integer columns only if the conflict needs
  /// them.
  Problem problem;
  /// Why the status is Failed or Limit.
  std::string cause;
};

/// Of the settings, only the limits count.
Conflict findConflict(const Presolver &presolver, const SolveSettings &settings = {});

struct ElasticSolution {
  /// The report is about the problem in which the rows may give.
  CheckedSolution answer;
  /// For each row, how far it is above its upper side, or with a minus sign below its lower one.
  /// Empty if there is no point.
  std::vector<double> violations;
};

/// Finds the least sum of the violations of `rows`, and then the best objective with that sum.
/// Without `rows`, each row outside the cones may give.
ElasticSolution solveElastic(const Presolver &presolver,
                             const std::optional<std::vector<Index>> &rows = {},
                             const SolveSettings &settings = {});

/// The rows whose name, or whose family, fits one of the patterns. In those, * stands for any text.
/// The family of `cap[2]` and of `cap_2` is `cap`. A pattern that fits no row is an Error.
std::vector<Index> findRows(const Problem &problem, std::span<const std::string> patterns);

/// The point, with the duals of the problem in which the integer columns are fixed at its values.
Solution findPrices(const Presolver &presolver, const Solution &point,
                    const SolveSettings &settings = {});

/// The values over which a basis stays optimal, if nothing else changes.
struct Ranging {
  /// The optimum with that basis.
  Solution vertex;
  std::vector<Interval> costs;
  /// Of the active side of each row; or of the nearer one, if neither is active.
  std::vector<Interval> sides;
};

/// For an optimum of an LP. One without a basis gets a crossover. Integer columns are fixed first.
Ranging findRanges(const Presolver &presolver, const Solution &optimum,
                   const SolveSettings &settings = {});

} // namespace conepass
