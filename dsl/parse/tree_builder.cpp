#include "conepass/dsl/parse/tree_builder.hpp"

#include "conepass/dsl/habits.hpp"
#include "conepass/dsl/limits.hpp"
#include "conepass/ir/support/suggestion.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>
#include <iterator>
#include <utility>

namespace conepass::detail::dsl {
namespace {

std::string describeToken(std::string_view rest) {
  if (rest.empty())
    return "the end of the file";
  if (const std::string_view word = leadingWord(rest); !word.empty())
    return fmt::format("{}'{}'", isReserved(word) ? "the keyword " : "", word.substr(0, 40));
  std::size_t length = 1;
  while (length < rest.size() && (static_cast<unsigned char>(rest[length]) & 0xC0U) == 0x80)
    ++length;
  return fmt::format("'{}'", rest.substr(0, length));
}

/// Of the last `count` columns, only the k-th stays.
void keepValueColumn(std::vector<Expr> &columns, std::size_t k, std::size_t count) {
  const std::size_t first = columns.size() - count;
  std::swap(columns[first], columns[first + k]);
  columns.resize(first + 1);
}

} // namespace

bool isReserved(std::string_view word) {
  static constexpr auto keywords = std::to_array<std::string_view>(
      {"and", "else", "if", "in", "infinity", "maximize", "minimize", "mod", "not", "or", "param",
       "set", "subject", "sum", "then", "var"});
  return std::ranges::binary_search(keywords, word);
}

bool isAttribute(std::string_view word) {
  static constexpr auto attributes = std::to_array<std::string_view>(
      {"binary", "default", "from", "integer", "psd", "symmetric", "text", "within"});
  return std::ranges::binary_search(attributes, word);
}

void TreeBuilder::number(Match match) {
  const std::optional<double> number = parseNumber(match.text);
  if (!number)
    failAt(source, match.text, "this number is out of range");
  stack.push_back({.text = match.text, .literal = *number});
}

void TreeBuilder::string(Match match) {
  std::string content;
  for (std::string_view rest = match.text.substr(1); rest != "\""; rest.remove_prefix(1)) {
    if (rest.empty())
      failAt(source, match.text, "this string has no closing quote");
    if (rest.starts_with("\\\"") || rest.starts_with("\\\\"))
      rest.remove_prefix(1);
    else if (rest[0] == '\\')
      failAt(source, rest, R"(the only escapes in a string are \" and \\)");
    if (!isStringCharacter(rest[0]))
      failAt(source, rest, "a string cannot hold control characters");
    content += rest[0];
  }
  stack.push_back({.text = match.text, .literal = model.strings.intern(content)});
}

void TreeBuilder::node(Match match, ExprKind kind) {
  std::vector<Expr> operands(std::make_move_iterator(stack.begin() + match.base),
                             std::make_move_iterator(stack.end()));
  stack.resize(match.base);
  stack.push_back({.kind = kind, .text = match.text, .operands = std::move(operands)});
}

void TreeBuilder::chain(Match match, ExprKind kind) {
  if (stack.size() > match.base + 1)
    node(match, kind);
}

void TreeBuilder::transpose(Match match) {
  if (match.text.ends_with('\'') && match.text.size() != stack.back().text.size())
    node(match, ExprKind::Transpose);
}

void TreeBuilder::join(Match match, Operator joiner) {
  stack.back().joiner = joiner;
  stack.back().joinerText = match.text;
}

void TreeBuilder::declare(Match match, StatementKind kind) {
  model.statements.push_back({.kind = kind, .name = match.text});
}

void TreeBuilder::indexing(Match match) { model.statements.back().indexing = take(match); }

void TreeBuilder::value(Match match) {
  Statement &statement = model.statements.back();
  if (statement.value)
    failAt(source, match.text, fmt::format("'{}' already has a value", statement.name));
  statement.value = take(match);
}

void TreeBuilder::attribute(Match match, Attribute::Kind kind) {
  model.statements.back().attributes.push_back({kind, match.text, take(match)});
}

void TreeBuilder::endStatement(Match /*match*/) {
  if (furtherNames.empty())
    return;
  const Statement shared = model.statements.back();
  furtherNames.insert(furtherNames.begin(), shared.name);
  const Expr *from = shared.operandOf(Attribute::Kind::From);
  if (shared.kind == StatementKind::Parameter &&
      (from == nullptr || from->operands.size() <= furtherNames.size() ||
       from->operands.back().kind == ExprKind::Slice))
    failAt(source, furtherNames[1],
           "parameters that share a statement each need a column of its file, as in "
           "param a, b[I] from \"f.csv\" (id, a, b)");

  model.statements.pop_back();
  for (std::size_t k = 0; k < furtherNames.size(); ++k) {
    Statement &statement = model.statements.emplace_back(shared);
    statement.name = furtherNames[k];
    for (Attribute &attribute : statement.attributes)
      if (attribute.kind == Attribute::Kind::From &&
          attribute.operand->operands.size() > furtherNames.size())
        keepValueColumn(attribute.operand->operands, k, furtherNames.size());
  }
  furtherNames.clear();
}

std::optional<Expr> TreeBuilder::take(Match match) {
  if (stack.size() == match.base)
    return std::nullopt;
  Expr top = std::move(stack.back());
  stack.pop_back();
  return top;
}

void TreeBuilder::abandon(const char *start) {
  stack.clear();
  nesting = 0;
  if (!model.statements.empty() && model.statements.back().name.data() >= start)
    model.statements.back().isBroken = true;
  for (const std::string_view name : std::exchange(furtherNames, {}))
    model.statements.push_back({.kind = StatementKind::Parameter, .name = name, .isBroken = true});
}

void TreeBuilder::enterNesting(const char *position) {
  if (++nesting > maxNesting)
    source.fail(position - source.text.data(),
                fmt::format("expressions nest more than {} deep", maxNesting));
}

void TreeBuilder::expected(std::string_view what, const char *previousEnd,
                           const char *position) const {
  const std::string_view rest = source.text.substr(position - source.text.data());
  // What is missing from the end of a line belongs there, not at the start of the next.
  const bool endsLine = rest.empty() || std::find(previousEnd, position, '\n') != position;
  const std::string advice =
      adviceOnSyntax(what, source.text.substr(0, source.text.size() - rest.size()), rest);
  const bool belongsBefore = endsLine && advice.empty() && (rest.empty() || what.starts_with('\''));
  Suggestion suggestion(leadingWord(rest));
  if (what.starts_with("a statement"))
    for (const char *keyword :
         {"set", "param", "var", "minimize", "maximize", "subject", "check", "indeterminate"})
      suggestion.consider(keyword);
  else if (!endsLine && !isReserved(leadingWord(rest)))
    for (const char *keyword : {"integer", "binary", "symmetric", "psd", "default", "within",
                                "from", "start", "polynomial"})
      if (keyword != leadingWord(rest))
        suggestion.consider(keyword);
  source.fail((belongsBefore ? previousEnd : position) - source.text.data(),
              fmt::format("expected {}, found {}{}", what, describeToken(rest),
                          advice.empty() ? suggestion.phrase() : advice));
}

} // namespace conepass::detail::dsl
