// One run of CSDP.
#pragma once

#include "conepass/ir/conic/sdpa_form.hpp"
#include "conepass/runtime/backend/back_end.hpp"

namespace conepass::detail {

/// With the names and the defaults of CSDP's parameter file, but silent.
struct CsdpParameters {
  double axtol = 1e-8;
  double atytol = 1e-8;
  double objtol = 1e-8;
  double pinftol = 1e8;
  double dinftol = 1e8;
  int maxiter = 100;
  double minstepfrac = 0.9;
  double maxstepfrac = 0.97;
  double perturbobj = 1;
  int printlevel = 0;
};

struct CsdpOptions {
  CsdpParameters parameters;
  /// CSDP asks `shouldStop` only between iterations, which may take minutes. In a process of its
  /// own it stops at once.
  bool inChildProcess = false;
  std::function<bool()> shouldStop;
};

/// Each constraint has an entry, and there is one. CSDP's usual entry point reads a parameter file
/// from the working folder, prints, and exits on bad input or lack of memory. This does none of
/// that: it calls the solver proper, with workspace of its own. CSDP also has static work arrays,
/// so the runs within one process take turns.
///
/// The solution has only the status that CSDP claims of side y, in which Optimal stands for any
/// `point` that it ended at.
SolveResult runCsdp(const SdpaData &data, const CsdpOptions &options, SdpaPoint &point);

double csdpBytes(const SdpaData &data);
double csdpFlops(const SdpaData &data);

} // namespace conepass::detail
