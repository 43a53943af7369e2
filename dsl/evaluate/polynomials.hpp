// Polynomials whose coefficients are affine. Between operations one is kept as an Affine, in which
// a column from `firstMonomial` on stands for a monomial, perhaps times a true column.
#pragma once

#include "conepass/dsl/evaluate/budget.hpp"
#include "conepass/dsl/evaluate/emitter.hpp"
#include "conepass/dsl/evaluate/environment.hpp"

#include <map>

namespace conepass::detail::dsl {

struct Monomial {
  struct Power {
    Index symbol;
    int exponent;

    bool operator==(const Power &) const = default;
  };

  /// By symbol, and none with the exponent 0.
  std::vector<Power> powers;

  [[nodiscard]] int degree() const;
  Monomial operator*(const Monomial &other) const;
  bool operator==(const Monomial &) const = default;
  /// By degree, and then as x^2, x*y, y^2.
  bool operator<(const Monomial &other) const;
};

using Coefficients = std::map<Monomial, Affine>;

inline bool holdsMonomials(const Affine &value) {
  return std::ranges::any_of(value.terms, [](Term term) { return term.column >= firstMonomial; });
}

/// How many monomials in so many symbols have this degree.
double countMonomials(std::size_t numSymbols, int degree);
/// Appends those monomials in their order. The symbols ascend.
void appendMonomials(std::span<const Index> symbols, int degree, std::vector<Monomial> &monomials);

/// A `position` is where to report an error.
class Polynomials {
public:
  Polynomials(Environment &environment, Budget &budget)
      : environment(environment), budget(budget) {}

  /// A new indeterminate.
  Affine addSymbol(std::string name, std::string_view position);
  /// The indeterminates that `entries` are. They must all differ.
  [[nodiscard]] std::vector<Index> symbolsIn(std::span<const Affine> entries,
                                             std::string_view position) const;
  /// Such as `1` or `x^2*y`.
  [[nodiscard]] std::string nameOf(const Monomial &monomial) const;

  /// None of them is zero.
  [[nodiscard]] Coefficients coefficientsOf(const Affine &polynomial) const;
  Affine fromCoefficients(const Coefficients &coefficients, std::string_view position);

  Affine multiply(const Affine &a, const Affine &b, std::string_view position);
  Affine power(const Affine &base, double exponent, std::string_view position);
  Affine derivative(const Affine &polynomial, Index symbol, std::string_view position);
  /// Puts each of `values` in place of its symbol, all at once.
  Affine substitute(const Affine &polynomial, const std::map<Index, Affine> &values,
                    std::string_view position);

private:
  /// A monomial, times a column unless that is `absent`.
  using Product = std::pair<Monomial, Index>;

  Index columnFor(Product product, std::string_view position);

  Environment &environment;
  Budget &budget;
  std::vector<std::string> symbolNames;
  std::map<Product, Index> columns;
  /// The keys of `columns`, from `firstMonomial` on.
  std::vector<const Product *> products;
};

} // namespace conepass::detail::dsl
