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
  };
  Axis columns;
  Axis rows;
};

/// Each row, column and cone is in one of them.
std::vector<Part> findParts(const Problem &problem);
Part unite(std::span<const Part> parts);

/// Without the objective's constant.
Problem extract(const Problem &problem, const Part &part);

/// Writes each vector and matrix of `piece`, an answer to `part`, to its place in `whole`. Where
/// `whole` had no such vector, the other entries are zero.
void insert(const Problem &problem, const Part &part, const Solution &piece, Solution &whole);

} // namespace conepass::detail
