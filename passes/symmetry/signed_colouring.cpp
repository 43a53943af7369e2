#include "conepass/passes/symmetry/signed_colouring.hpp"

#include "conepass/passes/analysis/id_set.hpp"
#include "conepass/passes/symmetry/candidates.hpp"

namespace conepass::detail {
namespace {

/// Keeps 32 binary digits, so that numbers which differ by rounding almost always agree.
Residue roundedResidue(double value) {
  constexpr std::uint64_t unit = 1U << 20U;
  const auto bits = std::bit_cast<std::uint64_t>(value);
  return Residue::of(std::bit_cast<double>((bits + unit / 2) & ~(unit - 1)));
}

/// A hash that changes its sign with `value`.
Residue oddHash(Residue value, std::uint64_t tag) {
  if (value == Residue())
    return value;
  const Residue hash = combine(magnitudeOf(value), tag);
  return magnitudeOf(value) == value ? hash : -hash;
}

bool isLinearId(const WorkingProblem &problem, Row row) { return !problem.isPinned(row); }
bool isLinearId(const WorkingProblem &problem, Col col) { return problem.isLinear(col); }

} // namespace

template <RowOrCol Id>
SignedColouring<Id>::SignedColouring(const WorkingProblem &problem, std::span<const Cone> cones,
                                     std::uint64_t seed)
    : problem(problem), salt(combine(Residue::scrambled(seed), std::same_as<Id, Row> ? 1 : 2)),
      members(numIds<Id>(problem), {}) {
  for (Index i = 0; i < members.size(); ++i)
    if (const Id id{i}; !problem.isRemoved(id)) {
      members[id].colour = combine(salt, i);
      if (isLinearId(problem, id))
        active.push_back(id);
    }
  numLinear = active.size();

  for (const Cone cone : cones)
    if (problem.isOnRows(cone) == std::same_as<Id, Row>)
      for (const auto [index, i, j] : problem.block(cone).members)
        if (const Id id{index}; isUsed(problem, id)) {
          members[id].colour = entryColour(i == j, constantOf(problem, id));
          active.push_back(id);
        }
}

template <RowOrCol Id>
double SignedColouring<Id>::factor(Id id) const {
  const Member &member = members[id];
  return magnitudeOf(member.colour) == member.colour ? member.scale : -member.scale;
}

template <RowOrCol Id>
Residue SignedColouring<Id>::entryColour(bool isDiagonal, double constant) const {
  return combine(combine(-salt, isDiagonal ? 1 : 2), roundedResidue(constant).bits());
}

template <RowOrCol Id>
void SignedColouring<Id>::scale(const SignedColouring<Across<Id>> &across) {
  for (const Id id : linear()) {
    double largest = 0;
    for (const auto [other, value] : problem.entries(id))
      largest = std::max(largest, std::abs(value) * across.members[other].scale);
    Member &member = members[id];
    member.scale = std::isnormal(largest) ? 1 / largest : 1;

    member.colour = oddHash(roundedResidue(member.scale * constantOf(problem, id)), salt.bits());
    const Interval bounds =
        problem.bounds(id) * (std::same_as<Id, Row> ? member.scale : 1 / member.scale);
    for (const Side side : bothSides) {
      const Residue bound = oddHash(roundedResidue(bounds[side]), salt.bits() + 1);
      member.colour += bound;
      member.tag += magnitudeOf(bound).bits();
    }
  }
}

template <RowOrCol Id>
void SignedColouring<Id>::refine(const SignedColouring<Across<Id>> &across) {
  for (const Id id : active) {
    Member &member = members[id];
    Residue sum = member.colour * salt;
    for (const auto [other, value] : problem.entries(id))
      sum += roundedResidue(value * (member.scale * across.members[other].scale)) *
             across.members[other].colour;
    member.colour = oddHash(sum, member.tag + salt.bits());
  }
}

template <RowOrCol Id>
Index SignedColouring<Id>::count(Numbering &numbering) const {
  numbering.reset(active.size() + 1);
  numbering[Residue()];
  for (const Id id : active)
    numbering[magnitudeOf(members[id].colour)];
  return numbering.size() - 1;
}

template class SignedColouring<Row>;
template class SignedColouring<Col>;

} // namespace conepass::detail
