// The back end for SCS: its options and its statuses. A derived class supplies the call.
#pragma once

#include "conepass/runtime/backend/structure.hpp"
#include "conepass/runtime/solvers/conic_form.hpp"

namespace conepass::detail {

class Scs {
public:
  static constexpr BackEndInfo info{.name = "scs",
                                    .method = Method::FirstOrder,
                                    .takesQuadratic = true,
                                    .takesCones = true,
                                    .takesAllCones = true,
                                    .range = conicRange};
  static double cost(const Structure &structure);

  virtual ~Scs() = default;
  SolveResult solve(const Problem &problem, const SolveRequest &request);

protected:
  virtual ConicOutcome call(const ConicJob &job) = 0;

private:
  /// The last problem, and the point that it ended at, if that is worth going on from.
  ConicData last;
  std::optional<ConicPoint> lastPoint;
};

/// SCS as a C library that is linked in.
class LinkedScs final : public Scs {
public:
  static bool takesOption(const SolverOption &option);

private:
  ConicOutcome call(const ConicJob &job) override;
};

} // namespace conepass::detail
