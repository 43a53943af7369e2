// The work lists of all passes, for rows or for columns.
#pragma once

#include "conepass/ir/ids.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>

namespace conepass::detail {

inline constexpr std::uint32_t sampleRatio = 16;

/// One list of ids in the order of their last change, and a cursor into it for each reader. So
/// recording a change costs the same for any number of passes. At first everything has changed.
template <RowOrCol Id>
class ChangeJournal {
public:
  explicit ChangeJournal(Index count) {
    positions.resize(count);
    ids.reserve(3 * static_cast<std::size_t>(count));
    ids.resize(count);
    for (Index i = 0; i < count; ++i) {
      ids[i] = Id{i};
      positions[Id{i}] = i;
    }
  }

  void touch(Id id) {
    Index &position = positions[id];
    if (position >= furthestCursor)
      return;
    ids[position] = gap;
    position = static_cast<Index>(ids.size());
    ids.push_back(id);
  }

  /// No reader will see `id` again.
  void retire(Id id) {
    if (positions[id] != retired)
      ids[std::exchange(positions[id], retired)] = gap;
  }

  /// Makes room for one more id, which starts retired.
  void extend() { positions.growTo(positions.size() + 1, retired); }

  void revive(Id id) {
    positions[id] = static_cast<Index>(ids.size());
    ids.push_back(id);
  }

  void selectReader(std::size_t newReader) {
    cursors.resize(std::max(cursors.size(), newReader + 1));
    cursors[reader] = cursor;
    if (ids.size() > 2 * static_cast<std::size_t>(positions.size()))
      closeGaps();
    reader = newReader;
    cursor = cursors[reader];
  }

  /// The present reader will see every id again.
  void rewind() { cursor = 0; }

  /// While this is on, readers pass over all ids but one in `sampleRatio`.
  void setSampling(bool on) { sampleMask = on ? sampleRatio - 1 : 0; }

  std::optional<Id> next() {
    while (cursor < std::ssize(ids))
      if (const Id id = ids[cursor++]; id != gap && isInSample(id)) {
        furthestCursor = std::max(furthestCursor, cursor);
        return id;
      }
    return std::nullopt;
  }

private:
  static constexpr Id gap{-1};
  static constexpr Index retired = std::numeric_limits<Index>::max();

  /// The sample is made of scattered runs of ids, since neighbours tend to reduce each other.
  [[nodiscard]] bool isInSample(Id id) const {
    constexpr std::uint32_t runLength = 64;
    constexpr std::uint32_t goldenRatio = 0x9E3779B9;
    const std::uint32_t hash = static_cast<std::uint32_t>(indexOf(id)) / runLength * goldenRatio;
    return (hash >> (32 - std::countr_zero(sampleRatio)) & sampleMask) == 0;
  }

  void closeGaps() {
    for (Index &position : cursors)
      position -= static_cast<Index>(std::count(ids.begin(), ids.begin() + position, gap));
    furthestCursor = std::ranges::max(cursors);
    std::erase(ids, gap);
    for (Index position = 0; position < std::ssize(ids); ++position)
      positions[ids[position]] = position;
  }

  Buffer<Id> ids;
  IdArray<Id, Index> positions;
  std::vector<Index> cursors{0};
  std::size_t reader = 0;
  Index cursor = 0;
  Index furthestCursor = 0;
  std::uint32_t sampleMask = 0;
};

} // namespace conepass::detail
