// The cone that a file's quadratic terms stand for.
#pragma once

#include "conepass/ir/formats/common/quadratic.hpp"

namespace conepass::detail {

struct QuadraticCone {
  struct Member {
    std::vector<Entry<Col>> terms;
    double constant = 0;
  };

  ConeKind kind;
  /// The first is still without the new column.
  std::vector<Member> members;
  /// Whether the cone states the whole row, side included, if the new column is not positive.
  /// Otherwise it says that the new column is at least the terms.
  bool statesRow = false;
};

/// For the terms times `direction`. They are convex, or they are all of a row such as
/// x^2 - t^2 <= 0 or x^2 - s t <= 0 whose bounds give t and s a sign. Fails at any other part.
QuadraticCone coneOf(const Problem &problem, const QuadraticPart &part, double direction,
                     bool hasLinearTerms, const Source &source);

} // namespace conepass::detail
