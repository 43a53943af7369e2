#include "conepass/dsl/evaluate/conditions.hpp"

#include "conepass/dsl/evaluate/sets.hpp"

namespace conepass::detail::dsl {

bool ConditionEvaluator::holds(const Expr &expr) {
  const auto isTrue = [this](const Expr &operand) { return holds(operand); };
  if (expr.kind == ExprKind::Not)
    return !holds(expr.operands[0]);
  if (expr.kind == ExprKind::And)
    return std::ranges::all_of(expr.operands, isTrue);
  if (expr.kind == ExprKind::Or)
    return std::ranges::any_of(expr.operands, isTrue);
  if (expr.kind == ExprKind::Implies)
    return !holds(expr.operands[0]) || holds(expr.operands[1]);
  if (expr.kind == ExprKind::Exists || expr.kind == ExprKind::ForAll)
    return holdsOver(expr);

  if (const Expr &last = expr.operands.back(); last.type == Type::Set) {
    std::vector<Value> member;
    sets.appendMember(expr.operands[0], member);
    return sets.product(last).contains(member) == (last.joiner == Operator::In);
  }

  Value left = constants.value(expr.operands[0]);
  for (const Expr &operand : std::span(expr.operands).subspan(1)) {
    const Value right = constants.value(operand);
    if (!compare(left, operand, right))
      return false;
    left = right;
  }
  return true;
}

bool ConditionEvaluator::holdsOver(const Expr &quantifier) {
  const bool ifEmpty = quantifier.kind == ExprKind::ForAll;
  bool result = ifEmpty;
  loops.forEach(quantifier.operands[0], stepLimit, nullptr, [&] {
    if (result == ifEmpty)
      result = holds(quantifier.operands[1]);
  });
  return result;
}

const Expr *ConditionEvaluator::choose(const Expr &conditional) {
  const std::size_t branch = holds(conditional.operands[0]) ? 1 : 2;
  return branch < conditional.operands.size() ? &conditional.operands[branch] : nullptr;
}

bool ConditionEvaluator::compare(Value left, const Expr &operand, Value right) const {
  if (operand.joiner == Operator::Equal || operand.joiner == Operator::NotEqual)
    return (left == right) == (operand.joiner == Operator::Equal);
  if (left.isString() || right.isString())
    environment.fail(operand.joinerText, "strings compare only with '==' and '!='");
  if (left == right)
    return operand.joiner == Operator::LessEqual || operand.joiner == Operator::GreaterEqual;
  return (left.number() < right.number()) ==
         (operand.joiner == Operator::Less || operand.joiner == Operator::LessEqual);
}

} // namespace conepass::detail::dsl
