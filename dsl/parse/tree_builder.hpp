// What the grammar does when it matches, kept apart from Spirit so that both compile quickly.
#pragma once

#include "conepass/dsl/syntax.hpp"

namespace conepass::detail::dsl {

/// A piece of the source that the grammar has recognised.
struct Match {
  std::string_view text;
  /// The expressions from here to the top of the builder's stack were made inside it.
  std::size_t base;
};

/// Builds the tree bottom-up, on a stack of finished expressions.
class TreeBuilder {
public:
  explicit TreeBuilder(const Source &source) : source(source) {}

  [[nodiscard]] std::size_t stackSize() const { return stack.size(); }

  void number(Match match);
  void string(Match match);
  /// Replaces the expressions inside `match` by one that has them as operands.
  void node(Match match, ExprKind kind);
  /// Like `node`, but a lone operand stands for itself.
  void chain(Match match, ExprKind kind);
  /// `match` is the operand on top of the stack, perhaps with a `'` after it.
  void transpose(Match match);
  /// `match` is an operator and the operand on top of the stack.
  void join(Match match, Operator joiner);

  /// Begins the statement that `match` names, which the next three complete.
  void declare(Match match, StatementKind kind);
  void indexing(Match match);
  void value(Match match);
  void attribute(Match match, Attribute::Kind kind);

  /// Another name for the same statement, as in `param a, b`.
  void declareAlso(Match match) { furtherNames.push_back(match.text); }
  /// Gives each further name a statement of its own.
  void endStatement(Match match);

  /// Drops what an error left unfinished of the statement that begins at `start`.
  void abandon(const char *start);

  void enterNesting(const char *position);
  void leaveNesting() { --nesting; }

  /// Fails because `what` is not at `position`, the first token after `previousEnd`.
  [[noreturn]] void expected(std::string_view what, const char *previousEnd,
                             const char *position) const;

  [[nodiscard]] Model finish() && { return std::move(model); }

private:
  /// The expression inside `match`, if there is one.
  std::optional<Expr> take(Match match);

  const Source &source;
  Model model;
  std::vector<Expr> stack;
  std::vector<std::string_view> furtherNames;
  int nesting = 0;
};

/// Whether `word` cannot be a name.
bool isReserved(std::string_view word);
bool isAttribute(std::string_view word);

} // namespace conepass::detail::dsl
