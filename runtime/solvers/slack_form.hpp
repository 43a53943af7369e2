// An LP and an optimum of it, in the form that a crossover starts from.
#pragma once

#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"

namespace conepass::detail {

struct SlackForm {
  SlackForm(const Problem &problem, const Solution &optimum);

  /// A solution that holds only the basis that matches a vertex of `equations`.
  [[nodiscard]] Solution basisOfOriginal(Solution vertex) const;

  /// A minimisation with a column s, and a'x - s = 0, for each row that is no equation.
  Problem equations;
  /// x is within its bounds, and on the one that z presses on.
  std::vector<double> x, y, z;

private:
  Index numOriginalColumns;
};

} // namespace conepass::detail
