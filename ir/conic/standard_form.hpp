// A problem as equations over semidefinite and nonnegative variables.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

/// Whether the cones are all nonnegative, second-order, rotated or semidefinite.
bool hasOnlySymmetricCones(const Problem &problem);

/// Bounds and sides become slacks, cones on rows become variables, and second-order cones become
/// matrices. A problem that has the form already keeps its rows, columns and blocks.
class StandardForm {
public:
  enum class Kind : std::uint8_t {
    WithFreeColumns,
    /// Also without a constant in the objective, and with at least one equation and one cone.
    Strict,
  };

  /// `original` has only symmetric cones, and outlives this. Integrality is ignored.
  StandardForm(const Problem &original, Kind kind);

  [[nodiscard]] const Problem &problem() const { return lowered; }
  /// From an answer to `problem()`. Its reduced costs are not read.
  [[nodiscard]] Solution recover(const Solution &solution) const;

private:
  class Lowering;

  struct Expression {
    double constant = 0;
    std::vector<std::pair<Index, double>> terms;
  };

  using Matrices = std::vector<std::vector<double>>;
  [[nodiscard]] std::vector<double> primalOf(const std::vector<double> &x,
                                             double constantWeight) const;
  [[nodiscard]] Matrices primalMatrices(const Matrices &matrices) const;
  [[nodiscard]] std::vector<double> dualOf(const std::vector<double> &y) const;
  [[nodiscard]] Matrices dualMatrices(const std::vector<double> &y) const;

  const Problem &original;
  Problem lowered;
  std::vector<Expression> columns;
  /// The equation of each row, or -1 for a free row.
  std::vector<Index> equations;
  /// For each semidefinite cone on columns, its block; and on rows, the equation of each entry.
  std::vector<Index> blocks;
  std::vector<std::vector<Index>> entryEquations;
};

/// Sets the objective, the rows' values and the reduced costs from x and y, where those are known.
void completeSolution(const Problem &problem, Solution &solution);

} // namespace conepass::detail
