// The back end for COIN-OR's Clp.
#pragma once

#include "conepass/runtime/backend/back_end.hpp"
#include "conepass/runtime/backend/structure.hpp"

#include <memory>

class ClpSimplex;

namespace conepass::detail {

class Clp {
public:
  /// It drops entries below 1e-20, and refuses those above 1e20. It aborts on a cost of 1e25 or a
  /// bound of 1e100, also after its own scaling, for which these leave room.
  static constexpr BackEndInfo info{.name = "clp", .range = {1e-20, 1e20, 1e18, 1e20}};
  static double cost(const Structure &structure);
  static bool takesOption(const SolverOption &option);

  SolveResult solve(const Problem &problem, const SolveRequest &request);

private:
  /// The last matrix that had an optimum, and that optimum.
  SparseMatrix matrix;
  Solution optimum;
};

/// For many LPs over one feasible set.
class WarmLp {
public:
  /// `problem` has no costs and must outlive this. `start` is a feasible vertex of it.
  WarmLp(const Problem &problem, const Solution &start);
  ~WarmLp();

  /// Minimises `cost` times one column, from the last vertex, and takes from `work` what it uses.
  Solution minimize(Index column, double cost, std::int64_t &work);

private:
  const Problem &problem;
  std::unique_ptr<ClpSimplex> model;
};

} // namespace conepass::detail
