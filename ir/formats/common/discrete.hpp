// What LP and MPS can state and the IR cannot: semi-continuous columns, ordered sets and
// indicators.
#pragma once

#include "conepass/ir/formats/common/warning_list.hpp"
#include "conepass/ir/problem.hpp"

namespace conepass::detail {

/// Each name views the place in the file that declares it.
struct DiscreteFeatures {
  /// It is zero, or within its bounds.
  struct SemiContinuous {
    Index column;
    std::string_view name;
  };
  /// In the order of their weights, only `width` neighbours may differ from zero.
  struct OrderedSet {
    std::string_view name;
    Index width;
    std::vector<std::pair<double, Index>> members;
  };
  /// The row holds only if the binary column has this value.
  struct Indicator {
    Index row;
    Index column;
    double value;
    std::string_view name;
  };

  std::vector<SemiContinuous> semis;
  std::vector<OrderedSet> sets;
  std::vector<Indicator> indicators;
};

/// States them by binary columns and rows, which come after the others. Each big M is one that the
/// bounds and the rows prove; if there is none, it fails and names the column that needs a bound.
/// With `relaxes` they are dropped instead, with a warning.
void lowerDiscreteFeatures(Problem &problem, DiscreteFeatures features, bool relaxes,
                           const Source &source, WarningList &warnings);

} // namespace conepass::detail
