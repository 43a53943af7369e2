// Finding combinations of equations whose left sides cancel.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"

namespace conepass::detail {

/// A combination of equations that appears to vanish. The caller verifies it.
struct Dependency {
  std::vector<Entry<Row>> terms;
  /// A row of the combination that no earlier dependency mentions.
  Entry<Row> newest;
};

/// Finds all dependencies, or as many as the rewriter's work allows.
std::vector<Dependency> findDependencies(Rewriter &rewriter);

} // namespace conepass::detail
