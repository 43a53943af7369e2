// Small pieces of text handling that the formats share. None depends on the locale.
#pragma once

#include <string>
#include <string_view>

namespace conepass::detail {

/// A space or an ASCII control character below it.
constexpr bool isBlank(char c) { return static_cast<unsigned char>(c) <= ' '; }
constexpr bool isDigit(char c) { return '0' <= c && c <= '9'; }
constexpr bool isLetter(char c) { return ('a' <= c && c <= 'z') || ('A' <= c && c <= 'Z'); }
/// Whether `byte` is a later byte of a UTF-8 character.
constexpr bool continuesCharacter(char byte) { return (byte & 0xC0) == 0x80; }
constexpr char lowerCase(char c) {
  return 'A' <= c && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

std::string_view trim(std::string_view text);
std::string toLower(std::string_view text);

constexpr bool equalsIgnoringCase(std::string_view a, std::string_view b) {
  if (a.size() != b.size())
    return false;
  for (std::size_t k = 0; k < a.size(); ++k)
    if (lowerCase(a[k]) != lowerCase(b[k]))
      return false;
  return true;
}

/// `text` in single quotes for a message, cut short if it is long.
std::string quote(std::string_view text);

/// The double nearest to all of `word`, which may have a plus sign or a Fortran exponent (1D3), or
/// be "inf" or "infinity". Anything else gives NaN.
double parseNumber(std::string_view word);

/// Appends the shortest decimal that parses back to `value`. Zero has no sign.
void appendNumber(std::string &text, double value);

} // namespace conepass::detail
