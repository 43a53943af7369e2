#include "conepass/dsl/evaluate/products.hpp"

#include <cmath>
#include <fmt/core.h>

namespace conepass::detail::dsl {

Affine Products::multiply(const Affine &a, const Affine &b, std::string_view position) {
  if (holdsMonomials(a) || holdsMonomials(b))
    return polynomials.multiply(a, b, position);
  for (const Affine *factor : {&a, &b})
    if (!std::isfinite(factor->constant) || !hasFiniteTerms(factor->terms))
      environment.fail(position, "a coefficient cannot be infinite");
  if (emitter.defersAtoms)
    return defer("*", {a, b}, position);

  Affine left = simplified(a);
  Affine right = simplified(b);
  const auto hasOnlyBinaries = [&](const Affine &factor) {
    return std::ranges::all_of(factor.terms, [&](Term term) { return isBinary(term.column); });
  };
  if (!hasOnlyBinaries(left) || (hasOnlyBinaries(right) && right.terms.size() < left.terms.size()))
    std::swap(left, right);
  if (!hasOnlyBinaries(left))
    environment.fail(position,
                     "both factors hold variables, and neither only binary ones, so this "
                     "need not be convex; for a square, use x^2, sum_squares or quad_form");
  return left.isConstant() ? left.constant * right : multiplyByBinaries(left, right, position);
}

/// For y from l to u, w = z y exactly if  l z <= w <= u z  and  l (1 - z) <= y - w <= u (1 - z).
Affine Products::multiplyByBinaries(const Affine &binaries, const Affine &y,
                                    std::string_view position) {
  convexity.requireCurvature(y.terms, Curvature::Affine, "what a binary multiplies must be affine");
  const double upper = greatest(y, position, "a product with a binary");
  const double lower = -greatest(-1 * y, position, "a product with a binary");
  const bool isZeroOrOne =
      y.terms.size() == 1 && isBinary(y.terms[0].column) && lower == 0 && upper == 1;
  Affine product = binaries.constant * y;
  for (const auto [column, factor] : binaries.terms) {
    budget.chargeTerms(2 * std::ssize(y.terms) + 8, position);
    const Affine z = columnValue(column);
    const Affine w = columnValue(emitter.builder.addColumn(
        emitter.beginHelpers("product"), std::min(lower, 0.0), std::max(upper, 0.0)));
    if (isZeroOrOne)
      productsOfBinaries.insert(w.terms[0].column);
    if (lower != 0)
      emitter.nonnegative(w - lower * z);
    if (upper != 0)
      emitter.nonnegative(upper * z - w);
    emitter.nonnegative(y - w - lower * (1 - z));
    emitter.nonnegative(upper * (1 - z) - y + w);
    product.add(w, factor);
  }
  return product;
}

Affine Products::defer(std::string_view name, std::initializer_list<Affine> operands,
                       std::string_view position) {
  std::vector<AffineMatrix> arguments;
  for (const Affine &operand : operands) {
    budget.chargeTerms(std::ssize(operand.terms) + 8, position);
    arguments.emplace_back(1, 1)(0, 0) = operand;
  }
  return emitter.defer(operationNamed(name), position, arguments);
}

bool Products::isBinary(Index column) const {
  const Problem &problem = emitter.builder.problem();
  return productsOfBinaries.contains(column) ||
         (problem.integer[column] != 0 && problem.columnLower[column] >= 0 &&
          problem.columnUpper[column] <= 1);
}

double Products::greatest(const Affine &value, std::string_view position,
                          std::string_view user) const {
  const Problem &problem = emitter.builder.problem();
  double most = value.constant;
  for (const auto [column, factor] : value.terms) {
    const double bound = factor > 0 ? problem.columnUpper[column] : problem.columnLower[column];
    if (std::isinf(bound))
      environment.fail(position,
                       fmt::format("{} needs {} bound on {}; give it one with '{}' in its "
                                   "declaration",
                                   user, factor > 0 ? "an upper" : "a lower",
                                   problem.columnNames[column], factor > 0 ? "<=" : ">="));
    most += factor * bound;
  }
  if (!std::isfinite(4 * most))
    environment.fail(position, "the coefficients overflow");
  return most;
}

} // namespace conepass::detail::dsl
