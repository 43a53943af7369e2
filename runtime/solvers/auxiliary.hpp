// Solving the problems that passes pose.
#pragma once

#include "conepass/runtime/pipeline/pass_manager.hpp"

namespace conepass::detail {

/// Uses the back ends that every build has, so that no result depends on the build.
class BuiltinAuxiliarySolver final : public AuxiliarySolver {
public:
  explicit BuiltinAuxiliarySolver(const PresolveOptions &outer) : outer(outer) {}

  /// Presolves first. An optimum over cones has no duals, and may be good to a few digits only.
  Solution solveAuxiliary(const Problem &problem, std::int64_t &work) const override;
  Solution probeBounds(const Problem &equations, int lanes, std::int64_t &work) const override;

private:
  const PresolveOptions &outer;
};

} // namespace conepass::detail
