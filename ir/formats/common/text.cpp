#include "conepass/ir/formats/common/text.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <fast_float/fast_float.h>
#include <fmt/compile.h>
#include <limits>

namespace conepass::detail {

std::string_view trim(std::string_view text) {
  while (!text.empty() && isBlank(text.front()))
    text.remove_prefix(1);
  while (!text.empty() && isBlank(text.back()))
    text.remove_suffix(1);
  return text;
}

std::size_t asciiLength(std::string_view text) {
  constexpr std::uint64_t highBits = 0x8080808080808080;
  std::array<std::uint64_t, 4> words{};
  std::size_t at = 0;
  for (; at + sizeof words <= text.size(); at += sizeof words) {
    std::memcpy(words.data(), text.data() + at, sizeof words);
    if (((words[0] | words[1] | words[2] | words[3]) & highBits) != 0)
      break;
  }
  while (at < text.size() && static_cast<unsigned char>(text[at]) < 0x80)
    ++at;
  return at;
}

double parseNumber(std::string_view word) {
  constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();
  // Most entries of most matrices are like "1" or "-1.".
  const bool negative = word.starts_with('-');
  if (const std::string_view digit = word.substr(negative ? 1 : 0);
      (digit.size() == 1 || (digit.size() == 2 && digit[1] == '.')) && isDigit(digit[0]))
    return negative ? '0' - digit[0] : digit[0] - '0';

  if (word.starts_with('+') && !word.starts_with("+-"))
    word.remove_prefix(1);
  const char *const begin = word.data();
  const char *const end = begin + word.size();
  double value = 0;
  const auto [stop, error] = fast_float::from_chars(begin, end, value);
  if (error == std::errc::invalid_argument)
    return notANumber;
  if (stop == end)
    return value;

  std::array<char, 64> respelled;
  if (lowerCase(*stop) != 'd' || word.size() > respelled.size())
    return notANumber;
  std::ranges::copy(word, respelled.begin());
  respelled[stop - begin] = 'e';
  return parseNumber({respelled.data(), word.size()});
}

void appendNumber(std::string &text, double value) {
  std::array<char, 32> digits;
  const bool isWhole = std::abs(value) < 1e9 && value == static_cast<std::int32_t>(value);
  const char *end =
      isWhole ? fmt::format_to(digits.data(), FMT_COMPILE("{}"), static_cast<std::int32_t>(value))
              : fmt::format_to(digits.data(), FMT_COMPILE("{}"), value);
  text.append(digits.data(), end - digits.data());
}

} // namespace conepass::detail
