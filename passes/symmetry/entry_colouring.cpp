#include "conepass/passes/symmetry/entry_colouring.hpp"

#include "conepass/passes/symmetry/candidates.hpp"
#include "conepass/passes/symmetry/dense_square.hpp"

namespace conepass::detail {
namespace {

/// A hash of a pair in no order.
std::uint64_t hashOfPair(Residue a, Residue b) { return a.bits() + b.bits(); }

/// So small that sums of products are exact, up to the order 2^15.
double smallWholeNumber(Residue colour) {
  constexpr std::uint64_t range = 1U << 20U;
  return static_cast<double>(colour.bits() % range) - 0.5 * range;
}

} // namespace

template <RowOrCol Id>
EntryColouring<Id>::EntryColouring(const WorkingProblem &problem, Cone cone,
                                   const SignedColouring<Id> &colours)
    : cone(cone), order(problem.block(cone).order),
      indices(order, combine(colours.entryColour(true, 0), order)) {
  for (const ConeMember &member : problem.block(cone).members)
    if (isUsed(problem, Id{member.index}))
      used.push_back(member);
}

template <RowOrCol Id>
void EntryColouring<Id>::refineIndices(SignedColouring<Id> &colours) {
  std::vector<Residue> sums(order);
  for (const auto [id, i, j] : used) {
    sums[i] += combine(colours[Id{id}], indices[j].bits());
    sums[j] += combine(colours[Id{id}], indices[i].bits());
  }
  for (Index i = 0; i < order; ++i)
    indices[i] = combine(indices[i], sums[i].bits());
  for (const auto [id, i, j] : used)
    colours[Id{id}] = combine(colours[Id{id}], hashOfPair(indices[i], indices[j]));
}

template <RowOrCol Id>
void EntryColouring<Id>::refineEntries(SignedColouring<Id> &colours) {
  if (entries.empty())
    for (Index i = 0; i < order; ++i)
      for (Index j = 0; j <= i; ++j)
        entries.push_back(
            combine(colours.entryColour(i == j, 0), hashOfPair(indices[i], indices[j])));
  for (const auto [id, i, j] : used)
    entries[packedIndex(i, j)] = colours[Id{id}];

  std::vector<double> matrix(entries.size());
  std::ranges::transform(entries, matrix.begin(), smallWholeNumber);
  matrix = squareOf(matrix, order);
  for (std::size_t k = 0; k < entries.size(); ++k)
    entries[k] = combine(entries[k], static_cast<std::int64_t>(matrix[k]));

  for (const auto [id, i, j] : used)
    colours[Id{id}] = entries[packedIndex(i, j)];
}

template <RowOrCol Id>
Residue EntryColouring<Id>::signature() const {
  Residue sum;
  for (const Residue colour : indices)
    sum += colour;
  return sum;
}

template class EntryColouring<Row>;
template class EntryColouring<Col>;

} // namespace conepass::detail
