// Colour refinement that sees through the scale and the sign of a row or column.
#pragma once

#include "conepass/ir/working/working_problem.hpp"
#include "conepass/passes/fold/numbering.hpp"

namespace conepass::detail {

/// The one of a colour and its negative that stands for both.
inline Residue magnitudeOf(Residue colour) {
  return colour.bits() < (-colour).bits() ? colour : -colour;
}

/// The rows or the columns, each with a hash that all members of its final class share. Negating a
/// row or column negates its colour. So the colour of x - y = 0 is zero while x and y are alike.
template <RowOrCol Id>
class SignedColouring {
public:
  /// Pinned and integer ones are alone. The members of `cones` are not.
  SignedColouring(const WorkingProblem &problem, std::span<const Cone> cones, std::uint64_t seed);

  Residue &operator[](Id id) { return members[id].colour; }
  Residue operator[](Id id) const { return members[id].colour; }
  /// What makes the members of a class equal, sign included.
  [[nodiscard]] double factor(Id id) const;
  /// Those that belong to no matrix, and may be alike to others.
  [[nodiscard]] std::span<const Id> linear() const { return std::span(active).first(numLinear); }

  /// The colour of an entry with this constant, before any refinement.
  [[nodiscard]] Residue entryColour(bool isDiagonal, double constant) const;

  /// Gives the largest entry of each linear one the size 1, as `across` is scaled now.
  void scale(const SignedColouring<Across<Id>> &across);
  /// Mixes each member's sums over the colours across into its own.
  void refine(const SignedColouring<Across<Id>> &across);
  /// The number of colours, up to sign and without zero.
  Index count(Numbering &numbering) const;

private:
  friend SignedColouring<Across<Id>>;

  struct Member {
    Residue colour;
    /// What negation does not change.
    std::uint64_t tag = 0;
    double scale = 1;
  };

  const WorkingProblem &problem;
  const Residue salt;
  IdArray<Id, Member> members;
  /// The linear ones, then the used members of the cones.
  std::vector<Id> active;
  std::size_t numLinear = 0;
};

} // namespace conepass::detail
