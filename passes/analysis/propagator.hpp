// Bounds implied through chains of constraints, on the primal or on the dual.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"
#include "conepass/passes/analysis/id_set.hpp"

namespace conepass::detail {

/// With `Variable` = Col, bounds x from the rows. With `Variable` = Row, bounds y from the dual
/// constraints a'y = c - z of the columns.
///
/// Derived bounds are kept here, apart from the problem's own, each with its source, and last until
/// the next `restart`. A constraint that is the source of a bound must stay while that bound is
/// used.
template <RowOrCol Variable>
class Propagator {
public:
  using Constraint = Across<Variable>;

  /// `side` of `source` gives `variable` a bound on `side * variable.value`.
  struct Step {
    Entry<Variable> variable;
    Constraint source;
    Side side;
    /// Whether a later step rests on this one.
    bool used = false;
  };

  /// The range of a constraint's linear form, and the sizes of the terms at each end.
  struct Range {
    Interval values;
    Interval scales;
  };

  /// Forgets all derived bounds. Afterwards `refresh` each variable that changed in the problem.
  void restart(const WorkingProblem &problem);
  void refresh(const WorkingProblem &problem, Variable variable);

  void enqueue(Constraint constraint);
  /// Propagates from the enqueued constraints, with at most half of the work that is left. Returns
  /// false if that ends in a contradiction, which `certificate` then proves.
  bool propagate(Rewriter &rewriter);

  /// The constraints of the variables that have a derived bound.
  [[nodiscard]] const IdSet<Constraint> &affected() const { return informed; }
  [[nodiscard]] std::span<const Step> steps() const { return trail; }
  /// Multipliers on constraints, positive on lower sides. Empty without a contradiction.
  [[nodiscard]] Entries<Constraint> certificate() const { return proof; }

  [[nodiscard]] Interval bounds(Variable variable) const { return boxes[variable]; }
  [[nodiscard]] Range range(const WorkingProblem &problem, Constraint constraint) const;
  [[nodiscard]] bool isSource(Constraint constraint) const {
    return constraints[constraint].dependants > 0;
  }
  /// Whether the bound on `side` is derived, and no step rests on the variable's own one.
  [[nodiscard]] bool replacesOwnBound(Variable variable, Side side) const {
    const Origin &origin = origins[variable][indexOf(side)];
    return origin.step >= 0 && !origin.ownUsed;
  }

  static Interval sides(const WorkingProblem &problem, Constraint constraint);

private:
  struct Origin {
    Index step = -1;
    bool ownUsed = false;
    /// Whether the variable's constraints have yet to hear of the bound.
    bool pending = false;
  };

  struct ConstraintState {
    Index dependants = 0;
    std::uint8_t visits = 0;
    bool queued = false;
  };

  Origin &origin(Variable variable, Side side) { return origins[variable][indexOf(side)]; }
  void passOn(Rewriter &rewriter);
  void visit(Rewriter &rewriter, Constraint constraint, Side side, double limit);
  void record(Step step, double bound);
  void markUsed(Variable variable, Side side);
  void explain(const WorkingProblem &problem, Constraint violated, Side side);

  IdArray<Variable, Interval> boxes;
  IdArray<Variable, std::array<Origin, 2>> origins;
  IdArray<Constraint, ConstraintState> constraints;
  IdSet<Variable> involved;
  IdSet<Constraint> reached;
  IdSet<Constraint> informed;
  Buffer<Constraint> queue;
  Buffer<std::pair<Variable, Side>> tightened;
  Buffer<Step> trail;
  std::vector<Entry<Constraint>> proof;
};

extern template class Propagator<Row>;
extern template class Propagator<Col>;

} // namespace conepass::detail
