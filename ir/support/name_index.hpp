// Finding a row or column by its name.
#pragma once

#include "conepass/ir/support/name_list.hpp"

#include <optional>

namespace conepass::detail {

/// An open-addressing hash index into a NameList, which may grow while it is indexed.
class NameIndex {
public:
  /// Indexes all of `names`; of two equal names, the first is found.
  explicit NameIndex(const NameList &names);

  [[nodiscard]] std::optional<Index> find(std::string_view name) const;

  /// Indexes `names[position]`. Returns false if that name is indexed already.
  bool insert(Index position);

private:
  struct Slot {
    std::uint32_t hash = 0;
    Index position = -1;
  };

  [[nodiscard]] std::size_t probe(std::string_view name, std::uint32_t hash) const;
  void resize(std::size_t capacity);

  const NameList *names;
  std::vector<Slot> slots;
  std::size_t count = 0;
};

} // namespace conepass::detail
