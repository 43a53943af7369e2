#include "conepass/ir/check/square_bound.hpp"

namespace conepass::detail {

std::optional<SquareBound> squareBoundIn(const Variables &variables, const PlacedCone &cone) {
  const std::span<const ConeMember> members = cone.block->members;
  if (cone.block->kind != ConeKind::SecondOrder || !cone.onRows || members.size() < 3)
    return std::nullopt;
  using Terms = std::vector<std::pair<Index, double>>;
  const auto termsOf = [&](Index row, double factor) {
    Terms terms;
    variables.forEachEntry(row, [&](Index j, double a) { terms.emplace_back(j, factor * a); });
    return terms;
  };
  const Index head = cone.shift + members[0].index;
  const Terms headTerms = termsOf(head, 1);
  if (headTerms.empty())
    return std::nullopt;
  for (const Index twin : {cone.shift + members[1].index, cone.shift + members.back().index})
    for (const double sign : {1.0, -1.0})
      if (const double level = -variables.coneConstant(head) - sign * variables.coneConstant(twin);
          level > 0 && termsOf(twin, -sign) == headTerms)
        return SquareBound{head, twin, sign, level};
  return std::nullopt;
}

} // namespace conepass::detail
