// Reading a problem in the form of SCS, which is how CVXPY hands it over.
#pragma once

#include "conepass/runtime/presolver.hpp"
#include "conepass/runtime/solvers/conic_form.hpp"

namespace conepass::detail {

/// Each slack becomes a row, and the passes turn those with one entry into bounds. But a cone whose
/// slacks are just distinct variables becomes a cone on those columns, unless one of them has
/// quadratic terms.
class ScsProblem {
public:
  /// Here P has both triangles. `changingSides` are the places in b whose values will change.
  ScsProblem(ConicData given, std::span<const Index> changingSides);

  [[nodiscard]] Problem problem() const;
  /// The rows for places in b that were said to change.
  [[nodiscard]] std::vector<Index> rowsOf(std::vector<Index> slacks) const;

  /// The place in b of each row; and that of the first member of each cone on rows, and on columns.
  [[nodiscard]] std::vector<std::vector<Index>> firstSlacks() const;

  /// Takes the b and c of `given`, unless it needs another `problem()` than new values make of it.
  [[nodiscard]] std::optional<NewValues> update(ConicData given);

  /// The y of SCS, from the duals or the Farkas ray of an answer to `problem`; or nothing.
  [[nodiscard]] std::optional<std::vector<double>> multipliers(const Problem &problem,
                                                               const Solution &solution) const;

private:
  /// A linear slack whose coefficients, times `sign`, are those of others in its group.
  struct Twin {
    Index group;
    Index slack;
    double sign;
  };

  std::vector<ConeBlock> listCones();
  void placeCones(const SparseMatrix &rows, std::span<const Index> changingSides);
  void findTwins(const SparseMatrix &rows);
  void shareAmongTwins(std::vector<double> &y) const;
  [[nodiscard]] NewValues values() const;
  [[nodiscard]] Index numSlacks() const { return static_cast<Index>(data.b.size()); }
  [[nodiscard]] Index numLinear() const { return data.numZero + data.numNonnegative; }

  ConicData data;
  /// For each slack: the factor by which SCS scales it, and its row or else its column, or -1.
  std::vector<double> scale;
  std::vector<Index> rowOf;
  std::vector<Index> columnOf;
  /// For each linear slack, the size from which its side stands for none.
  std::vector<double> voidSides;
  std::vector<ConeBlock> rowCones;
  std::vector<ConeBlock> columnCones;
  std::vector<Twin> twins;
};

} // namespace conepass::detail
