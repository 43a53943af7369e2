#include "conepass/dsl/lower/logic.hpp"

#include <fmt/core.h>

namespace conepass::detail::dsl {

void LogicLowering::enforce(const Expr &formula, const Affine &waiver) {
  const std::vector<Expr> &parts = formula.operands;
  if (formula.type == Type::Condition) {
    if (!evaluator.conditions.holds(formula))
      addRow(waiver, 1, infinity);
    return;
  }
  switch (formula.kind) {
  case ExprKind::And:
    for (const Expr &part : parts)
      enforce(part, waiver);
    return;
  case ExprKind::ForAll:
    return evaluator.loops.forEach(parts[0], entryLimit, nullptr,
                                   [&] { enforce(parts[1], waiver); });
  case ExprKind::Or:
    return enforceAny(formula, waiver);
  case ExprKind::Exists:
    return enforceExists(formula, waiver);
  case ExprKind::Implies:
    if (const Affine unmet = waiverFor(parts[0]); !unmet.isConstant() || unmet.constant == 0)
      enforce(parts[1], waiver + unmet);
    return;
  default:
    for (std::size_t k = 1; k < parts.size(); ++k)
      enforceComparison(parts[k - 1], parts[k], waiver);
  }
}

void LogicLowering::enforceAny(const Expr &disjunction, const Affine &waiver) {
  std::vector<const Expr *> open;
  for (const Expr &part : disjunction.operands)
    if (part.type == Type::Affine)
      open.push_back(&part);
    else if (evaluator.conditions.holds(part))
      return;
  if (open.size() == 1)
    return enforce(*open[0], waiver);
  if (open.size() == 2) {
    const Affine takesSecond = newBinary();
    enforce(*open[0], waiver + takesSecond);
    return enforce(*open[1], waiver + 1 - takesSecond);
  }
  Affine numMet = waiver;
  for (const Expr *part : open)
    numMet += addAlternative(*part);
  addRow(numMet, 1, infinity);
}

void LogicLowering::enforceExists(const Expr &quantifier, const Affine &waiver) {
  Affine numMet = waiver;
  evaluator.loops.forEach(quantifier.operands[0], entryLimit, nullptr,
                          [&] { numMet += addAlternative(quantifier.operands[1]); });
  addRow(numMet, 1, infinity);
}

Affine LogicLowering::addAlternative(const Expr &formula) {
  Affine isMet = newBinary();
  enforce(formula, 1 - isMet);
  return isMet;
}

void LogicLowering::enforceComparison(const Expr &left, const Expr &right, const Affine &waiver) {
  Array smaller = evaluator.arrays.evaluate(left);
  Array greater = evaluator.arrays.evaluate(right);
  evaluator.algebra.conform(smaller, greater, right.joinerText);
  if (right.joiner == Operator::GreaterEqual)
    std::swap(smaller, greater);
  for (Index k = 0; k < smaller.size(); ++k) {
    const Affine excess = simplified(smaller.entries[k] - greater.entries[k]);
    if (std::isnan(excess.constant) || !hasFiniteTerms(excess.terms))
      environment.fail(right.joinerText, "the coefficients overflow");
    evaluator.convexity.requireCurvature(excess.terms, Curvature::Affine,
                                         "logic joins only linear constraints");
    enforceNonpositive(excess, waiver, left.text);
    if (right.joiner == Operator::Equal)
      enforceNonpositive(-1 * excess, waiver, left.text);
  }
}

void LogicLowering::enforceNonpositive(const Affine &excess, const Affine &waiver,
                                       std::string_view position) {
  evaluator.budget.chargeTerms(std::ssize(waiver.terms) + 1, position);
  if (excess.constant == -infinity)
    return;
  if (excess.constant == infinity)
    return addRow(waiver, 1, infinity);
  if (isZero(waiver))
    return addRow(excess, -infinity, 0);
  const double most = evaluator.products.greatest(excess, position, "this logic");
  if (most > 0)
    addRow(excess - most * waiver, -infinity, 0);
}

Affine LogicLowering::waiverFor(const Expr &premise) {
  if (premise.type == Type::Condition)
    return evaluator.conditions.holds(premise) ? 0 : 1;
  if (premise.kind != ExprKind::And && premise.kind != ExprKind::ForAll)
    return waiverForBinary(premise);
  Affine numUnmet;
  bool canHold = true;
  const auto add = [&](const Expr &part) {
    if (!canHold)
      return;
    const Affine unmet = waiverFor(part);
    canHold = !unmet.isConstant() || unmet.constant == 0;
    numUnmet += unmet;
  };
  if (premise.kind == ExprKind::And)
    std::ranges::for_each(premise.operands, add);
  else
    evaluator.loops.forEach(premise.operands[0], termLimit, nullptr,
                            [&] { add(premise.operands[1]); });
  return canHold ? numUnmet : 1;
}

Affine LogicLowering::waiverForBinary(const Expr &comparison) {
  constexpr std::string_view rule =
      "before '==>' stands the value of a binary variable, as in z == 1, or several joined by "
      "'and'; for other alternatives, use 'or'";
  const std::vector<Expr> &sides = comparison.operands;
  if (comparison.kind != ExprKind::Comparison || sides.size() != 2)
    environment.fail(comparison.text, rule);
  const Affine left = evaluator.arrays.entryOf(sides[0]);
  const Affine gap = simplified(left - evaluator.arrays.entryOf(sides[1]));
  if (gap.terms.size() > 1 ||
      (!gap.isConstant() && !evaluator.products.isBinary(gap.terms[0].column)))
    environment.fail(comparison.text, rule);

  const auto holdsAt = [&](double value) {
    return value == 0 ||
           sides[1].joiner == (value < 0 ? Operator::LessEqual : Operator::GreaterEqual);
  };
  const bool atZero = holdsAt(gap.constant);
  if (gap.isConstant())
    return atZero ? 0 : 1;
  const bool atOne = holdsAt(gap.constant + gap.terms[0].coefficient);
  if (!atZero && !atOne)
    environment.warn(comparison.text, "a binary is 0 or 1, so this never holds");
  if (atZero == atOne)
    return atZero ? 0 : 1;
  const Affine z = columnValue(gap.terms[0].column);
  return atZero ? z : 1 - z;
}

Affine LogicLowering::newBinary() {
  Emitter &emitter = evaluator.emitter;
  return columnValue(emitter.builder.addColumn(emitter.beginHelpers("or"), 0, 1, 0, true));
}

void LogicLowering::addRow(const Affine &value, double lower, double upper) {
  std::string name = stem;
  addSubscript(name, std::to_string(++numRows));
  evaluator.emitter.addRow(name, value, lower, upper);
}

} // namespace conepass::detail::dsl
