#include "conepass/dsl/evaluate/arithmetic.hpp"

#include <fmt/core.h>

namespace conepass::detail::dsl {
namespace {

bool dividesByZero(Operator operation, double right) {
  return right == 0 && (operation == Operator::Divide || operation == Operator::Modulo);
}

} // namespace

void scale(std::vector<Term> &terms, std::size_t first, Operator operation, double factor) {
  for (Term &term : std::span(terms).subspan(first))
    term.coefficient = compute(term.coefficient, operation, factor);
}

void Arithmetic::requireInherited(double left, const Expr &operand, double right,
                                  double result) const {
  const bool inheritsInfinity = std::isinf(result) && (std::isinf(left) || std::isinf(right));
  if (!inheritsInfinity || dividesByZero(operand.joiner, right))
    failToApply(left, operand, right);
}

std::optional<Affine> Arithmetic::nonlinear(const Affine &left, const Expr &operand,
                                            const Affine &right) const {
  const std::string_view at = operand.joinerText;
  if (operand.joiner == Operator::Multiply && !left.isConstant() && !right.isConstant())
    return products.multiply(left, right, at);
  if (operand.joiner == Operator::Divide && !right.isConstant())
    return products.defer("/", {left, right}, at);
  if ((operand.joiner == Operator::Modulo || operand.joiner == Operator::Raise) &&
      !(left.isConstant() && right.isConstant()))
    return products.defer(operand.joiner == Operator::Modulo ? "mod" : "^", {left, right}, at);
  return std::nullopt;
}

void Arithmetic::apply(Affine &left, const Expr &operand, const Affine &right) const {
  if (std::optional<Affine> result = nonlinear(left, operand, right)) {
    left = std::move(*result);
    return;
  }
  const std::size_t first = left.terms.size();
  left.terms.insert(left.terms.end(), right.terms.begin(), right.terms.end());
  if (operand.joiner == Operator::Subtract) {
    scale(left.terms, first, Operator::Multiply, -1);
  } else if (operand.joiner != Operator::Add && operand.joiner != Operator::None &&
             !left.isConstant()) {
    const double factor = right.isConstant() ? right.constant : left.constant;
    requireFiniteFactor(factor, operand);
    scale(left.terms, 0, operand.joiner, factor);
    if (factor == 0)
      left.terms.clear();
  }
  left.constant = apply(left.constant, operand, right.constant);
}

void Arithmetic::requireFiniteFactor(double factor, const Expr &operand) const {
  if (std::isinf(factor))
    environment.fail(operand.joinerText, "a coefficient cannot be infinite");
}

void Arithmetic::failToApply(double left, const Expr &operand, double right) const {
  const std::string_view at = operand.joiner == Operator::None ? operand.text : operand.joinerText;
  if (dividesByZero(operand.joiner, right))
    environment.fail(at, "division by zero");
  const bool isUndefined = std::isnan(compute(left, operand.joiner, right));
  environment.fail(at, fmt::format("the result {} for {} and {}",
                                   isUndefined ? "is undefined" : "overflows", left, right));
}

} // namespace conepass::detail::dsl
