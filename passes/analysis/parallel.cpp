#include "conepass/passes/analysis/parallel.hpp"

#include "conepass/passes/analysis/batch.hpp"

#include <bit>

namespace conepass::detail {
namespace {

constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;

/// A hash, zero only for an empty vector, that depends neither on the order of the entries nor on
/// their scale: a pseudo-random combination of the values, relative to the value with the least id.
template <RowOrCol Id>
std::uint32_t hashOf(Entries<Id> entries) {
  if (entries.empty())
    return 0;
  std::uint64_t support = 0;
  double combination = 0;
  Entry<Id> reference = entries.front();
  for (const Entry<Id> &entry : entries) {
    std::uint64_t mixed = (static_cast<std::uint64_t>(entry.id) + 1) * golden;
    mixed ^= mixed >> 29U;
    support += mixed;
    combination += static_cast<double>(static_cast<std::uint32_t>(mixed) | 1U) * entry.value;
    if (entry.id < reference.id)
      reference = entry;
  }
  // The low bits differ by rounding. The factor keeps whole numbers away from the cut.
  const auto values =
      std::bit_cast<std::uint64_t>(combination / reference.value * 0.7390851) >> 28U;
  return std::max(1U, static_cast<std::uint32_t>(((support ^ values) * golden) >> 32U));
}

/// The multiple that `entries` is of `first`, or zero.
template <RowOrCol Id>
double ratioTo(const Scatter<Id> &first, Entries<Id> entries) {
  if (entries.size() != first.entries().size() || first[entries.front().id] == 0)
    return 0;
  const double ratio = entries.front().value / first[entries.front().id];
  for (const auto [id, value] : entries)
    if (tolerance::cancellingSum(value, -ratio * first[id]) != 0)
      return 0;
  return ratio;
}

} // namespace

template <RowOrCol Id>
void ParallelFinder<Id>::forEachGroup(Rewriter &rewriter, WorkList<Id> changed,
                                      const std::function<void(Group &)> &reduce) {
  if (buckets.empty()) {
    const Index left = std::same_as<Id, Row> ? rewriter.numRows() : rewriter.numColumns();
    buckets.assign(std::bit_ceil(2 * static_cast<std::size_t>(left) + 1), none);
  }

  nodes.growTo(numIds<Id>(rewriter), {});
  takeAll(changed, ids);
  if (!inspectAll(rewriter, ids, hashes, [&](Id id) { return hashOf(rewriter.entries(id)); }))
    return;
  sharedHashes.clear();
  for (std::size_t k = 0; k < ids.size(); ++k) {
    constexpr std::size_t lookAhead = 16;
    __builtin_prefetch(&bucket(hashes[std::min(k + lookAhead, ids.size() - 1)]));
    unlink(ids[k]);
    if (hashes[k] != 0 && link(ids[k], hashes[k]) &&
        (sharedHashes.empty() || sharedHashes.back() != hashes[k]))
      sharedHashes.push_back(hashes[k]);
  }
  std::ranges::sort(sharedHashes);
  sharedHashes.erase(std::ranges::unique(sharedHashes).begin(), sharedHashes.end());

  for (const std::uint32_t hash : sharedHashes) {
    collect(rewriter, hash);
    if (!rewriter.spend(1))
      return;
    if (group.size() > 1)
      reduce(group);
  }
}

template <RowOrCol Id>
void ParallelFinder<Id>::unlink(Id id) {
  const Node node = std::exchange(nodes[id], {});
  if (node.hash == 0)
    return;
  (node.previous == none ? bucket(node.hash) : nodes[node.previous].next) = node.next;
  if (node.next != none)
    nodes[node.next].previous = node.previous;
}

template <RowOrCol Id>
bool ParallelFinder<Id>::link(Id id, std::uint32_t hash) {
  const Id head = std::exchange(bucket(hash), id);
  nodes[id] = {.hash = hash, .next = head};
  if (head == none)
    return false;
  nodes[head].previous = id;
  // A long chain is a large group, and is not worth walking for each newcomer.
  int steps = 0;
  for (Id other = head; other != none; other = nodes[other].next)
    if (nodes[other].hash == hash || ++steps > 8)
      return true;
  return false;
}

template <RowOrCol Id>
void ParallelFinder<Id>::collect(Rewriter &rewriter, std::uint32_t hash) {
  group.clear();
  for (Id id = bucket(hash); id != none;) {
    const Node node = nodes[id];
    rewriter.spend(1);
    if (rewriter.isRemoved(id) || rewriter.size(id) == 0)
      unlink(id);
    else if (node.hash == hash)
      group.emplace_back(id, 1);
    id = node.next;
  }
  if (group.size() < 2)
    return;

  // The chain has the newest first, so this is mostly the order of the ids.
  std::ranges::reverse(group);
  first.load(rewriter, rewriter.entries(group.front().id));
  for (Entry<Id> &member : group)
    member.value = ratioTo(first, rewriter.entries(member.id));
  rewriter.spend(std::ssize(group) * std::ssize(first.entries()));
  std::erase_if(group, [](Entry<Id> member) { return member.value == 0; });
}

template class ParallelFinder<Row>;
template class ParallelFinder<Col>;

} // namespace conepass::detail
