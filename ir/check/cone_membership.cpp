#include "conepass/ir/check/cone_membership.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <cmath>
#include <fmt/core.h>
#include <numbers>

namespace conepass::detail {
namespace {

Eigen::MatrixXd lowerTriangle(std::span<const double> packed, Index order) {
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(order, order);
  for (Index i = 0; i < order; ++i)
    for (Index j = 0; j <= i; ++j)
      matrix(i, j) = packed[packedIndex(i, j)];
  return matrix;
}

double normOf(std::span<const double> vector) {
  return Eigen::Map<const Eigen::VectorXd>(vector.data(), std::ssize(vector)).norm();
}

void fillUnlisted(const ConeBlock &cone, std::vector<double> &point,
                  const std::vector<double> &matrix, double factor) {
  for (Index i = 0; i < cone.order && matrix.size() == point.size(); ++i)
    for (Index j = 0; j <= i; ++j)
      if (cone.find(i, j) == nullptr)
        point[packedIndex(i, j)] = factor * matrix[packedIndex(i, j)];
}

/// For cones that have no formula for the step.
double leastStep(auto isInside) {
  if (isInside(0.0))
    return 0;
  double step = 1e-14;
  while (step < 1e30 && !isInside(step))
    step *= 1.25;
  return step;
}

double exponentialViolation(ConeSide side, std::span<const double> v) {
  // The dual cone is the image of the cone under (a, b, c) -> (a / e, -c, -b).
  const bool dual = side == ConeSide::Dual;
  const double a = dual ? std::numbers::e * v[0] : v[0];
  const double b = dual ? -v[2] : v[1];
  const double c = dual ? -v[1] : v[2];
  return leastStep([&](double t) {
    return a + t > 0 && b + t > 0 && c - t <= (b + t) * std::log((a + t) / (b + t));
  });
}

double powerViolation(double exponent, ConeSide side, std::span<const double> v) {
  const double a = side == ConeSide::Dual ? v[0] / exponent : v[0];
  const double b = side == ConeSide::Dual ? v[1] / (1 - exponent) : v[1];
  const double tail = normOf(v.subspan(2));
  return leastStep(
      [&](double t) { return std::pow(a + t, exponent) * std::pow(b + t, 1 - exponent) >= tail; });
}

} // namespace

bool isNearlySemidefinite(std::span<const double> packed, Index order, double slack) {
  Eigen::MatrixXd matrix = lowerTriangle(packed, order);
  matrix.diagonal().array() += slack;
  return Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(matrix).info() == Eigen::Success;
}

double coneViolation(const ConeBlock &cone, ConeSide side, std::span<const double> point) {
  if (!std::ranges::all_of(point, [](double value) { return std::isfinite(value); }))
    return infinity;
  switch (cone.kind) {
  case ConeKind::Nonnegative:
    return std::max(0.0, -std::ranges::min(point));
  case ConeKind::SecondOrder:
    return std::max(0.0, normOf(point.subspan(1)) - point[0]);
  case ConeKind::Rotated:
    return std::max(
        0.0, std::hypot((point[0] - point[1]) / 2, normOf(point.subspan(2)) / std::numbers::sqrt2) -
                 (point[0] + point[1]) / 2);
  case ConeKind::Exponential:
    return exponentialViolation(side, point);
  case ConeKind::Power:
    return powerViolation(cone.exponent, side, point);
  case ConeKind::Semidefinite:
    break;
  }
  // The factorisation settles the usual case at a tenth of the cost.
  if (isNearlySemidefinite(point, cone.order, 1e-12))
    return 0;
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(lowerTriangle(point, cone.order),
                                                              Eigen::EigenvaluesOnly);
  return std::max(0.0, -solver.eigenvalues()[0]);
}

std::pair<double, std::string> worstConeViolation(const Problem &problem, ConeSide side,
                                                  std::span<const double> values,
                                                  const ConeMatrices &matrices, double factor) {
  std::pair<double, std::string> worst;
  for (const bool onRows : {false, true}) {
    const std::vector<ConeBlock> &cones = onRows ? problem.rowCones : problem.columnCones;
    const auto own = values.subspan(onRows ? problem.numColumns() : 0);
    for (std::size_t k = 0; k < cones.size(); ++k) {
      const ConeBlock &cone = cones[k];
      std::vector<double> point = assemble(cone, side, [&](Index index) { return own[index]; });
      if (cone.isMatrix() && onRows == (side == ConeSide::Dual) && k < matrices.size())
        fillUnlisted(cone, point, matrices[k], factor);
      if (const double violation = coneViolation(cone, side, point); violation > worst.first)
        worst = {violation, fmt::format("cone {} of the {}", k, onRows ? "rows" : "columns")};
    }
  }
  return worst;
}

} // namespace conepass::detail
