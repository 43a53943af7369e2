// Values on their way between processes of one machine.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <tuple>
#include <type_traits>
#include <vector>

namespace conepass::detail {

/// A number is its bytes. An array or a string is its length in eight bytes, and then its entries.
class Parcel {
public:
  Parcel() = default;
  explicit Parcel(std::string bytes) : content(std::move(bytes)) {}

  template <class... Values>
  static Parcel of(const Values &...values) {
    Parcel parcel;
    (parcel.put(values), ...);
    return parcel;
  }

  /// Returns false if it holds something else.
  template <class... Values>
  bool unpack(Values &...values) {
    return (take(values) && ...) && next == content.size();
  }

  [[nodiscard]] std::string_view bytes() const { return content; }

private:
  template <class T>
  void put(const T &value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      content.append(reinterpret_cast<const char *>(&value), sizeof(T));
    } else {
      put(std::uint64_t{value.size()});
      for (const auto &entry : value)
        put(entry);
    }
  }

  template <class T>
  bool take(T &value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      if (content.size() - next < sizeof(T))
        return false;
      std::memcpy(&value, content.data() + next, sizeof(T));
      next += sizeof(T);
      return true;
    } else {
      std::uint64_t size = 0;
      if (!take(size) || size > content.size() - next)
        return false;
      value.resize(size);
      bool isWhole = true;
      for (auto &entry : value)
        isWhole = isWhole && take(entry);
      return isWhole;
    }
  }

  std::string content;
  std::size_t next = 0;
};

} // namespace conepass::detail
