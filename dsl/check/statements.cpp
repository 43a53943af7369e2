// What each kind of statement may hold.
#include "conepass/dsl/check/checker.hpp"

#include <utility>

namespace conepass::detail::dsl {
namespace {

bool allows(StatementKind statement, Attribute::Kind attribute) {
  using enum Attribute::Kind;
  if (statement == StatementKind::Set)
    return attribute == Within || attribute == From;
  if (statement == StatementKind::Parameter)
    return attribute != Symmetric && attribute != Semidefinite && attribute != Within &&
           attribute != Start && attribute != Polynomial;
  return attribute != Text && attribute != Default && attribute != Within && attribute != From;
}

std::string_view nounFor(StatementKind kind) {
  if (kind == StatementKind::Set)
    return "set";
  return kind == StatementKind::Parameter ? "parameter" : "variable";
}

/// Whether its last two sets could index the rows and the columns of a square matrix.
bool endsInMatrix(const Statement &variable) {
  if (!variable.indexing || variable.indexing->binders().size() < 2)
    return false;
  const std::span<const Expr> sides = variable.indexing->binders().last(2);
  return sides[0].arity == sides[1].arity;
}

} // namespace

void Checker::run(Diagnostics &diagnostics) {
  for (Index slot = 0; slot < std::ssize(model.statements); ++slot) {
    current = &model.statements[slot];
    indices.clear();
    mayRecurse = false;
    current->isBroken =
        current->isBroken || !diagnostics.attempt(current->name, [&] { checkStatement(*current); });
    if (current->kind != StatementKind::Check)
      declared.emplace(current->name, slot);
  }
}

void Checker::checkStatement(Statement &statement) {
  if (statement.kind != StatementKind::Check)
    requireFresh(statement.name);
  if (statement.indexing)
    bind(*statement.indexing);
  for (Attribute &attribute : statement.attributes)
    checkAttribute(statement, attribute);

  switch (statement.kind) {
  case StatementKind::Set:
    return checkSet(statement);
  case StatementKind::Parameter:
    return checkParameter(statement);
  case StatementKind::Variable:
    return checkVariable(statement);
  case StatementKind::Indeterminate:
    return;
  case StatementKind::Let:
    arithmetic(*statement.value);
    return;
  case StatementKind::Minimize:
  case StatementKind::Maximize:
    if (std::exchange(hasObjective, true))
      fail(statement.name, "the model already has an objective");
    if (arithmetic(*statement.value); statement.value->isPolynomial)
      fail(statement.value->text, "an objective cannot hold indeterminates; for the least value "
                                  "of p, maximize a variable t subject to sos(p - t)");
    return;
  case StatementKind::Constraint:
    return checkConstraint(*statement.value);
  case StatementKind::Check:
    return require(Type::Condition, *statement.value);
  }
}

void Checker::checkAttribute(const Statement &statement, Attribute &attribute) {
  using Kind = Attribute::Kind;
  const bool isBound = attribute.kind == Kind::Lower || attribute.kind == Kind::Upper;
  const std::string_view word = isBound ? attribute.text.substr(0, 2) : leadingWord(attribute.text);
  if (!allows(statement.kind, attribute.kind))
    fail(attribute.text, "'{}' does not apply to a {}", word, nounFor(statement.kind));
  if (statement.find(attribute.kind) != &attribute)
    fail(attribute.text, "the {} already has this {}", nounFor(statement.kind),
         isBound ? "bound" : "attribute");
  if ((attribute.kind == Kind::Symmetric || attribute.kind == Kind::Semidefinite) &&
      !endsInMatrix(statement))
    fail(attribute.text, "'{}' needs a matrix, as in var X[1..n, 1..n]", word);
  if (attribute.kind == Kind::From)
    checkSource(statement, *attribute.operand);
  else if (attribute.kind == Kind::Polynomial)
    checkMonomials(*attribute.operand);
  else if (attribute.operand)
    require(attribute.kind == Kind::Within ? Type::Set : Type::Constant, *attribute.operand);
}

void Checker::checkSource(const Statement &statement, Expr &from) {
  if (statement.value)
    fail(from.text, "'{}' cannot have both a value and a file", statement.name);
  if (statement.kind == StatementKind::Set && statement.indexing)
    fail(from.text, "a family of sets cannot come from a file; read a set of pairs instead");
  require(Type::Constant, from.operands[0]);

  const auto columns = std::span(from.operands).subspan(1);
  const bool isParameter = statement.kind == StatementKind::Parameter;
  for (const Expr &column : columns)
    if (column.kind == ExprKind::Slice && (&column != &columns.back() || !isParameter))
      fail(column.text, "'*' can only stand for a parameter's last index");
  if (isParameter && columns.empty() && from.text.ends_with(')'))
    fail(from.text, "name the column that holds the values");
  if (!isParameter || columns.empty() || statement.readsRowsInOrder())
    return;
  const bool isWide = columns.back().kind == ExprKind::Slice;
  if (std::ssize(columns) != statement.arity() + (isWide ? 0 : 1))
    fail(columns[0].text,
         "name a column for each of the {} indices and one for the value, or end with '*' for the "
         "last index",
         statement.arity());
}

void Checker::checkSet(Statement &set) {
  if (const Expr *within = set.operandOf(Attribute::Kind::Within))
    set.setArity = within->arity;
  if (const Expr *from = set.operandOf(Attribute::Kind::From))
    unify(set.setArity, set.readsRowsInOrder() ? 1 : static_cast<int>(from->operands.size()) - 1,
          *from);
  if (set.value) {
    require(Type::Set, *set.value);
    unify(set.setArity, set.value->arity, *set.value);
  }
  set.setArity = std::max(set.setArity, 1);
}

void Checker::checkParameter(Statement &parameter) {
  if (!parameter.value)
    return;
  Expr &value = *parameter.value;
  mayRecurse = parameter.indexing.has_value();
  require(Type::Constant, value);
  if (value.kind != ExprKind::List)
    return;
  if (!parameter.indexing)
    fail(value.text, "a list needs indices to fill, as in param {}[1..{}]", parameter.name,
         value.operands.size());
  const Expr &indexing = *parameter.indexing;
  if (indexing.filter() || std::ranges::any_of(indexing.binders(), &Expr::varies))
    fail(value.text, "a list cannot fill indices that are filtered or depend on each other");
}

void Checker::checkVariable(const Statement &variable) const {
  if (variable.value)
    fail(variable.value->text, "a variable has no value; fix it with bounds or a constraint, or "
                               "name an expression with 'let'");
  if (variable.find(Attribute::Kind::Polynomial))
    for (const Attribute &attribute : variable.attributes)
      if (attribute.kind != Attribute::Kind::Polynomial)
        fail(attribute.text, "a polynomial takes no bound or other attribute; sos(p) in a "
                             "constraint keeps p from being negative");
}

void Checker::checkMonomials(Expr &list) {
  if (list.operands.size() != 2)
    fail(list.text,
         "'polynomial' takes indeterminates and degrees, as in polynomial([x, y], 0..2)");
  if (arithmetic(list.operands[0]); !list.operands[0].isPolynomial)
    fail(list.operands[0].text, "expected indeterminates");
  if (Expr &degrees = list.operands[1]; check(degrees) != Type::Set || degrees.arity > 1)
    fail(degrees.text, "expected a set of degrees, such as 0..2 or {{2}}");
}

void check(const Source &source, Model &model, Diagnostics &diagnostics) {
  Checker(source, model).run(diagnostics);
}

} // namespace conepass::detail::dsl
