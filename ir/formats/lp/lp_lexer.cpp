#include "conepass/ir/formats/lp/lp_lexer.hpp"

#include "conepass/ir/formats/common/text.hpp"
#include "conepass/ir/formats/mps/mps.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <fmt/core.h>

namespace conepass::detail {
namespace {

/// A longer spelling comes before its prefixes.
constexpr auto lpKeywords = [] {
  using enum LpSection;
  constexpr bool rare = true;
  return std::to_array<LpKeyword>({
      {"minimize", Minimize},
      {"minimise", Minimize},
      {"minimum", Minimize},
      {"min", Minimize},
      {"maximize", Maximize},
      {"maximise", Maximize},
      {"maximum", Maximize},
      {"max", Maximize},
      {"subject to", Constraints},
      {"such that", Constraints},
      {"st", Constraints},
      {"s.t.", Constraints},
      {"st.", Constraints},
      // A solver may put these off, but no solution may break them.
      {"lazy constraints", Constraints},
      {"user cuts", Constraints},
      {"bounds", Bounds},
      {"bound", Bounds},
      {"general constraints", Unsupported, "general constraints"},
      {"general constraint", Unsupported, "general constraints"},
      {"gencons", Unsupported, "general constraints"},
      {"generals", Generals},
      {"general", Generals},
      {"gen", Generals},
      {"integers", Generals},
      {"integer", Generals},
      {"int", Generals, {}, rare},
      {"ints", Generals, {}, rare},
      {"gens", Generals, {}, rare},
      {"bins", Binaries, {}, rare},
      {"binaries", Binaries},
      {"binary", Binaries},
      {"bin", Binaries},
      {"semi-continuous", SemiContinuous},
      {"semi continuous", SemiContinuous, {}, rare},
      {"semicontinuous", SemiContinuous, {}, rare},
      {"s.c.", SemiContinuous, {}, rare},
      {"semi-integers", SemiIntegers, {}, rare},
      {"semi-integer", SemiIntegers, {}, rare},
      {"semi integers", SemiIntegers, {}, rare},
      {"semi integer", SemiIntegers, {}, rare},
      {"s.i.", SemiIntegers, {}, rare},
      {"semis", SemiContinuous},
      {"semi", SemiContinuous},
      {"sos", OrderedSets},
      {"sos1", OrderedSets, {}, rare},
      {"sos2", OrderedSets, {}, rare},
      {"partial integers", Unsupported, "partly integer columns", rare},
      {"partial integer", Unsupported, "partly integer columns", rare},
      {"p.i.", Unsupported, "partly integer columns", rare},
      {"pwl", Unsupported, "piecewise-linear constraints"},
      {"pwlobj", Unsupported, "a piecewise-linear objective"},
      {"scenario", Unsupported, "several scenarios"},
      {"end", End},
  });
}();

bool endsLpName(char c) {
  return isBlank(c) || std::string_view("+-*^<>=:\\]").find(c) != std::string_view::npos;
}

/// How much of `text` spells the keyword; zero if it does not.
std::size_t matchKeyword(std::string_view text, std::string_view spelling) {
  std::size_t at = 0;
  for (const char c : spelling) {
    if (at == text.size() ||
        (c == ' ' ? text[at] != ' ' && text[at] != '\t' : lowerCase(text[at]) != c))
      return 0;
    at = c == ' ' ? std::min(text.find_first_not_of(" \t", at), text.size()) : at + 1;
  }
  return at == text.size() || endsLpName(text[at]) ? at : 0;
}

} // namespace

bool beginsLpKeyword(std::string_view word) {
  return std::ranges::any_of(lpKeywords, [&](const LpKeyword &keyword) {
    return equalsIgnoringCase(word, keyword.spelling.substr(0, keyword.spelling.find(' ')));
  });
}

void LpLexer::skipBlanks() {
  const std::string_view text = source.text;
  while (at < text.size() && (isBlank(text[at]) || text[at] == '\\')) {
    isFirstOnLine = isFirstOnLine || text[at] == '\n' || text[at] == '\r';
    at = text[at] == '\\' ? std::min(text.find_first_of("\r\n", at), text.size()) : at + 1;
  }
}

std::string_view LpLexer::advance(std::size_t length) {
  const std::string_view token = rest().substr(0, length);
  if (length > 0) {
    at += length;
    isFirstOnLine = false;
    skipBlanks();
  }
  return token;
}

void LpLexer::resumeFrom(const LpLexer &other) {
  at = other.at;
  isFirstOnLine = other.isFirstOnLine;
}

bool LpLexer::take(std::string_view symbol) {
  return sees(symbol) && !advance(symbol.size()).empty();
}

bool LpLexer::takeWord(std::string_view word) {
  return !advance(matchKeyword(rest(), word)).empty();
}

const LpKeyword *LpLexer::takeKeyword() {
  for (const LpKeyword &keyword : lpKeywords)
    if (takeWord(keyword.spelling))
      return &keyword;
  return nullptr;
}

void LpLexer::skipWord() {
  const std::string_view text = rest();
  advance(std::ranges::find_if(text, [](char c) { return isBlank(c) || c == '\\'; }) -
          text.begin());
}

/// Within brackets, as in x[-1], anything goes but a blank.
std::string_view LpLexer::name() const {
  const std::string_view text = rest();
  if (text.empty() || isDigit(text[0]) || text[0] == '[' ||
      (text[0] == '.' && text.size() > 1 && isDigit(text[1])))
    return {};
  std::size_t length = 0;
  for (int depth = 0;
       length < text.size() && (depth > 0 ? !isBlank(text[length]) : !endsLpName(text[length]));
       ++length)
    depth += static_cast<int>(text[length] == '[') - static_cast<int>(text[length] == ']');
  return text.substr(0, length);
}

std::string_view LpLexer::takeName() { return advance(name().size()); }

std::string_view LpLexer::takeLabel() {
  const std::string_view text = rest();
  std::size_t length = name().size();
  while (length < text.size() && !isBlank(text[length]) &&
         std::string_view(":<>=\\").find(text[length]) == std::string_view::npos)
    ++length;
  const std::size_t colon = text.find_first_not_of(" \t", length);
  if (length == 0 || colon == std::string_view::npos || text[colon] != ':')
    return {};
  return advance(colon + 1).substr(0, length);
}

std::optional<double> LpLexer::takeNumber() {
  const std::string_view text = rest();
  const auto skipDigits = [&](std::size_t from) {
    return std::min(text.find_first_not_of("0123456789.", from), text.size());
  };
  std::size_t length = name().empty() ? skipDigits(0) : 0;
  if (length == 0)
    return std::nullopt;
  if (length + 1 < text.size() && lowerCase(text[length]) == 'e') {
    const std::size_t digits =
        length + (text[length + 1] == '+' || text[length + 1] == '-' ? 2 : 1);
    length = digits < text.size() && isDigit(text[digits]) ? skipDigits(digits) : length;
  }
  const double value = parseNumber(text.substr(0, length));
  if (std::isnan(value))
    fail(quote(text.substr(0, length)) + " is not a number");
  if (text.substr(length).starts_with(','))
    fail("a number has a decimal point, not a comma");
  advance(length);
  return value < mpsInfinity ? value : infinity;
}

double LpLexer::takeSigns() {
  double product = 0;
  while (sees("+") || (sees("-") && !sees("->")))
    product = (product == 0 ? 1 : product) * (advance(1) == "-" ? -1 : 1);
  return product;
}

std::optional<double> LpLexer::takeBound() {
  LpLexer ahead = *this;
  const double sign = ahead.takeSigns() < 0 ? -1 : 1;
  const std::optional<double> size =
      ahead.takeWord("infinity") || ahead.takeWord("inf") ? infinity : ahead.takeNumber();
  if (!size)
    return std::nullopt;
  resumeFrom(ahead);
  return sign * *size + 0.0;
}

std::optional<LpRelation> LpLexer::takeRelation() {
  if (take("<=") || take("=<") || take("<"))
    return LpRelation::Less;
  if (take(">=") || take("=>") || take(">"))
    return LpRelation::Greater;
  return take("==") || take("=") ? std::optional(LpRelation::Equal) : std::nullopt;
}

void LpLexer::expected(std::string_view what) const {
  const std::string_view text = rest();
  fail(atEnd() ? fmt::format("expected {}, but the file ends before End; is it truncated?", what)
               : fmt::format("expected {}, found {}", what,
                             quote(text.substr(0, text.find_first_of(" \t\r\n")))));
}

} // namespace conepass::detail
