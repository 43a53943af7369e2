#include "conepass/ir/formats/mps/mps_lexer.hpp"

#include "conepass/ir/formats/common/text.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace conepass::detail {
namespace {

using enum MpsSection;

constexpr auto keywords = std::to_array<MpsKeyword>({
    {"NAME", Name, true},
    {"OBJSENSE", ObjectiveSense, true},
    {"OBJSENS", ObjectiveSense, true},
    {"OBJNAME", ObjectiveName, true},
    {"ROWS", Rows},
    {"LAZYCONS", MoreRows, true},
    {"DELAYEDROWS", MoreRows, true},
    {"USERCUTS", MoreRows, true},
    {"MODELCUTS", MoreRows, true},
    {"COLUMNS", Columns},
    {"RHS", Rhs},
    {"RANGES", Ranges},
    {"BOUNDS", Bounds},
    {"ENDATA", End},
    {"QUADOBJ", Quadratic},
    {"QMATRIX", Quadratic},
    {"QSECTION", Quadratic, true},
    {"QCMATRIX", Quadratic, true},
    {"CSECTION", Unsupported, true, "a cone"},
    {"SOS", OrderedSets, true, "special ordered sets"},
    {"SETS", OrderedSets, true, "special ordered sets"},
    {"INDICATORS", Indicators, true, "indicator constraints"},
    {"GENCONS", Unsupported, true, "general constraints"},
    {"PWLOBJ", Unsupported, true, "a piecewise-linear objective"},
});

using enum MpsBoundType::Effect;

constexpr auto boundTypes = std::to_array<MpsBoundType>({
    {"UP", Keep, Value},
    {"LO", Value, Keep},
    {"FX", Value, Value},
    {"FR", Limit, Limit},
    {"MI", Limit, Keep},
    {"PL", Keep, Limit},
    {"BV", Limit, Limit, true},
    {"LI", Value, Keep, true},
    {"UI", Keep, Value, true},
    {"SC", Keep, Value, false, true},
    {"SI", Keep, Value, true, true},
});

/// Columns count from 0. A number may overrun the twelve columns that the standard gives it.
struct FieldColumns {
  std::size_t begin;
  std::size_t end;
  enum : std::uint8_t { Declaration, Reference, Number } holds = Declaration;
};
constexpr auto fixedFields =
    std::to_array<FieldColumns>({{1, 3},
                                 {4, 12},
                                 {14, 22, FieldColumns::Reference},
                                 {24, 38, FieldColumns::Number},
                                 {39, 47, FieldColumns::Reference},
                                 {49, std::string_view::npos, FieldColumns::Number}});

constexpr std::size_t blockSize = 64;

/// Bit k tells whether byte k of the eight at `bytes` is not blank.
std::uint64_t nonblankBits(const char *bytes) {
  constexpr std::uint64_t eachByte = 0x0101010101010101;
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  if constexpr (std::endian::native == std::endian::big)
    word = __builtin_bswap64(word);
  // The sum carries into the top bit of each byte above a space; the product gathers those bits.
  const std::uint64_t tops = ((word & 0x7F * eachByte) + (0x7F - ' ') * eachByte) | word;
  return (tops >> 7U & eachByte) * 0x0102040810204080 >> 56U;
}

} // namespace

const MpsKeyword *findMpsKeyword(std::string_view word) {
  for (const MpsKeyword &keyword : keywords)
    if (equalsIgnoringCase(word, keyword.spelling))
      return &keyword;
  return nullptr;
}

const MpsBoundType *findMpsBoundType(std::string_view word) {
  for (const MpsBoundType &type : boundTypes)
    if (equalsIgnoringCase(word, type.spelling))
      return &type;
  return nullptr;
}

bool MpsLexer::nextLine() {
  while (progress() < source.text.size()) {
    const std::string_view rest = source.text.substr(progress());
    line = rest.substr(0, rest.find('\n'));
    next += std::min(line.size() + 1, rest.size());
    if (line.starts_with('*'))
      continue;
    splitAtBlanks();
    // A name may begin with a star, but a star that stands alone begins a comment.
    if (count > 0 && fields[0] != "*")
      return true;
  }
  return false;
}

void MpsLexer::splitAtBlanks() {
  std::size_t found = 0;
  if (line.size() < blockSize && offsetOf(line) + blockSize <= source.text.size()) {
    // The usual line fits one bit mask, which spares a mispredicted branch at each field's ends.
    std::uint64_t nonblank = 0;
    for (std::size_t at = 0; at < line.size(); at += 8)
      nonblank |= nonblankBits(line.data() + at) << at;
    nonblank &= (std::uint64_t{1} << line.size()) - 1;
    std::uint64_t begins = nonblank & ~(nonblank << 1U);
    std::uint64_t ends = ~nonblank & nonblank << 1U;
    for (; begins != 0 && found < fields.size(); begins &= begins - 1, ends &= ends - 1)
      fields[found++] = {line.data() + std::countr_zero(begins),
                         line.data() + std::countr_zero(ends)};
  } else {
    for (const char *at = line.data(), *end = at + line.size(); found < fields.size();) {
      const char *begin = std::find_if_not(at, end, isBlank);
      if (begin == end)
        break;
      at = std::find_if(begin, end, isBlank);
      fields[found++] = {begin, at};
    }
  }
  count = found;
}

void MpsLexer::splitByColumns(const std::function<bool(std::string_view)> &isName) {
  std::string_view rest = line;
  std::size_t column = 0;
  // A column is a character, which may take several bytes.
  const auto takeUpTo = [&](std::size_t end) {
    std::size_t length = 0;
    for (; column < end && length < rest.size(); ++column)
      do
        ++length;
      while (length < rest.size() && continuesCharacter(rest[length]));
    const std::string_view taken = rest.substr(0, length);
    rest.remove_prefix(length);
    return trim(taken);
  };
  count = 0;
  for (const auto [begin, end, holds] : fixedFields) {
    const std::string_view gap = takeUpTo(begin);
    if (gap.starts_with('$') && count > 0)
      return;
    if (!gap.empty())
      fail(gap, "this text is outside the fields of fixed MPS");
    const std::string_view text = takeUpTo(end);
    if (holds == FieldColumns::Reference && text.starts_with('$') && count > 0 && !isName(text))
      return;
    const std::size_t comment =
        holds == FieldColumns::Number && count > 0 ? text.find('$') : std::string_view::npos;
    if (const std::string_view field = trim(text.substr(0, comment)); !field.empty())
      fields[count++] = field;
    if (comment != std::string_view::npos)
      return;
  }
}

std::string_view MpsLexer::text() const { return trim(line); }

std::string_view MpsLexer::arguments() const { return trim(text().substr(fields[0].size())); }

} // namespace conepass::detail
