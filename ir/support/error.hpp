// How the library reports trouble: it throws or calls a handler, and never prints or exits.
#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace conepass {

/// Bad input or usage. The message is complete, and names the file and line where there is one.
class Error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// Receives each warning as a complete message. An empty handler discards them.
using WarningHandler = std::function<void(const std::string &)>;

namespace detail {

/// A text being parsed, with the file name to blame.
struct Source {
  std::string_view name;
  std::string_view text;

  /// "name:line:column: severity: message", then the line and a caret under byte `offset`.
  [[nodiscard]] std::string describe(std::size_t offset, std::string_view severity,
                                     std::string_view message) const;
  [[noreturn]] void fail(std::size_t offset, std::string_view message) const;
};

/// An Error whose message already begins with "file:line:column: error:".
class SourceError : public Error {
public:
  using Error::Error;
};

} // namespace detail
} // namespace conepass
