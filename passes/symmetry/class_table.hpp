// The sums of a problem's data over the classes of a partition.
#pragma once

#include "conepass/ir/support/sparse_sum.hpp"
#include "conepass/passes/symmetry/admissible_partition.hpp"

namespace conepass::detail {

/// Numbers the classes of the rows, or of the columns: first those of the matrices, then the
/// others.
template <RowOrCol Id>
class ClassTable {
public:
  static constexpr Index none = FoldMatrices::none;
  /// The class across that stands for the costs, or for the constants of cones.
  static constexpr Index constant = -2;
  using Sums = std::vector<SparseSum<Index>::Term>;

  ClassTable(const WorkingProblem &problem, const Classes<Id> &classes);

  [[nodiscard]] Index size() const { return static_cast<Index>(list.size()); }
  [[nodiscard]] bool isOfMatrix(Index k) const { return k < numMatrixClasses; }
  /// For a class that is not of a matrix.
  [[nodiscard]] Id leader(Index k) const { return list[k].members.front(); }

  /// The sums of the whole class over the classes across. Those that cancel are there as zeros.
  [[nodiscard]] Sums totals(Index k, const ClassTable<Across<Id>> &across) const;

  /// Whether the members of each class have the same bounds and the same sums, after scaling.
  [[nodiscard]] bool isEquitable(const ClassTable<Across<Id>> &across) const;

private:
  friend ClassTable<Across<Id>>;

  struct Class {
    std::vector<Id> members;
    /// With the entries that a matrix does not list.
    Index size = 0;
  };

  struct Membership {
    Index number = none;
    double factor = 1;
  };

  void addSums(Id id, const ClassTable<Across<Id>> &across, SparseSum<Index> &sum) const;
  [[nodiscard]] bool hasSums(Id id, const Sums &expected,
                             const ClassTable<Across<Id>> &across) const;
  [[nodiscard]] bool hasBoundsOf(Id id, Id other) const;

  const WorkingProblem &problem;
  const Index numMatrixClasses;
  std::vector<Class> list;
  /// Those that are zero at a symmetric point.
  std::vector<Id> vanishing;
  IdArray<Id, Membership> memberships;
};

} // namespace conepass::detail
