// What holds in every case of a few binary columns.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"

namespace conepass::detail {

/// The binary columns to tell cases by.
using CaseSplit = std::vector<Col>;

struct CaseLimits {
  /// It gives up after splits that narrowed no column have used this much work in a row.
  std::int64_t patience;
  /// A split that has more cases is dropped. At most 64.
  int mostCases = 2;
};

/// Goes through the feasible cases of each split, with propagation. A bound that holds in all cases
/// is adopted, and a column whose value follows from one binary column is substituted. With a
/// single column to split by, a row that has slack to spare in one case is tightened too.
///
/// The threads take the splits in batches, all on the same problem, and the findings are then
/// applied in order. So the result does not depend on their number. Returns how many splits it has
/// done.
std::size_t analyseCases(Rewriter &rewriter, std::span<const CaseSplit> splits, CaseLimits limits);

} // namespace conepass::detail
