// The names of a problem's rows or columns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace conepass {

/// A position among rows, columns or nonzeros.
using Index = std::int32_t;

/// A list of strings in one allocation.
class NameList {
public:
  [[nodiscard]] Index size() const { return static_cast<Index>(ends.size()); }
  [[nodiscard]] bool empty() const { return ends.empty(); }

  [[nodiscard]] std::string_view operator[](Index i) const {
    const std::size_t begin = i == 0 ? 0 : ends[i - 1];
    return {characters.data() + begin, ends[i] - begin};
  }

  void append(std::string_view name) {
    characters.append(name);
    ends.push_back(characters.size());
  }

  /// The names at the ascending positions `kept`.
  [[nodiscard]] NameList select(std::span<const Index> kept) const;

  bool operator==(const NameList &) const = default;

private:
  std::string characters;
  std::vector<std::size_t> ends;
};

} // namespace conepass
