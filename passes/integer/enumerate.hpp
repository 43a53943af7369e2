#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// Probing, on all the columns of a short row at once. It finds what follows from each of the row's
/// solutions, though from no single value.
///
/// See Achterberg et al. (2020), section 7.2, on probing, and the enumeration in HiGHS's presolve.
class Enumerate {
public:
  static constexpr PassInfo info{
      .name = "enumerate",
      .summary = "List the solutions of short rows of binary columns, and keep what they share",
      .tier = Tier::Expensive,
      .preserves = Preserves::FeasibleSet,
      .effort = 1500,
      .needs = {Feature::Integers}};

  static void run(Rewriter &rewriter);
};

} // namespace conepass::detail
