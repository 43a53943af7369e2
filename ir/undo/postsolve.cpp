#include "conepass/ir/undo/postsolve.hpp"

#include "conepass/ir/cones/completion.hpp"
#include "conepass/ir/support/error.hpp"

#include <utility>

namespace conepass {

std::vector<double> &Postsolve::matrix(Cone cone, Index order) {
  std::vector<double> &packed =
      matrices[indexOf(checked(cone, static_cast<Index>(matrices.size())))];
  checkOrder(order);
  if (detail::PartialMatrix &partial = partialMatrix(cone); !partial.empty())
    packed = detail::completionOf(std::exchange(partial, {}));
  packed.resize(packedSize(order));
  return packed;
}

detail::PartialMatrix &Postsolve::partialMatrix(Cone cone) {
  return partialMatrices[indexOf(checked(cone, static_cast<Index>(partialMatrices.size())))];
}

detail::PartialMatrix Postsolve::takeCliques(Cone cone, Index order) {
  if (order == 0 || !partialMatrix(cone).empty())
    return std::exchange(partialMatrix(cone), {});
  const std::vector<double> packed = std::exchange(matrix(cone, order), {});
  detail::PartialMatrix whole{order, {detail::Clique()}};
  for (Index i = 0; i < order; ++i) {
    whole.cliques.front().push_back(i);
    for (Index j = 0; j <= i; ++j)
      whole.entries.push_back({i, j, packed[packedIndex(i, j)]});
  }
  return whole;
}

void Postsolve::checkOrder(Index order) const {
  if (order < 0 || order > largestOrder)
    throw Error("the undo log names a larger matrix than the problem has");
}

double Postsolve::valueOf(Entries<Col> row) {
  double sum = 0;
  for (const auto [col, value] : row)
    sum += value * (*this)[col].value;
  return sum;
}

double Postsolve::reducedCost(double cost, Entries<Row> column) {
  double sum = constant(cost);
  for (const auto [row, value] : column)
    sum -= value * (*this)[row].dual;
  return sum;
}

void Postsolve::moveDual(Row row, Entries<Col> entries, double step) {
  (*this)[row].dual += step;
  for (const auto [col, value] : entries)
    (*this)[col].dual -= value * step;
}

BasisStatus Postsolve::statusAt(double value, Interval bounds) {
  if (value == bounds.lower)
    return BasisStatus::Lower;
  return value == bounds.upper ? BasisStatus::Upper : BasisStatus::Zero;
}

void Postsolve::failOutOfRange() {
  throw Error("the undo log names a row or column that the problem does not have");
}

} // namespace conepass
