// The colours of the entries of one semidefinite cone.
#pragma once

#include "conepass/passes/symmetry/signed_colouring.hpp"

namespace conepass::detail {

/// The used members have their colours in a SignedColouring, and each step here refines those too.
template <RowOrCol Id>
class EntryColouring {
public:
  EntryColouring(const WorkingProblem &problem, Cone cone, const SignedColouring<Id> &colours);

  /// Tells the indices apart by the used entries in their rows, and those by their indices.
  /// Squaring would find all that, but this costs only by the used members.
  void refineIndices(SignedColouring<Id> &colours);
  /// Tells all entries apart by the square of a random matrix that is constant on the colours.
  void refineEntries(SignedColouring<Id> &colours);

  /// The same for cones that may be copies of each other.
  [[nodiscard]] Residue signature() const;

  Cone cone;
  Index order;
  std::vector<Residue> indices;
  /// The packed triangle, which is empty before `refineEntries`.
  std::vector<Residue> entries;

private:
  std::vector<ConeMember> used;
};

} // namespace conepass::detail
