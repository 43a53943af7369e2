// The operators on numbers and on affine functions, and their errors.
#pragma once

#include "conepass/dsl/evaluate/products.hpp"
#include "conepass/dsl/operators.hpp"

#include <cmath>

namespace conepass::detail::dsl {

/// Applies `operation` to the coefficients from `first` on.
void scale(std::vector<Term> &terms, std::size_t first, Operator operation, double factor);

class Arithmetic {
public:
  Arithmetic(Environment &environment, Products &products)
      : environment(environment), products(products) {}

  /// Joins `right`, the value of `operand`, to `left` by the operand's joiner. Without one it adds.
  [[nodiscard]] double apply(double left, const Expr &operand, double right) const {
    const double result = compute(left, operand.joiner, right);
    if (!std::isfinite(result))
      requireInherited(left, operand, right, result);
    return result;
  }
  void apply(Affine &left, const Expr &operand, const Affine &right) const;
  /// Adds the product of `a` and `b`, the value of `operand`, to `sum`.
  void addProduct(Affine &sum, const Affine &a, const Expr &operand, const Affine &b) const {
    if (a.isConstant())
      sum.add(b, a.constant);
    else if (b.isConstant())
      sum.add(a, b.constant);
    else
      sum += products.multiply(a, b, operand.joinerText);
  }
  void requireFiniteFactor(double factor, const Expr &operand) const;

private:
  /// Nothing if the result is affine in the two.
  [[nodiscard]] std::optional<Affine> nonlinear(const Affine &left, const Expr &operand,
                                                const Affine &right) const;
  /// A result may be infinite only because an operand is.
  void requireInherited(double left, const Expr &operand, double right, double result) const;
  [[noreturn]] void failToApply(double left, const Expr &operand, double right) const;

  Environment &environment;
  Products &products;
};

} // namespace conepass::detail::dsl
