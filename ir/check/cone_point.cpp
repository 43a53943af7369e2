#include "conepass/ir/check/cone_point.hpp"

#include <Eigen/SparseCholesky>

namespace conepass::detail {
namespace {

bool isWorthKeepingSparse(const ConeBlock &block) {
  constexpr Index leastOrder = 100;
  return block.isMatrix() && block.order >= leastOrder &&
         10 * block.members.size() <= packedSize(block.order);
}

/// The least shift with which a sparse Cholesky factorisation succeeds, rounded up by at most 2%.
/// Nothing if the factor is so full that eigenvalues are cheaper.
std::optional<double> violationOfSparse(const PartialMatrix &matrix) {
  std::vector<Eigen::Triplet<double>> triplets;
  double enough = 1;
  for (const auto [i, j, value] : matrix.entries) {
    triplets.emplace_back(i, j, value);
    enough += std::abs(value);
  }
  if (!std::isfinite(enough))
    return infinity;
  for (Index i = 0; i < matrix.order; ++i)
    triplets.emplace_back(i, i, 0);
  Eigen::SparseMatrix<double> lower(matrix.order, matrix.order);
  lower.setFromTriplets(triplets.begin(), triplets.end());

  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors;
  factors.analyzePattern(lower);
  const auto isDefinite = [&](double shift) {
    factors.setShift(shift).factorize(lower);
    return factors.info() == Eigen::Success && (factors.vectorD().array() > 0).all();
  };
  double tooLittle = 1e-14;
  if (isDefinite(tooLittle))
    return 0;
  if (4 * static_cast<std::size_t>(factors.matrixL().nestedExpression().nonZeros()) >
      packedSize(matrix.order))
    return std::nullopt;
  while (enough > 1.02 * tooLittle) {
    const double middle = std::sqrt(tooLittle) * std::sqrt(enough);
    (isDefinite(middle) ? enough : tooLittle) = middle;
  }
  return enough;
}

/// By the theorem of Grone, Johnson, Sa and Wolkowicz, the best completion is as good as the worst
/// clique.
double violationOfCliques(const PartialMatrix &matrix) {
  if (!matrix.isChordal())
    return infinity;
  double worst = 0;
  for (const Clique &clique : matrix.cliques)
    worst =
        std::max(worst, coneViolation({ConeKind::Semidefinite, static_cast<Index>(clique.size())},
                                      ConeSide::Primal, matrix.block(clique)));
  return worst;
}

} // namespace

ConePoint::ConePoint(const PlacedCone &cone, ConeSide side, OpenEntries open,
                     const std::function<double(Index)> &valueOf, double openFactor)
    : block(*cone.block), side(side) {
  const auto entryOf = [&](ConeMember member) {
    return valueOf(cone.shift + member.index) / (side == ConeSide::Dual ? block.weight(member) : 1);
  };
  const bool isOpen = block.isMatrix() && cone.onRows == (side == ConeSide::Dual);
  const std::size_t k = cone.position;
  const bool hasFull =
      isOpen && k < open.full.size() && open.full[k].size() == packedSize(block.order);
  if (isOpen && k < open.partial.size() && open.partial[k].order == block.order) {
    form = Form::Cliques;
    listed = open.partial[k];
    for (MatrixEntry &entry : listed.entries)
      entry.value *= openFactor;
    const std::vector<Index> components = listed.components();
    for (const ConeMember &member : block.members)
      if (MatrixEntry *entry = listed.find(member.i, member.j))
        entry->value = entryOf(member);
      else if (components[member.i] != components[member.j])
        strays.push_back({member.i, member.j, entryOf(member)});
      else // The cliques then prove nothing.
        listed.cliques.clear();
  } else if (!hasFull && isWorthKeepingSparse(block)) {
    form = Form::Sparse;
    listed.order = block.order;
    for (const ConeMember &member : block.members)
      listed.entries.push_back({member.i, member.j, entryOf(member)});
  } else {
    if (hasFull)
      dense = open.full[k];
    for (double &entry : dense)
      entry *= openFactor;
    dense.resize(block.isMatrix() ? packedSize(block.order) : block.order);
    for (const ConeMember &member : block.members)
      dense[placeOf(block, member)] = entryOf(member);
  }
}

double ConePoint::at(Index i, Index j) const {
  if (form == Form::Dense)
    return dense[placeOf(block, {.i = i, .j = j})];
  const MatrixEntry *entry = listed.find(i, j);
  return entry != nullptr ? entry->value : 0;
}

double ConePoint::violation(std::span<const double> scales) && {
  if (form == Form::Dense) {
    traitsOf(block.kind).balance(block, side, scales, dense);
    return coneViolation(block, side, dense);
  }
  for (auto &[i, j, value] : listed.entries)
    value /= std::sqrt(scales[i] * scales[j]);
  if (form == Form::Cliques) {
    // No eigenvalue moves by more than the Frobenius norm of what is added.
    double squares = 0;
    for (const auto [i, j, value] : strays)
      squares += 2 * value * value / (scales[i] * scales[j]);
    return violationOfCliques(listed) + std::sqrt(squares);
  }
  if (const std::optional<double> found = violationOfSparse(listed))
    return *found;
  dense.resize(packedSize(block.order));
  for (const auto [i, j, value] : listed.entries)
    dense[packedIndex(i, j)] = value;
  return coneViolation(block, side, dense);
}

void ConePoint::shrinkTail(double factor) {
  if (!block.isMatrix()) {
    const auto heads = std::span(dense).first(numHeads(block));
    for (double &entry : std::span(dense).subspan(heads.size()))
      entry *= std::ranges::min(heads) > 0 ? factor : 0;
    return;
  }
  const auto factorAt = [&](Index i, Index j) { return head(i) > 0 && head(j) > 0 ? factor : 0; };
  for (auto &[i, j, value] : listed.entries)
    value *= i == j ? 1 : factorAt(i, j);
  for (Index i = 0; form == Form::Dense && i < block.order; ++i)
    for (Index j = 0; j < i; ++j)
      dense[packedIndex(i, j)] *= factorAt(i, j);
}

void ConePoint::storeIn(SolutionPart &ray, std::size_t position) && {
  if (form == Form::Cliques)
    ray.partialRayMatrices[position] = std::move(listed);
  else if (block.isMatrix() && position < ray.rayMatrices.size())
    ray.rayMatrices[position] = std::move(dense);
}

} // namespace conepass::detail
