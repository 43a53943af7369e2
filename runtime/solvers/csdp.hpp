// The back end for CSDP, which takes only independent, nonempty equations over semidefinite blocks.
// A problem can be brought to that form as it is, or through its dual.
#pragma once

#include "conepass/runtime/backend/back_end.hpp"
#include "conepass/runtime/backend/structure.hpp"

namespace conepass::detail {

struct Csdp {
  /// It has no limits of its own, but never ends once a product overflows.
  static constexpr BackEndInfo info{.name = "csdp",
                                    .method = Method::Interior,
                                    .takesCones = true,
                                    .range = {0, 1e30, 1e30, 1e30}};
  static double cost(const Structure &structure);
  static bool takesOption(const SolverOption &option);

  SolveResult solve(const Problem &problem, const SolveRequest &request);
};

} // namespace conepass::detail
