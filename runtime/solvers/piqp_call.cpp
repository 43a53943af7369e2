#include "conepass/runtime/solvers/piqp_call.hpp"

#include <piqp/piqp.hpp>

namespace conepass::detail {

piqp::Result<double> runPiqp(const PiqpData &data, const piqp::Settings<double> &settings) {
  piqp::SparseSolver<double> solver;
  solver.settings() = settings;
  solver.settings().kkt_solver = piqp::KKTSolver::sparse_ldlt;
  solver.setup(data.p, data.c, data.a, data.b, data.g, data.hLower, data.hUpper, data.xLower,
               data.xUpper);
  solver.solve();
  return solver.result();
}

} // namespace conepass::detail
