#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// If one value of a binary column leads to a contradiction, the other holds. What follows from
/// both holds too, and a column that each value fixes is a function of it.
///
/// See Savelsbergh (1994), section 2, and Achterberg et al. (2020), section 7.2.
class Probing {
public:
  static constexpr PassInfo info{
      .name = "probing",
      .summary = "Try both values of binary columns, and keep what follows from each",
      .tier = Tier::Expensive,
      .preserves = Preserves::FeasibleSet,
      .effort = 1500,
      .needs = {Feature::Integers}};

  void run(Rewriter &rewriter);

private:
  /// The columns that have not been probed since they, or one of their rows, changed.
  IdArray<Col, std::uint8_t> isDue;
};

} // namespace conepass::detail
