// The syntax tree. Every node views its own text in the source, which is also its position.
#pragma once

#include "conepass/dsl/atom.hpp"
#include "conepass/dsl/value.hpp"
#include "conepass/ir/support/error.hpp"

#include <optional>
#include <span>
#include <vector>

namespace conepass::detail::dsl {

/// The comment on each kind shows its operands.
enum class ExprKind : std::uint8_t {
  Literal,
  Name,       ///< name[a, b], or no subscripts. The checker turns it into one of the next six.
  NewIndex,   ///< in a binder's pattern; an operand is the value that the filter wants of it
  BoundIndex, ///< `slot` counts the indices in scope from the outermost
  NamedSet,   ///< `slot` is the statement that declares it, as for the next three
  Parameter,
  Variable,
  NamedExpression, ///< also an indeterminate, a polynomial variable, or the dual of a constraint
  Slice,           ///< : as a subscript
  Call,            ///< name(a, b); `slot` is its place among the functions
  Reduction,       ///< name(indexing) body. Unless it is a sum, the checker turns it into:
  ProductOver,     ///< prod(indexing) a
  Union,           ///< union(indexing) set
  AtomCall,        ///< a Call or a Reduction; `slot` is its place among the atoms
  Ordinal,         ///< a Call that looks at the order of a set, such as prev(m)
  PolynomialCall,  ///< a Call of derivative, substitute or evaluate
  Negate,          ///< -a
  Not,             ///< not a
  Transpose,       ///< a'
  Power,           ///< a ^ b
  Product,         ///< a * b / c mod d
  Sum,             ///< a + b - c
  Range,           ///< a..b by c, or no step
  Cross,           ///< a cross b cross c
  SetOperation,    ///< a union b diff c, or a inter b
  Comparison,      ///< a <= b <= c, or a in b
  And,             ///< a and b and c
  Or,              ///< a or b or c
  Implies,         ///< a ==> b
  Exists,          ///< exists(indexing) condition
  ForAll,          ///< forall(indexing) condition
  If,              ///< if a then b else c
  Tuple,           ///< (a, b)
  SetLiteral,      ///< {a, b}
  SetBuilder,      ///< {indexing}
  List,            ///< [a, b]
  Indexing,        ///< binder, binder : filter
  Binder,          ///< pattern in set; `slot` is that of its first index
  Axis,            ///< set: a binder without a pattern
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
  In,
  NotIn,
  Union,
  Difference,
  Intersection,
};

enum class Type : std::uint8_t {
  Constant, ///< a number or a string
  Affine,   ///< holds a variable or an indeterminate
  Condition,
  Set,
  Tuple,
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

  // Set by the checker.
  Type type = Type::Constant;
  /// Whether it depends on an index that is bound outside it.
  bool varies = false;
  /// Whether it is evaluated as a matrix, which may yet have a single entry.
  bool isArray = false;
  /// Whether it holds an indeterminate, and whether a variable.
  bool isPolynomial = false;
  bool hasUnknowns = false;
  /// The components of a tuple or of a set's members, or the indices of a binder. Zero for `{}`.
  /// For a subscript that slices, the subscripts that it stands for.
  int arity = 0;
  Index slot = -1;

  std::string_view text;
  /// The text from the joiner on.
  std::string_view joinerText;
  Value literal{};
  std::vector<Expr> operands;

  [[nodiscard]] std::string_view name() const { return leadingWord(text); }
  /// Whether the joiner is `.*`, `./` or `.^`.
  [[nodiscard]] bool joinsEntrywise() const { return joinerText.starts_with('.'); }
  [[nodiscard]] bool isBinder() const { return kind == ExprKind::Binder || kind == ExprKind::Axis; }

  /// The parts of a binder. An item of the pattern that is no NewIndex pins its component.
  [[nodiscard]] const Expr &set() const { return operands.back(); }
  [[nodiscard]] std::span<const Expr> pattern() const {
    if (operands.front().kind == ExprKind::Tuple)
      return operands.front().operands;
    return std::span(operands).first(operands.size() - 1);
  }

  /// The parts of an Indexing.
  [[nodiscard]] const Expr *filter() const {
    return operands.back().isBinder() ? nullptr : &operands.back();
  }
  [[nodiscard]] std::span<const Expr> binders() const {
    return std::span(operands).first(operands.size() - (filter() ? 1 : 0));
  }
};

/// One of the things that follow the name and the indices in a declaration.
struct Attribute {
  enum class Kind : std::uint8_t {
    Lower,
    Upper,
    Integer,
    Binary,
    Symmetric,
    Semidefinite,
    Text,
    Default,
    Within,
    From,
    Start,
    Polynomial,
  };

  Kind kind;
  std::string_view text;
  /// For From, a List of the file and the columns, in which `*` is a Slice. For Polynomial, a
  /// List of the indeterminates and the degrees.
  std::optional<Expr> operand;
};

enum class StatementKind : std::uint8_t {
  Set,
  Parameter,
  Variable,
  Indeterminate,
  Let,
  Minimize,
  Maximize,
  Constraint,
  Check,
};

/// Why an expression can be shown in an answer, but cannot enter the problem.
struct Objection {
  std::string_view position;
  std::string message;
};

struct Statement {
  StatementKind kind;
  /// For a check, its keyword.
  std::string_view name;
  std::optional<Expr> indexing;
  /// What follows the `=` or `:`.
  std::optional<Expr> value;
  std::vector<Attribute> attributes;

  /// It has an error. A statement that uses it is passed over, to spare follow-on errors.
  bool isBroken = false;
  /// Set by the checker: the statements that it refers to, and the components of a set's members.
  std::vector<Index> uses;
  int setArity = 0;
  /// A parameter whose value uses its own entries.
  bool isRecursive = false;
  /// A constraint whose dual a named expression uses.
  bool isPriced = false;
  /// For a named expression.
  std::optional<Objection> objection;

  /// How many subscripts it takes.
  [[nodiscard]] int arity() const { return indexing ? indexing->arity : 0; }

  [[nodiscard]] const Attribute *find(Attribute::Kind wanted) const {
    const auto found = std::ranges::find(attributes, wanted, &Attribute::kind);
    return found == attributes.end() ? nullptr : &*found;
  }
  [[nodiscard]] const Expr *operandOf(Attribute::Kind wanted) const {
    const Attribute *attribute = find(wanted);
    return attribute ? &*attribute->operand : nullptr;
  }
  /// Whether its file names no column for the first index, so that the rows count in order.
  [[nodiscard]] bool readsRowsInOrder() const {
    const Expr *from = operandOf(Attribute::Kind::From);
    if (from == nullptr)
      return false;
    if (kind == StatementKind::Set)
      return from->operands.size() == 1 && from->text.ends_with(')');
    return from->operands.size() == 2 &&
           arity() == (from->operands[1].kind == ExprKind::Slice ? 2 : 1);
  }
  /// Whether values from outside the model are strings.
  [[nodiscard]] bool holdsText() const {
    const Expr *given = value ? &*value : operandOf(Attribute::Kind::Default);
    return find(Attribute::Kind::Text) || (given && given->literal.isString());
  }
};

struct Model {
  std::vector<Statement> statements;
  StringPool strings;
  std::vector<Atom> atoms;
};

/// Fails with the caret at the start of `position`, a piece of the source.
[[noreturn]] inline void failAt(const Source &source, std::string_view position,
                                std::string_view message) {
  source.fail(position.data() - source.text.data(), message);
}

} // namespace conepass::detail::dsl
