#include "conepass/ir/support/name_index.hpp"

#include <bit>
#include <cstring>
#include <functional>
#include <utility>

namespace conepass::detail {
namespace {

/// The lowest byte of a key is zero exactly if the key is only a hash of its name.
constexpr std::uint64_t lowestByte = 0xFF;

std::uint64_t byteAt(std::string_view name, std::size_t at) {
  return std::uint64_t{static_cast<unsigned char>(name[at])} << 8 * at;
}

std::uint64_t fourBytesAt(std::string_view name, std::size_t at) {
  std::uint32_t bytes = 0;
  std::memcpy(&bytes, name.data() + at, sizeof bytes);
  if constexpr (std::endian::native == std::endian::big)
    bytes = __builtin_bswap32(bytes);
  return std::uint64_t{bytes} << 8 * at;
}

inline std::uint64_t keyOf(std::string_view name) {
  const std::size_t size = name.size();
  if (size == 0 || size > 8 || name.front() == '\0' || name.back() == '\0')
    return std::hash<std::string_view>{}(name) & ~lowestByte;
  // Loads that overlap cover every length without a loop.
  return size >= 4 ? fourBytesAt(name, 0) | fourBytesAt(name, size - 4)
                   : byteAt(name, 0) | byteAt(name, size / 2) | byteAt(name, size - 1);
}

} // namespace

NameIndex::NameIndex(const NameList &names) : names(&names) {
  constexpr Index lookahead = 16;
  resize(std::bit_ceil(3 * static_cast<std::size_t>(names.size()) / 2 + 16));
  for (Index position = 0; position < names.size(); ++position) {
    if (position < names.size() - lookahead)
      __builtin_prefetch(&slots[home(keyOf(names[position + lookahead]))]);
    insert(position);
  }
}

bool NameIndex::insert(Index position) {
  if (3 * count >= 2 * slots.size())
    resize(2 * slots.size());
  const std::string_view name = (*names)[position];
  const Key key = keyOf(name);
  Slot &slot = slots[probe(name, key)];
  if (slot.position >= 0)
    return false;
  slot = {std::bit_cast<decltype(slot.key)>(key), position};
  ++count;
  return true;
}

Index NameIndex::positionOf(std::string_view name) const {
  return slots[probe(name, keyOf(name))].position;
}

/// Names such as R0001 and R0002 differ in few bits, which two rounds spread over all.
inline std::size_t NameIndex::home(Key key) const {
  constexpr Key goldenRatio = 0x9E3779B97F4A7C15;
  key = (key ^ key >> 32U) * goldenRatio;
  key = (key ^ key >> 32U) * goldenRatio;
  return key >> 32U & (slots.size() - 1);
}

inline std::size_t NameIndex::probe(std::string_view name, Key key) const {
  for (std::size_t at = home(key);; at = (at + 1) & (slots.size() - 1)) {
    const Slot &slot = slots[at];
    if (slot.position < 0 || (std::bit_cast<Key>(slot.key) == key &&
                              ((key & lowestByte) != 0 || (*names)[slot.position] == name)))
      return at;
  }
}

void NameIndex::resize(std::size_t capacity) {
  for (const Slot &slot : std::exchange(slots, std::vector<Slot>(capacity))) {
    if (slot.position < 0)
      continue;
    std::size_t at = home(std::bit_cast<Key>(slot.key));
    while (slots[at].position >= 0)
      at = (at + 1) & (capacity - 1);
    slots[at] = slot;
  }
}

} // namespace conepass::detail
