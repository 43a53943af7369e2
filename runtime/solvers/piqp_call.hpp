// One run of PIQP. Its headers are dear to compile, so this knows nothing of conepass.
#pragma once

#include <Eigen/SparseCore>
#include <piqp/results.hpp>
#include <piqp/settings.hpp>

namespace conepass::detail {

/// Minimise x'Px / 2 + c'x with Ax = b, hLower <= Gx <= hUpper and xLower <= x <= xUpper.
struct PiqpData {
  Eigen::SparseMatrix<double> p, a, g;
  Eigen::VectorXd c, b, hLower, hUpper, xLower, xUpper;
};

piqp::Result<double> runPiqp(const PiqpData &data, const piqp::Settings<double> &settings);

} // namespace conepass::detail
