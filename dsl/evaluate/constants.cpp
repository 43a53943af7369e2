#include "conepass/dsl/evaluate/constants.hpp"

#include "conepass/dsl/evaluate/arrays.hpp"
#include "conepass/dsl/evaluate/conditions.hpp"
#include "conepass/dsl/evaluate/ordinals.hpp"

namespace conepass::detail::dsl {

Value ConstantEvaluator::compound(const Expr &expr) {
  if (expr.isArray)
    return arrays.entryOf(expr).constant;
  switch (expr.kind) {
  case ExprKind::Parameter: {
    const std::vector<Value> &values = environment.entity(expr.slot).values;
    const Index entry = locate(expr);
    if (entry >= std::ssize(values))
      environment.fail(expr.text, "this entry has no value yet; a parameter can use only those of "
                                  "its own entries that come earlier");
    return values[entry];
  }
  case ExprKind::Negate:
    return -number(expr.operands[0]);
  case ExprKind::If: {
    const Expr *branch = conditions.choose(expr);
    return branch ? value(*branch) : Value(0);
  }
  case ExprKind::Ordinal:
    return ordinals.evaluate(expr);
  case ExprKind::NamedExpression:
  case ExprKind::ProductOver:
  case ExprKind::PolynomialCall:
  case ExprKind::Call:
  case ExprKind::AtomCall:
    return arrays.entryOf(expr).constant;
  case ExprKind::Reduction: {
    double total = 0;
    const Expr &body = expr.operands[1];
    loops.forEach(expr.operands[0], stepLimit, nullptr,
                  [&] { total = arithmetic.apply(total, body, number(body)); });
    return total;
  }
  default: {
    double result = number(expr.operands[0]);
    for (const Expr &operand : std::span(expr.operands).subspan(1))
      result = arithmetic.apply(result, operand, number(operand));
    return result;
  }
  }
}

Index ConstantEvaluator::locate(const Expr &reference) {
  std::array<Value, maxIndices> subscripts;
  std::array<Index, maxIndices> hints;
  std::size_t count = 0;
  for (const Expr &subscript : reference.operands) {
    // An index usually runs over the very set that it subscripts, and then no search is needed.
    hints[count] =
        subscript.kind == ExprKind::BoundIndex ? environment.positionOf(subscript.slot) : 0;
    subscripts[count++] = value(subscript);
  }
  const Domain &domain = environment.entity(reference.slot).domain;
  const Tuple key = Tuple(subscripts).first(count);
  const Index entry = domain.find(key, hints.data());
  if (entry == absent)
    environment.fail(reference.text, environment.describeMissing(reference.name(), domain, key));
  return entry;
}

} // namespace conepass::detail::dsl
