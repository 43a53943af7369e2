// The independent parts of a problem: those that no row, cone or quadratic term ties together.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

/// Places in the whole problem, ascending.
struct Part {
  struct Axis {
    std::vector<Index> members;
    std::vector<Index> cones;

    /// The place in the part of one of its members.
    [[nodiscard]] Index placeOf(Index member) const {
      return static_cast<Index>(std::ranges::lower_bound(members, member) - members.begin());
    }
  };
  Axis columns;
  Axis rows;
};

/// Each row, column and cone is in one of them.
std::vector<Part> findParts(const Problem &problem);
Part unite(std::span<const Part> parts);

/// Without the objective's constant, and without the entries in other rows.
Problem extract(const Problem &problem, const Part &part);

/// Writes each vector and matrix of `piece`, an answer to `part`, to its place in `whole`. Where
/// `whole` had no such vector, the other entries are zero.
void insert(const Problem &problem, const Part &part, const Solution &piece, Solution &whole);

} // namespace conepass::detail
