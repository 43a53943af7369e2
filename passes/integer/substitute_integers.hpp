#pragma once

#include "conepass/passes/analysis/pivoting.hpp"
#include "conepass/passes/pass.hpp"

namespace conepass::detail {

/// An integer column that an equation makes whole need not be called integer. It then goes as a
/// continuous one would: through a doubleton, as a slack, or because its bounds are implied.
///
/// See Achterberg et al. (2020), sections 4.5 and 4.6.
class SubstituteIntegers {
public:
  static constexpr PassInfo info{
      .name = "substitute-integers",
      .summary = "Eliminate integer columns through equations that keep them whole",
      .tier = Tier::Medium,
      .preserves = Preserves::FeasibleSet,
      .effort = 20,
      .needs = {Feature::Integers}};

  void run(Rewriter &rewriter);

private:
  /// Returns whether the row is dealt with.
  bool eliminate(Rewriter &rewriter, Row row, Entry<Col> pivot);

  FillCounter counter;
  /// The rewriter has declined to eliminate these.
  IdArray<Col, std::uint8_t> isDeclined;
};

} // namespace conepass::detail
