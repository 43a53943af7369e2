// The back end for PIQP, an interior-point method for QPs.
#pragma once

#include "conepass/runtime/backend/back_end.hpp"
#include "conepass/runtime/backend/structure.hpp"

namespace conepass::detail {

struct Piqp {
  /// It takes a bound of 1e30 for infinite, also after its own scaling.
  static constexpr BackEndInfo info{.name = "piqp",
                                    .method = Method::Interior,
                                    .takesQuadratic = true,
                                    .range = {0, 1e30, 1e30, 1e20}};
  static double cost(const Structure &structure);
  static bool takesOption(const SolverOption &option);

  SolveResult solve(const Problem &problem, const SolveRequest &request);
};

} // namespace conepass::detail
