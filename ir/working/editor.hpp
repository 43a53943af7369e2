// The primitive edits from which transforms are made.
#pragma once

#include "conepass/ir/working/working_problem.hpp"

namespace conepass {

namespace detail {
class TransformApplier;
} // namespace detail

/// Each edit keeps activities, locks and work lists current, and logs nothing. Only the `apply` of
/// a transform is given an Editor, so no change goes unrecorded.
class Editor {
public:
  [[nodiscard]] const WorkingProblem &problem() const { return working; }

  void setBounds(Col col, Interval bounds);
  /// `roundoff` is the error that the new side brings with it.
  void setSide(Row row, Side side, double value, double roundoff = 0);
  /// Moves a term with this range out of the row's linear form and into its sides.
  void subtractFromSides(Row row, Interval term);

  /// The bounds of a column that becomes integer are rounded.
  void setInteger(Col col, bool isInteger);
  void setCost(Col col, double cost);
  void addToObjective(double constant) { working.offset += constant; }
  /// Adds `multiple` times `terms`, but for the term of `except`, to the costs.
  void addToObjective(Entries<Col> terms, double multiple, Col except = Col{-1});

  /// Adds to an entry of Q and to its mirror image. Neither column is in a cone.
  void addQuadraticTerm(Col a, Col b, double value);
  /// The same without a search, for an entry that is zero.
  void insertQuadraticTerm(Col a, Col b, double value);
  void clearQuadraticTerms(Col col);

  /// Zero removes the entry.
  void setCoefficient(Row row, Col col, double value);
  /// Adds `multiple` times `terms`, but for the term of `except`, to a row's linear form. `terms`
  /// is not a view of the problem.
  void addToRow(Row row, Entries<Col> terms, double multiple, Col except = Col{-1});

  void remove(Row row);
  /// Removes the column as if it were zero.
  void remove(Col col);

  /// An empty, pinned row or column, for a cone to list.
  Row addConeRow();
  Col addConeColumn();
  /// Unpins a member that its cone no longer lists. Its entry must then lie in `range`.
  void release(Row row, Interval range);
  void release(Col col, Interval range);
  /// Order 0 removes the cone.
  void setCone(Cone cone, ConeBlock block) {
    working.coneData[indexOf(cone)].block = std::move(block);
  }
  void addCone(ConeBlock block, bool onRows) {
    working.coneData.push_back({std::move(block), onRows});
  }

  /// Notes that postsolve multiplies an error in `col` by `factor`.
  void noteGrowth(Col col, double factor);

private:
  friend detail::TransformApplier;
  using Handle = detail::LinkedMatrix::Handle;

  explicit Editor(WorkingProblem &working) : working(working) {}

  void storeSides(Row row, Interval sides);
  Handle locate(Row row, Col col);
  void write(Row row, Col col, Handle entry, double value);
  void mergeIntoRow(Row row, Entries<Col> terms, double multiple, Col except);

  WorkingProblem &working;
};

} // namespace conepass
