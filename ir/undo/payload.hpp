// How the fields of a transform become bytes and back. This layout is part of the log's format.
//
// Fields follow one another in the order given, little-endian. A span is a 32-bit count, zeros up
// to a multiple of eight bytes, then its elements.
#pragma once

#include "conepass/ir/support/error.hpp"

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>

namespace conepass::detail {

static_assert(std::endian::native == std::endian::little);

inline constexpr std::size_t payloadAlignment = 8;

constexpr std::size_t alignPayload(std::size_t offset) {
  return (offset + payloadAlignment - 1) / payloadAlignment * payloadAlignment;
}

template <class T>
concept PlainData = std::is_trivially_copyable_v<T> && !std::is_pointer_v<T> &&
                    !requires(T view) { view.data(); } && alignof(T) <= payloadAlignment;

/// Measures the payload.
class PayloadSizer {
public:
  void operator()(const auto &...fields) { (add(fields), ...); }
  [[nodiscard]] std::size_t size() const { return offset; }

private:
  template <PlainData T>
  void add(const T & /*field*/) {
    offset += sizeof(T);
  }
  template <PlainData T>
  void add(std::span<const T> field) {
    offset = alignPayload(offset + sizeof(std::uint32_t)) + field.size_bytes();
  }

  std::size_t offset = 0;
};

/// Writes the payload, and points each span at its copy, which no edit of the problem can move.
class PayloadWriter {
public:
  explicit PayloadWriter(std::byte *bytes) : bytes(bytes) {}
  void operator()(auto &...fields) { (write(fields), ...); }

private:
  template <PlainData T>
  void write(const T &field) {
    std::memcpy(bytes + offset, &field, sizeof(T));
    offset += sizeof(T);
  }
  template <PlainData T>
  void write(std::span<const T> &field) {
    write(static_cast<std::uint32_t>(field.size()));
    while (offset % payloadAlignment != 0)
      bytes[offset++] = std::byte{0};
    if (!field.empty())
      std::memcpy(bytes + offset, field.data(), field.size_bytes());
    field = {reinterpret_cast<const T *>(bytes + offset), field.size()};
    offset += field.size_bytes();
  }

  std::byte *bytes;
  std::size_t offset = 0;
};

/// Reads a payload that starts at a multiple of eight bytes. Spans point into it.
class PayloadReader {
public:
  explicit PayloadReader(std::span<const std::byte> bytes) : bytes(bytes) {}
  void operator()(auto &...fields) { (read(fields), ...); }
  [[nodiscard]] bool atEnd() const { return offset == bytes.size(); }

private:
  const std::byte *take(std::size_t size) {
    if (size > bytes.size() - offset)
      throw Error("a record of the undo log is cut short");
    offset += size;
    return bytes.data() + offset - size;
  }
  template <PlainData T>
  void read(T &field) {
    std::memcpy(&field, take(sizeof(T)), sizeof(T));
  }
  template <PlainData T>
  void read(std::span<const T> &field) {
    std::uint32_t count = 0;
    read(count);
    take(alignPayload(offset) - offset);
    field = {reinterpret_cast<const T *>(take(count * sizeof(T))), count};
  }

  std::span<const std::byte> bytes;
  std::size_t offset = 0;
};

} // namespace conepass::detail
