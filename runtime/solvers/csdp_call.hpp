// One run of CSDP.
#pragma once

#include "conepass/ir/conic/sdpa_form.hpp"

#include <functional>

namespace conepass::detail {

struct CsdpResult {
  /// What CSDP claims of side y. Optimal stands for any point that it ended at.
  Status status = Status::Failed;
  SdpaPoint point;
};

/// Each constraint has an entry, and there is one. CSDP's usual entry point reads a parameter file
/// from the working folder, prints, and exits on bad input or lack of memory. This does none of
/// that: it calls the solver proper, with workspace of its own.
CsdpResult runCsdp(const SdpaData &data, bool perturbObjective,
                   const std::function<bool()> &shouldStop);

double csdpBytes(const SdpaData &data);
double csdpFlops(const SdpaData &data);

} // namespace conepass::detail
