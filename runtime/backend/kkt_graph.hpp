// The symbolic factorisation of the KKT system [Q A'; A 0], in a minimum degree order.
#pragma once

#include "conepass/ir/problem.hpp"

namespace conepass::detail {

struct Fill {
  double nonzeros = 0;
  double flops = 0;
};

/// An interior-point method also ties the members of each cone together, and has a dense block for
/// the entries of each matrix. Without `withMatrixBlocks`, those entries stay apart.
Fill fillOfKkt(const Problem &problem, bool withMatrixBlocks);

} // namespace conepass::detail
