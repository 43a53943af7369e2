// Telling hashes apart in constant time.
#pragma once

#include "conepass/ir/ids.hpp"
#include "conepass/passes/fold/residue.hpp"

namespace conepass::detail {

/// Gives different hashes the numbers 0, 1, 2, ... in the order in which they first come.
class Numbering {
public:
  /// Forgets all, and makes room for `count` hashes.
  void reset(std::size_t count) {
    slots.assign(std::bit_ceil(2 * count + 1), none);
    hashes.clear();
  }

  Index operator[](Residue hash) {
    const std::size_t mask = slots.size() - 1;
    std::size_t at = hash.bits() & mask;
    while (slots[at] != none && hashes[slots[at]] != hash)
      at = (at + 1) & mask;
    if (slots[at] == none) {
      slots[at] = size();
      hashes.push_back(hash);
    }
    return slots[at];
  }

  [[nodiscard]] Index size() const { return static_cast<Index>(hashes.size()); }

private:
  static constexpr Index none = -1;

  Buffer<Index> slots;
  Buffer<Residue> hashes;
};

} // namespace conepass::detail
