#pragma once

#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// In x <= 1e6 y with x <= 40, one step of y makes the row slack by far, so 40 will do. The bounds
/// may be those that other rows imply.
///
/// See Savelsbergh (1994), section 1.2, and Achterberg et al. (2020), section 3.3.
class TightenCoefficients {
public:
  static constexpr PassInfo info{
      .name = "tighten-coefficients",
      .summary = "Lower the entries of integer columns that make a row slack in one step",
      .tier = Tier::Medium,
      .preserves = Preserves::FeasibleSet,
      .effort = 30,
      .needs = {Feature::Integers}};

  void run(Rewriter &rewriter);

private:
  std::optional<std::int64_t> sizeAtLastPropagation;
};

} // namespace conepass::detail
