// The syntax tree. Every node views its own text in the source, which is also its position.
#pragma once

#include "conepass/dsl/value.hpp"
#include "conepass/ir/support/error.hpp"

#include <optional>
#include <span>
#include <vector>

namespace conepass::detail::dsl {

/// The comment on each kind shows its operands.
enum class ExprKind : std::uint8_t {
  Literal,
  Name,       ///< name[a, b], or no subscripts. The checker turns it into one of the next four.
  BoundIndex, ///< `slot` counts the indices in scope from the outermost
  NamedSet,   ///< `slot` is the statement that declares it, as for the next two
  Parameter,
  Variable,
  Slice,      ///< : as a subscript
  Call,       ///< name(a, b)
  Reduction,  ///< name(indexing) body
  Negate,     ///< -a
  Not,        ///< not a
  Power,      ///< a ^ b
  Product,    ///< a * b / c mod d
  Sum,        ///< a + b - c
  Range,      ///< a..b
  Comparison, ///< a <= b <= c
  And,        ///< a and b and c
  Or,         ///< a or b or c
  SetLiteral, ///< {a, b}
  List,       ///< [a, b]
  Indexing,   ///< binder, binder : filter
  Binder,     ///< name in set
  Axis,       ///< set: a binder without a name
};

enum class Operator : std::uint8_t {
  None,
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Raise,
  Less,
  LessEqual,
  Equal,
  NotEqual,
  GreaterEqual,
  Greater,
  MatrixLess,
  MatrixGreater,
};

enum class Type : std::uint8_t {
  Constant, ///< a number or a string
  Affine,   ///< holds a variable
  Condition,
  Set,
};

inline bool isNameCharacter(char c) {
  return ('a' <= c && c <= 'z') || ('A' <= c && c <= 'Z') || ('0' <= c && c <= '9') || c == '_';
}

/// The word that `text` begins with, if any.
inline std::string_view leadingWord(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size() && isNameCharacter(text[length]))
    ++length;
  return text.substr(0, length);
}

/// A chain of operators of one precedence is a single node, so only nesting deepens the tree.
struct Expr {
  ExprKind kind = ExprKind::Literal;
  /// What joins this operand to the one before it in a chain.
  Operator joiner = Operator::None;
  /// Set by the checker, like `varies` and `slot`.
  Type type = Type::Constant;
  /// Whether a binder's set depends on an index.
  bool varies = false;
  Index slot = -1;

  std::string_view text;
  /// The text from the joiner on.
  std::string_view joinerText;
  Value literal;
  std::vector<Expr> operands;

  [[nodiscard]] std::string_view name() const { return leadingWord(text); }
  [[nodiscard]] bool isBinder() const { return kind == ExprKind::Binder || kind == ExprKind::Axis; }

  /// The parts of an Indexing.
  [[nodiscard]] const Expr *filter() const {
    return operands.back().isBinder() ? nullptr : &operands.back();
  }
  [[nodiscard]] std::span<const Expr> binders() const {
    return std::span(operands).first(operands.size() - (filter() ? 1 : 0));
  }
};

/// One of the things that follow a variable's name.
struct Attribute {
  enum class Kind : std::uint8_t { Lower, Upper, Integer, Binary, Symmetric, Semidefinite };

  Kind kind;
  std::string_view text;
  std::optional<Expr> bound;
};

enum class StatementKind : std::uint8_t {
  Set,
  Parameter,
  Variable,
  Minimize,
  Maximize,
  Constraint
};

struct Statement {
  StatementKind kind;
  std::string_view name;
  std::optional<Expr> indexing;
  /// What follows the `=` or `:`.
  std::optional<Expr> value;
  std::vector<Attribute> attributes;

  [[nodiscard]] std::size_t arity() const { return indexing ? indexing->binders().size() : 0; }
};

struct Model {
  std::vector<Statement> statements;
  StringPool strings;
};

/// Fails with the caret at the start of `position`, a piece of the source.
[[noreturn]] inline void failAt(const Source &source, std::string_view position,
                                std::string_view message) {
  source.fail(position.data() - source.text.data(), message);
}

} // namespace conepass::detail::dsl
