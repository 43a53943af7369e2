#include "conepass/dsl/evaluate/polynomials.hpp"

#include <cmath>
#include <fmt/core.h>

namespace conepass::detail::dsl {
namespace {

/// Completes `start` in each way with the first symbol that it takes, and then the later ones.
void completeMonomial(Monomial &start, std::span<const Index> symbols, int degree,
                      std::vector<Monomial> &monomials) {
  if (degree == 0)
    return monomials.push_back(start);
  for (std::size_t k = 0; k < symbols.size(); ++k)
    for (int exponent = degree; exponent >= (k + 1 == symbols.size() ? degree : 1); --exponent) {
      start.powers.push_back({symbols[k], exponent});
      completeMonomial(start, symbols.subspan(k + 1), degree - exponent, monomials);
      start.powers.pop_back();
    }
}

bool isKnown(const Coefficients &coefficients) {
  return std::ranges::all_of(coefficients,
                             [](const auto &term) { return term.second.isConstant(); });
}

} // namespace

int Monomial::degree() const {
  int total = 0;
  for (const Power &power : powers)
    total += power.exponent;
  return total;
}

Monomial Monomial::operator*(const Monomial &other) const {
  Monomial product = *this;
  for (const Power &power : other.powers) {
    const auto place = std::ranges::lower_bound(product.powers, power.symbol, {}, &Power::symbol);
    if (place != product.powers.end() && place->symbol == power.symbol)
      place->exponent += power.exponent;
    else
      product.powers.insert(place, power);
  }
  return product;
}

bool Monomial::operator<(const Monomial &other) const {
  if (const int excess = degree() - other.degree(); excess != 0)
    return excess < 0;
  const auto rank = [](Power power) { return std::pair(power.symbol, -power.exponent); };
  return std::ranges::lexicographical_compare(powers, other.powers, {}, rank, rank);
}

double countMonomials(std::size_t numSymbols, int degree) {
  double count = 1;
  for (int k = 1; k <= degree; ++k)
    count = count * (static_cast<double>(numSymbols) + k - 1) / k;
  return count;
}

void appendMonomials(std::span<const Index> symbols, int degree, std::vector<Monomial> &monomials) {
  Monomial start;
  completeMonomial(start, symbols, degree, monomials);
}

Affine Polynomials::addSymbol(std::string name, std::string_view position) {
  const Monomial symbol{{{static_cast<Index>(symbolNames.size()), 1}}};
  symbolNames.push_back(std::move(name));
  return columnValue(columnFor({symbol, absent}, position));
}

std::vector<Index> Polynomials::symbolsIn(std::span<const Affine> entries,
                                          std::string_view position) const {
  std::vector<Index> symbols;
  std::set<Index> seen;
  for (const Affine &entry : entries) {
    const Coefficients terms = coefficientsOf(entry);
    if (terms.size() != 1 || terms.begin()->first.degree() != 1 || !isKnown(terms) ||
        terms.begin()->second.constant != 1)
      environment.fail(position, "expected indeterminates, and no other polynomial");
    symbols.push_back(terms.begin()->first.powers[0].symbol);
    if (!seen.insert(symbols.back()).second)
      environment.fail(position, fmt::format("{} is here twice", symbolNames[symbols.back()]));
  }
  return symbols;
}

std::string Polynomials::nameOf(const Monomial &monomial) const {
  std::string name;
  for (const auto [symbol, exponent] : monomial.powers)
    name += fmt::format("{}{}{}", name.empty() ? "" : "*", symbolNames[symbol],
                        exponent == 1 ? "" : fmt::format("^{}", exponent));
  return name.empty() ? "1" : name;
}

Coefficients Polynomials::coefficientsOf(const Affine &polynomial) const {
  Coefficients coefficients{{{}, polynomial.constant}};
  for (const auto [column, factor] : simplified(polynomial).terms) {
    if (column < firstMonomial) {
      coefficients.begin()->second.terms.push_back({column, factor});
      continue;
    }
    const auto &[monomial, unknown] = *products[column - firstMonomial];
    if (unknown == absent)
      coefficients[monomial].constant += factor;
    else
      coefficients[monomial].terms.push_back({unknown, factor});
  }
  if (isZero(coefficients.begin()->second))
    coefficients.erase(coefficients.begin());
  return coefficients;
}

Index Polynomials::columnFor(Product product, std::string_view position) {
  if (product.first.degree() > maxDegree)
    environment.fail(position, fmt::format("the degree is more than {}", maxDegree));
  const auto [entry, isNew] =
      columns.try_emplace(std::move(product), firstMonomial + static_cast<Index>(products.size()));
  if (isNew)
    products.push_back(&entry->first);
  if (std::ssize(products) > monomialLimit.count)
    budget.exceed(position, monomialLimit);
  return entry->second;
}

Affine Polynomials::fromCoefficients(const Coefficients &coefficients, std::string_view position) {
  Affine polynomial;
  for (const auto &[monomial, given] : coefficients) {
    const Affine coefficient = simplified(given);
    if (!std::isfinite(coefficient.constant) || !hasFiniteTerms(coefficient.terms))
      environment.fail(position, "the coefficients overflow");
    if (monomial.powers.empty()) {
      polynomial += coefficient;
      continue;
    }
    if (coefficient.constant != 0)
      polynomial.terms.push_back({columnFor({monomial, absent}, position), coefficient.constant});
    for (const auto [column, factor] : coefficient.terms) {
      if (column < 0)
        environment.fail(position, "the coefficients of a polynomial must be affine");
      polynomial.terms.push_back({columnFor({monomial, column}, position), factor});
    }
  }
  return polynomial;
}

Affine Polynomials::multiply(const Affine &a, const Affine &b, std::string_view position) {
  Coefficients known = coefficientsOf(a);
  Coefficients other = coefficientsOf(b);
  const std::size_t numTerms = (isKnown(known) ? b : a).terms.size() + 1;
  if (!isKnown(known))
    std::swap(known, other);
  if (!isKnown(known))
    environment.fail(position, "both factors hold variables, so the coefficients of their product "
                               "are not linear; fix one of the two");
  budget.chargeTerms(static_cast<std::int64_t>(known.size() * numTerms), position);
  Coefficients product;
  for (const auto &[left, factor] : known) {
    for (const auto &[right, coefficient] : other)
      product[left * right].add(coefficient, factor.constant);
    if (std::ssize(product) > monomialLimit.count)
      budget.exceed(position, monomialLimit);
  }
  return fromCoefficients(product, position);
}

Affine Polynomials::power(const Affine &base, double exponent, std::string_view position) {
  if (exponent != std::floor(exponent) || exponent < 0 || exponent > maxDegree)
    environment.fail(position,
                     fmt::format("the exponent of a polynomial is a whole number from 0 to {}, "
                                 "not {}",
                                 maxDegree, exponent));
  // The power has no more terms than the ways to choose its factors, nor than there are monomials.
  std::set<Index> symbols;
  int degree = 0;
  const Coefficients terms = coefficientsOf(base);
  for (const auto &[monomial, coefficient] : terms) {
    degree = monomial.degree();
    for (const Monomial::Power &power : monomial.powers)
      symbols.insert(power.symbol);
  }
  const int times = static_cast<int>(exponent);
  if (std::min(countMonomials(terms.size(), times),
               countMonomials(symbols.size() + 1, degree * times)) > monomialLimit.count)
    budget.exceed(position, monomialLimit);

  Affine result = 1;
  for (int k = 0; k < times; ++k)
    result = multiply(result, base, position);
  return result;
}

Affine Polynomials::derivative(const Affine &polynomial, Index symbol, std::string_view position) {
  budget.chargeTerms(std::ssize(polynomial.terms), position);
  Coefficients result;
  for (const auto &[monomial, coefficient] : coefficientsOf(polynomial)) {
    Monomial lower = monomial;
    const auto power = std::ranges::find(lower.powers, symbol, &Monomial::Power::symbol);
    if (power == lower.powers.end())
      continue;
    const int exponent = power->exponent--;
    if (exponent == 1)
      lower.powers.erase(power);
    result[lower] = exponent * coefficient;
  }
  return fromCoefficients(result, position);
}

Affine Polynomials::substitute(const Affine &polynomial, const std::map<Index, Affine> &values,
                               std::string_view position) {
  Affine result;
  for (const auto &[monomial, coefficient] : coefficientsOf(polynomial)) {
    Monomial kept;
    Affine factor = 1;
    for (const auto [symbol, exponent] : monomial.powers)
      if (const auto found = values.find(symbol); found != values.end())
        factor = multiply(factor, power(found->second, exponent, position), position);
      else
        kept.powers.push_back({symbol, exponent});
    result += multiply(factor, fromCoefficients({{kept, coefficient}}, position), position);
  }
  return simplified(std::move(result));
}

} // namespace conepass::detail::dsl
