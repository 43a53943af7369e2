// Lowering indeterminates, unknown polynomials, identities and sums of squares. Every basis is the
// full one: to prune it is the work of the passes.
#include "conepass/dsl/lower/lowering.hpp"

#include <fmt/core.h>

namespace conepass::detail::dsl {

void Lowering::lowerIndeterminate(const Statement &statement, Entity &entity) {
  forEachEntry(statement, &entity, [&] {
    entity.formulas.push_back(
        evaluator.polynomials.addSymbol(entryName(statement.name), statement.name));
  });
}

std::string Lowering::coefficientName(std::string stem, const Monomial &monomial) {
  std::string subscript;
  model.strings.appendSubscript(subscript,
                                monomial.powers.empty()
                                    ? Value(1)
                                    : model.strings.intern(evaluator.polynomials.nameOf(monomial)));
  addSubscript(stem, subscript);
  return stem;
}

std::vector<Monomial> Lowering::basisOf(const Expr &list) {
  const Expr &given = list.operands[0];
  std::vector<Index> symbols =
      evaluator.polynomials.symbolsIn(evaluator.arrays.evaluate(given).entries, given.text);
  std::ranges::sort(symbols);

  const Set members = evaluator.sets.evaluate(list.operands[1]);
  std::set<int> degrees;
  double count = 0;
  for (const Index k : members.positions()) {
    const double degree = environment.numberIn(members.at(k), list.operands[1]);
    if (!isWhole(degree) || degree < 0 || degree > maxDegree)
      environment.fail(
          list.operands[1].text,
          fmt::format("a degree is a whole number from 0 to {}, not {}", maxDegree, degree));
    degrees.insert(static_cast<int>(degree));
    count += countMonomials(symbols.size(), static_cast<int>(degree));
  }
  if (count > static_cast<double>(monomialLimit.count))
    evaluator.budget.exceed(list.text, monomialLimit);
  std::vector<Monomial> basis;
  for (const int degree : degrees)
    appendMonomials(symbols, degree, basis);
  return basis;
}

void Lowering::lowerUnknownPolynomial(const Statement &variable, Entity &entity) {
  const Problem &problem = emitter.builder.problem();
  const Index first = problem.numColumns();
  forEachEntry(variable, &entity, [&] {
    Coefficients coefficients;
    for (const Monomial &monomial : basisOf(*variable.operandOf(Attribute::Kind::Polynomial)))
      coefficients[monomial] = columnValue(emitter.builder.addColumn(
          coefficientName(entryName(variable.name), monomial), -infinity, infinity));
    evaluator.budget.charge(entryCount, std::ssize(coefficients), entryLimit, variable.name);
    entity.formulas.push_back(evaluator.polynomials.fromCoefficients(coefficients, variable.name));
  });
  declare(outline.variables, variable, first, problem.numColumns()).isPolynomial = true;
}

void Lowering::lowerPolynomialConstraint(const Statement &constraint) {
  const Expr &claim = *constraint.value;
  const bool isIdentity = claim.kind == ExprKind::Comparison;
  const Problem &problem = emitter.builder.problem();
  const Index first = problem.numRows();
  forEachEntry(constraint, nullptr, [&] {
    Array value = evaluator.arrays.evaluate(claim.operands[0]);
    if (isIdentity) {
      Array right = evaluator.arrays.evaluate(claim.operands[1]);
      evaluator.algebra.conform(value, right, claim.operands[1].joinerText);
      for (Index k = 0; k < value.size(); ++k)
        value.entries[k] -= right.entries[k];
    } else if (value.rows > 1 && value.columns > 1) {
      environment.fail(claim.text, "'sos' of a matrix is ambiguous; write sos(vec(M)) for each "
                                   "entry, or sos(y' * M * y) with new indeterminates y");
    }
    for (Index k = 0; k < value.size(); ++k) {
      std::string stem = entryName(constraint.name);
      value.appendPlace(stem, k, model.strings);
      Coefficients coefficients = evaluator.polynomials.coefficientsOf(value.entries[k]);
      if (!isIdentity)
        subtractSquares(coefficients, stem, claim.text);
      matchCoefficients(coefficients, stem, claim.text);
    }
  });
  declare(outline.constraints, constraint, first, problem.numRows());
}

/// Subtracts m'Qm for a new semidefinite Q, where m has all monomials of at most half the degree.
void Lowering::subtractSquares(Coefficients &coefficients, const std::string &stem,
                               std::string_view position) {
  std::set<Index> occurring;
  for (const auto &[monomial, coefficient] : coefficients)
    for (const Monomial::Power &power : monomial.powers)
      occurring.insert(power.symbol);
  const std::vector<Index> symbols(occurring.begin(), occurring.end());
  const int half = coefficients.empty() ? 0 : coefficients.rbegin()->first.degree() / 2;
  const double order = countMonomials(symbols.size() + 1, half);
  evaluator.budget.charge(gramCount, std::llround(std::min(order * (order + 1) / 2, 1e15)),
                          gramLimit, position);
  std::vector<Monomial> basis;
  for (int degree = 0; degree <= half; ++degree)
    appendMonomials(symbols, degree, basis);

  Problem &problem = emitter.builder.problem();
  GramMatrix &gram = outline.gramMatrices.emplace_back(GramMatrix{stem, {}, problem.numColumns()});
  const std::string matrix = emitter.beginHelpers("sos");
  ConeBlock cone{ConeKind::Semidefinite, static_cast<Index>(basis.size())};
  for (Index i = 0; i < cone.order; ++i) {
    gram.monomials.push_back(evaluator.polynomials.nameOf(basis[i]));
    for (Index j = 0; j <= i; ++j) {
      const Index column = emitter.builder.addColumn(
          coefficientName(coefficientName(matrix, basis[j]), basis[i]), -infinity, infinity);
      cone.members.push_back({column, i, j});
      coefficients[basis[i] * basis[j]].terms.push_back({column, i == j ? -1.0 : -2.0});
    }
  }
  problem.columnCones.push_back(std::move(cone));
}

void Lowering::matchCoefficients(const Coefficients &coefficients, const std::string &stem,
                                 std::string_view position) {
  evaluator.budget.charge(entryCount, std::ssize(coefficients), entryLimit, position);
  for (const auto &[monomial, coefficient] : coefficients) {
    if (!std::isfinite(coefficient.constant) || !hasFiniteTerms(coefficient.terms))
      environment.fail(position, "the coefficients overflow");
    evaluator.convexity.requireCurvature(coefficient.terms, Curvature::Affine,
                                         "the coefficients of a polynomial must be affine");
    emitter.addRow(coefficientName(stem, monomial), coefficient, 0, 0);
  }
}

} // namespace conepass::detail::dsl
