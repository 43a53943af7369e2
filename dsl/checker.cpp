// Name resolution and typing: everything that can be decided without the data.
#include "conepass/dsl/limits.hpp"
#include "conepass/dsl/phases.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <unordered_map>
#include <utility>

namespace conepass::detail::dsl {
namespace {

std::string_view describe(Type type) {
  switch (type) {
  case Type::Constant:
    return "a constant";
  case Type::Affine:
    return "an expression with variables";
  case Type::Condition:
    return "a condition";
  case Type::Set:
    return "a set";
  }
  return {};
}

class Checker {
public:
  Checker(const Source &source, Model &model) : source(source), statements(model.statements) {}

  void run() {
    for (Index slot = 0; slot < std::ssize(statements); ++slot) {
      Statement &statement = statements[slot];
      requireFresh(statement.name);
      if (statement.indexing)
        bind(*statement.indexing);
      checkBody(statement);
      indices.clear();
      declared.emplace(statement.name, slot);
    }
  }

private:
  template <class... Args>
  [[noreturn]] void fail(std::string_view position, fmt::format_string<Args...> message,
                         Args &&...args) const {
    failAt(source, position, fmt::format(message, std::forward<Args>(args)...));
  }

  void requireFresh(std::string_view name) const {
    if (declared.contains(name) || std::ranges::count(indices, name) > 0)
      fail(name, "'{}' is already declared", name);
  }

  void checkBody(Statement &statement) {
    switch (statement.kind) {
    case StatementKind::Set:
      return require(Type::Set, *statement.value);
    case StatementKind::Parameter:
      return checkParameter(statement);
    case StatementKind::Variable:
      return checkAttributes(statement.attributes);
    case StatementKind::Minimize:
    case StatementKind::Maximize:
      if (std::exchange(hasObjective, true))
        fail(statement.name, "the model already has an objective");
      arithmetic(*statement.value);
      return;
    case StatementKind::Constraint:
      return checkConstraint(*statement.value);
    }
  }

  void checkParameter(Statement &parameter) {
    if (!parameter.value)
      return;
    Expr &value = *parameter.value;
    if (value.kind != ExprKind::List || !parameter.indexing)
      return require(Type::Constant, value);
    const Expr &indexing = *parameter.indexing;
    if (indexing.filter() || std::ranges::any_of(indexing.binders(), &Expr::varies))
      fail(value.text, "a list cannot fill indices that are filtered or depend on each other");
    checkList(value, parameter.arity());
  }

  void checkList(Expr &list, std::size_t depth) {
    if (depth == 0)
      return require(Type::Constant, list);
    if (list.kind != ExprKind::List)
      fail(list.text, "expected a list: there is one level of brackets for each index");
    for (Expr &item : list.operands)
      checkList(item, depth - 1);
  }

  void checkAttributes(std::span<Attribute> attributes) {
    for (Attribute &attribute : attributes) {
      if (attribute.kind == Attribute::Kind::Symmetric ||
          attribute.kind == Attribute::Kind::Semidefinite)
        fail(attribute.text, "'{}' variables are not supported yet", attribute.text);
      if (&*std::ranges::find(attributes, attribute.kind, &Attribute::kind) != &attribute)
        fail(attribute.text, "the variable already has this {}",
             attribute.bound ? "bound" : "attribute");
      if (attribute.bound)
        require(Type::Constant, *attribute.bound);
    }
  }

  void checkConstraint(Expr &constraint) {
    if (constraint.kind != ExprKind::Comparison)
      fail(constraint.text, "a constraint needs '<=', '>=' or '=='");
    const std::span<Expr> sides = constraint.operands;
    refuseMatrixInequality(constraint);
    for (const Expr &side : sides.subspan(1))
      if (side.joiner != Operator::LessEqual && side.joiner != Operator::GreaterEqual &&
          side.joiner != Operator::Equal)
        fail(side.joinerText, "a constraint compares only with '<=', '>=' or '=='");
    for (Expr &side : sides)
      arithmetic(side);
    if (sides.size() == 2)
      return;
    if (sides.size() > 3 || sides[1].joiner != sides[2].joiner ||
        sides[1].joiner == Operator::Equal)
      fail(sides.back().joinerText, "a two-sided constraint has two '<=' or two '>='");
    for (const Expr *side : {&sides.front(), &sides.back()})
      if (side->type != Type::Constant)
        fail(side->text, "only the middle of a two-sided constraint can hold variables");
  }

  void refuseMatrixInequality(const Expr &comparison) const {
    for (const Expr &side : comparison.operands)
      if (side.joiner == Operator::MatrixLess || side.joiner == Operator::MatrixGreater)
        fail(side.joinerText, "matrix inequalities are not supported yet");
  }

  /// Brings the indices of `indexing` into scope, for the caller to drop.
  void bind(Expr &indexing) {
    for (Expr &part : indexing.operands) {
      if (!part.isBinder())
        return require(Type::Condition, part);
      if (indices.size() == maxIndices)
        fail(part.text, "more than {} indices are in scope", maxIndices);
      const std::size_t usesBefore = indexUses;
      require(Type::Set, part.operands[0]);
      part.varies = indexUses != usesBefore;
      const bool isNamed = part.kind == ExprKind::Binder;
      if (isNamed)
        requireFresh(part.name());
      indices.push_back(isNamed ? part.name() : "");
    }
  }

  void require(Type type, Expr &expr) {
    if (check(expr) != type)
      fail(expr.text, "expected {}, found {}", describe(type), describe(expr.type));
  }

  void requireOperands(Type type, Expr &expr) {
    for (Expr &operand : expr.operands)
      require(type, operand);
  }

  Type arithmetic(Expr &expr) {
    if (check(expr) != Type::Constant && expr.type != Type::Affine)
      fail(expr.text, "expected a number or a variable, found {}", describe(expr.type));
    return expr.type;
  }

  Type check(Expr &expr) { return expr.type = infer(expr); }

  Type infer(Expr &expr) {
    switch (expr.kind) {
    case ExprKind::Name:
      return resolve(expr);
    case ExprKind::Reduction:
      return inferReduction(expr);
    case ExprKind::Negate:
    case ExprKind::Power:
    case ExprKind::Product:
    case ExprKind::Sum:
      return inferArithmetic(expr);
    case ExprKind::Range:
    case ExprKind::SetLiteral:
      requireOperands(Type::Constant, expr);
      return Type::Set;
    case ExprKind::Comparison:
      refuseMatrixInequality(expr);
      requireOperands(Type::Constant, expr);
      return Type::Condition;
    case ExprKind::Not:
    case ExprKind::And:
    case ExprKind::Or:
      requireOperands(Type::Condition, expr);
      return Type::Condition;
    case ExprKind::Call:
    case ExprKind::Slice:
    case ExprKind::List:
      refuse(expr);
    default:
      return Type::Constant;
    }
  }

  [[noreturn]] void refuse(const Expr &expr) const {
    if (expr.kind == ExprKind::Slice)
      fail(expr.text, "slices are not supported yet");
    if (expr.kind == ExprKind::List)
      fail(expr.text, "a list can only give a parameter's values, one level for each index");
    if (expr.name() == "sum")
      fail(expr.text, "a sum needs an index, as in sum(i in I) x[i]");
    if (declared.contains(expr.name()))
      fail(expr.text, "'{}' is not a function; subscripts go in square brackets", expr.name());
    fail(expr.text, "the function '{}' is not supported: only 'sum' is", expr.name());
  }

  Type inferReduction(Expr &reduction) {
    if (reduction.name() != "sum")
      refuse(reduction);
    const std::size_t outer = indices.size();
    bind(reduction.operands[0]);
    const Type type = arithmetic(reduction.operands[1]);
    indices.resize(outer);
    return type;
  }

  Type inferArithmetic(Expr &chain) {
    bool isAffine = false;
    for (Expr &operand : chain.operands) {
      const bool right = arithmetic(operand) == Type::Affine;
      requireLinear(isAffine, operand, right);
      isAffine = isAffine || right;
    }
    return isAffine ? Type::Affine : Type::Constant;
  }

  /// `left` and `right` say which sides of the operand's joiner hold variables.
  void requireLinear(bool left, const Expr &operand, bool right) const {
    const std::string_view at = operand.joinerText;
    if (operand.joiner == Operator::Multiply && left && right)
      fail(at, "this product is not linear: both factors hold variables");
    if (operand.joiner == Operator::Divide && right)
      fail(at, "this quotient is not linear: the divisor holds variables");
    if (operand.joiner == Operator::Modulo && (left || right))
      fail(at, "'mod' of a variable is not linear");
    if (operand.joiner == Operator::Raise && (left || right))
      fail(at, "a power with a variable is not linear");
  }

  Type resolve(Expr &reference) {
    const std::string_view name = reference.name();
    if (const auto index = std::ranges::find(indices, name); index != indices.end()) {
      ++indexUses;
      reference.slot = static_cast<Index>(index - indices.begin());
      return resolveAs(reference, ExprKind::BoundIndex, 0, Type::Constant);
    }
    const auto found = declared.find(name);
    if (found == declared.end()) {
      if (std::ranges::count(statements, name, &Statement::name) > 0)
        fail(name, "'{}' is used before the end of its declaration", name);
      fail(name, "'{}' is not declared", name);
    }
    reference.slot = found->second;
    const Statement &statement = statements[reference.slot];
    switch (statement.kind) {
    case StatementKind::Set:
      return resolveAs(reference, ExprKind::NamedSet, 0, Type::Set);
    case StatementKind::Parameter:
      return resolveAs(reference, ExprKind::Parameter, statement.arity(), Type::Constant);
    case StatementKind::Variable:
      return resolveAs(reference, ExprKind::Variable, statement.arity(), Type::Affine);
    default:
      fail(name, "'{}' labels an objective or a constraint, and has no value", name);
    }
  }

  Type resolveAs(Expr &reference, ExprKind kind, std::size_t arity, Type type) {
    if (reference.operands.size() != arity)
      fail(reference.text, "'{}' takes {} subscript{}, not {}", reference.name(), arity,
           arity == 1 ? "" : "s", reference.operands.size());
    requireOperands(Type::Constant, reference);
    reference.kind = kind;
    return type;
  }

  const Source &source;
  std::vector<Statement> &statements;
  std::unordered_map<std::string_view, Index> declared;
  /// The names of the indices in scope, by slot.
  std::vector<std::string_view> indices;
  std::size_t indexUses = 0;
  bool hasObjective = false;
};

} // namespace

void check(const Source &source, Model &model) { Checker(source, model).run(); }

} // namespace conepass::detail::dsl
