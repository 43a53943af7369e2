// What a constraint may say, and which constraints have a dual.
#include "conepass/dsl/check/checker.hpp"

namespace conepass::detail::dsl {
namespace {

bool isOrdering(Operator relation) {
  return relation == Operator::LessEqual || relation == Operator::GreaterEqual;
}

bool isMatrixOrdering(Operator relation) {
  return relation == Operator::MatrixLess || relation == Operator::MatrixGreater;
}

bool isLogic(const Expr &expr) {
  using enum ExprKind;
  return expr.kind == And || expr.kind == Or || expr.kind == Implies || expr.kind == Exists ||
         expr.kind == ForAll;
}

/// Whether it becomes one row for each of its entries.
bool isPlainRelation(const Expr &constraint) {
  const std::vector<Expr> &sides = constraint.operands;
  return constraint.kind == ExprKind::Comparison && !constraint.isPolynomial &&
         !isMatrixOrdering(sides[1].joiner) &&
         (sides.size() == 2 ||
          (sides[0].type == Type::Constant && sides[2].type == Type::Constant));
}

} // namespace

void Checker::checkConstraint(Expr &constraint) {
  if (isLogic(constraint)) {
    checkLogic(constraint);
  } else if (constraint.kind == ExprKind::Call && constraint.name() == "sos") {
    if (constraint.operands.size() != 1)
      fail(constraint.text, "'sos' takes 1 argument, not {}", constraint.operands.size());
    arithmetic(constraint.operands[0]);
  } else {
    checkRelation(constraint);
  }
}

void Checker::checkRelation(Expr &relation) {
  if (relation.kind != ExprKind::Comparison)
    fail(relation.text, "a constraint needs '<=', '>=' or '=='");
  requireRelation(relation);
  for (Expr &side : relation.operands) {
    arithmetic(side);
    relation.isArray = relation.isArray || side.isArray;
    relation.isPolynomial = relation.isPolynomial || side.isPolynomial;
  }
  if (const Expr &right = relation.operands[1];
      relation.isPolynomial && right.joiner != Operator::Equal)
    fail(right.joinerText, "polynomials compare only with '=='; for p >= q, write sos(p - q)");
}

void Checker::requireRelation(const Expr &relation) const {
  const std::span<const Expr> sides = relation.operands;
  for (const Expr &side : sides.subspan(1))
    if (!isOrdering(side.joiner) && !isMatrixOrdering(side.joiner) &&
        side.joiner != Operator::Equal)
      fail(side.joinerText, "a constraint compares only with '<=', '>=', '==', '<<' or '>>'");
  if (sides.size() > 2 && (sides.size() > 3 || sides[1].joiner != sides[2].joiner ||
                           sides[1].joiner == Operator::Equal))
    fail(sides.back().joinerText, "a two-sided constraint has two '<=' or two '>='");
}

Type Checker::checkLogic(Expr &formula) {
  if (formula.kind == ExprKind::Comparison)
    return formula.type = checkAlternative(formula);
  if (!isLogic(formula)) {
    if (check(formula) != Type::Condition)
      fail(formula.text, "expected a comparison, such as z == 1 or x <= 5");
    return Type::Condition;
  }
  const std::size_t outer = indices.size();
  formula.type = Type::Condition;
  for (Expr &part : formula.operands)
    if (part.kind == ExprKind::Indexing)
      bind(part);
    else if (checkLogic(part) == Type::Affine)
      formula.type = Type::Affine;
  indices.resize(outer);
  return formula.type;
}

Type Checker::checkAlternative(Expr &comparison) {
  const auto isMembership = [](const Expr &side) {
    return side.joiner == Operator::In || side.joiner == Operator::NotIn;
  };
  if (std::ranges::any_of(comparison.operands, isMembership))
    return check(comparison);
  bool isCondition = true;
  for (Expr &side : comparison.operands) {
    if (arithmetic(side) == Type::Affine)
      isCondition = false;
    if (side.isPolynomial || isMatrixOrdering(side.joiner))
      fail(comparison.text, "logic joins only linear constraints");
  }
  if (isCondition)
    return Type::Condition;
  requireRelation(comparison);
  return Type::Affine;
}

/// The call becomes a reference to its constraint, whose entries are then the duals.
Type Checker::inferDual(Expr &call) {
  allowOnlyShown({call.text, "a dual is known only after the solve, so it can only be shown"});
  Expr reference = std::move(call.operands[0]);
  const auto found = declared.find(reference.name());
  if (reference.kind == ExprKind::Name && found == declared.end())
    failToResolve(reference.name());
  if (reference.kind != ExprKind::Name ||
      model.statements[found->second].kind != StatementKind::Constraint)
    fail(reference.text, "'dual' takes the name of a constraint");
  Statement &constraint = model.statements[found->second];
  if (constraint.isBroken)
    throw FollowOnError();
  if (!isPlainRelation(*constraint.value))
    fail(reference.text,
         "'dual' takes an equation, an inequality or a range between two constants, "
         "which '{}' is not",
         reference.name());

  constraint.isPriced = true;
  reference.slot = found->second;
  current->uses.push_back(reference.slot);
  checkSubscripts(reference, constraint);
  reference.kind = ExprKind::NamedExpression;
  reference.isArray = reference.isArray || constraint.value->isArray;
  reference.hasUnknowns = true;
  reference.joiner = call.joiner;
  reference.joinerText = call.joinerText;
  call = std::move(reference);
  return Type::Affine;
}

} // namespace conepass::detail::dsl
