#include "conepass/runtime/driver/batches.hpp"

#include <cmath>
#include <map>

namespace conepass::detail {
namespace {

/// Parts of different kinds suit different back ends, so they share no batch.
enum class PartKind : std::uint8_t { Matrices, VectorCones, Quadratic, Linear, Integer };

struct WeighedParts {
  std::vector<Part> parts;
  PartKind kind = PartKind::Linear;
  /// Rows, columns and nonzeros, and the entries of the matrices.
  double weight = 0;
};

WeighedParts weighPart(const Problem &problem, Part part) {
  WeighedParts weighed{.weight = static_cast<double>(part.rows.members.size())};
  bool hasIntegers = false;
  for (const Index j : part.columns.members) {
    weighed.weight += 1 + problem.matrix[j].size() + problem.quadraticTerms(j).size();
    hasIntegers |= problem.integer[j] != 0;
    if (problem.quadraticTerms(j).size() > 0)
      weighed.kind = PartKind::Quadratic;
  }
  for (const auto &[places, cones] : {std::pair(&part.columns.cones, &problem.columnCones),
                                      std::pair(&part.rows.cones, &problem.rowCones)})
    for (const Index k : *places) {
      const ConeBlock &cone = (*cones)[k];
      weighed.kind =
          std::min(weighed.kind, cone.isMatrix() ? PartKind::Matrices : PartKind::VectorCones);
      weighed.weight += cone.isMatrix() ? std::pow(cone.order, 2) : 0;
    }
  if (hasIntegers)
    weighed.kind = PartKind::Integer;
  weighed.parts.push_back(std::move(part));
  return weighed;
}

/// Puts parts together until each batch has `least` weight.
void fillBatches(std::vector<WeighedParts> parts, double least,
                 std::vector<WeighedParts> &batches) {
  std::ranges::stable_sort(parts, std::greater(), &WeighedParts::weight);
  for (bool isOpen = false; WeighedParts & next : parts) {
    WeighedParts &batch =
        isOpen ? batches.back() : batches.emplace_back(WeighedParts{{}, next.kind});
    batch.parts.push_back(std::move(next.parts.front()));
    batch.weight += next.weight;
    isOpen = batch.weight < least;
  }
}

} // namespace

std::vector<std::vector<Part>> batchParts(const Problem &problem) {
  // A solver takes milliseconds to start, whatever it is given.
  constexpr double leastWeight = 5000;
  constexpr double mostBatches = 32;
  constexpr double largestShare = 0.8;

  std::vector<Part> parts = findParts(problem);
  if (parts.size() < 2)
    return {};
  std::map<PartKind, std::vector<WeighedParts>> byKind;
  std::map<PartKind, double> weights;
  double total = 0;
  for (Part &part : parts) {
    WeighedParts weighed = weighPart(problem, std::move(part));
    total += weighed.weight;
    weights[weighed.kind] += weighed.weight;
    byKind[weighed.kind].push_back(std::move(weighed));
  }
  std::vector<WeighedParts> batches;
  const std::size_t numIntegerParts = byKind[PartKind::Integer].size();
  for (auto &[kind, members] : byKind)
    fillBatches(std::move(members), std::max(weights[kind] / mostBatches, leastWeight), batches);

  // The search trees of integer parts multiply, so there even a small part matters.
  const double largest = std::ranges::max_element(batches, {}, &WeighedParts::weight)->weight;
  if (numIntegerParts < 2 && (largest > largestShare * total || total < leastWeight))
    return {};
  std::ranges::stable_sort(batches, {}, &WeighedParts::weight);
  std::vector<std::vector<Part>> result(batches.size());
  std::ranges::transform(batches, result.begin(),
                         [](WeighedParts &batch) { return std::move(batch.parts); });
  return result;
}

} // namespace conepass::detail
