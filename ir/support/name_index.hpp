// Finding a row or column by its name.
#pragma once

#include "conepass/ir/support/name_list.hpp"

#include <array>
#include <optional>

namespace conepass::detail {

/// An open-addressing hash index into a NameList, which may grow while it is indexed.
class NameIndex {
public:
  /// Indexes all of `names`; of two equal names, the first is found. This is much faster than
  /// inserting them one by one.
  explicit NameIndex(const NameList &names);

  [[nodiscard]] std::optional<Index> find(std::string_view name) const {
    const Index position = positionOf(name);
    return position < 0 ? std::nullopt : std::optional(position);
  }

  /// Indexes `names[position]`. Returns false if that name is indexed already.
  bool insert(Index position);

  /// How many different names are indexed.
  [[nodiscard]] Index size() const { return static_cast<Index>(count); }

private:
  /// A name of up to eight bytes is its own key, so finding it touches no memory but its slot.
  using Key = std::uint64_t;

  struct Slot {
    std::array<std::uint32_t, 2> key{}; ///< in halves, to spare the padding
    Index position = -1;
  };

  [[nodiscard]] Index positionOf(std::string_view name) const;
  [[nodiscard]] std::size_t home(Key key) const;
  [[nodiscard]] std::size_t probe(std::string_view name, Key key) const;
  void resize(std::size_t capacity);

  const NameList *names;
  std::vector<Slot> slots;
  std::size_t count = 0;
};

} // namespace conepass::detail
