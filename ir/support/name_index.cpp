#include "conepass/ir/support/name_index.hpp"

#include <bit>
#include <functional>
#include <utility>

namespace conepass::detail {
namespace {

std::uint32_t hashOf(std::string_view name) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
}

} // namespace

NameIndex::NameIndex(const NameList &names) : names(&names) {
  resize(std::bit_ceil(2 * static_cast<std::size_t>(names.size()) + 16));
  for (Index position = 0; position < names.size(); ++position)
    insert(position);
}

std::optional<Index> NameIndex::find(std::string_view name) const {
  const Index position = slots[probe(name, hashOf(name))].position;
  return position < 0 ? std::nullopt : std::optional(position);
}

bool NameIndex::insert(Index position) {
  if (2 * count >= slots.size())
    resize(2 * slots.size());
  const std::string_view name = (*names)[position];
  const std::uint32_t hash = hashOf(name);
  Slot &slot = slots[probe(name, hash)];
  if (slot.position >= 0)
    return false;
  slot = {hash, position};
  ++count;
  return true;
}

std::size_t NameIndex::probe(std::string_view name, std::uint32_t hash) const {
  const std::size_t mask = slots.size() - 1;
  std::size_t at = hash & mask;
  while (slots[at].position >= 0 &&
         (slots[at].hash != hash || (*names)[slots[at].position] != name))
    at = (at + 1) & mask;
  return at;
}

void NameIndex::resize(std::size_t capacity) {
  for (const Slot &slot : std::exchange(slots, std::vector<Slot>(capacity))) {
    if (slot.position < 0)
      continue;
    std::size_t at = slot.hash & (capacity - 1);
    while (slots[at].position >= 0)
      at = (at + 1) & (capacity - 1);
    slots[at] = slot;
  }
}

} // namespace conepass::detail
