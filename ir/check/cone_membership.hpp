// How far a point is from its cones.
#pragma once

#include "conepass/ir/problem.hpp"

namespace conepass::detail {

enum class ConeSide : std::uint8_t { Primal, Dual };

using ConeMatrices = std::vector<std::vector<double>>;

/// The least step along a fixed interior direction that takes `point` into the cone, or its dual.
/// For a matrix, which is packed, that is minus its least eigenvalue.
double coneViolation(const ConeBlock &cone, ConeSide side, std::span<const double> point);

/// Whether a packed matrix has no eigenvalue below -`slack`. Cheaper than `coneViolation`.
bool isNearlySemidefinite(std::span<const double> packed, Index order, double slack);

/// The entries of a cone's vector, or packed matrix, that its members give; zero elsewhere.
/// `valueOf` takes a member's index, and gives a multiplier on the dual side.
std::vector<double> assemble(const ConeBlock &cone, ConeSide side, auto valueOf) {
  std::vector<double> point(cone.isMatrix() ? packedSize(cone.order) : cone.order);
  for (const ConeMember &member : cone.members)
    point[cone.isMatrix() ? packedIndex(member.i, member.j) : member.i] =
        valueOf(member.index) / (side == ConeSide::Dual ? cone.weight(member) : 1);
  return point;
}

/// The largest violation of any cone, and which that is. `values` has an entry for each column and
/// then each row. `matrices`, times `factor`, give the entries that semidefinite blocks leave open.
std::pair<double, std::string> worstConeViolation(const Problem &problem, ConeSide side,
                                                  std::span<const double> values,
                                                  const ConeMatrices &matrices, double factor);

} // namespace conepass::detail
