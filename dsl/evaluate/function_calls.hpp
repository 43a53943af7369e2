// Evaluating the functions that are not atoms.
#pragma once

#include "conepass/dsl/evaluate/arrays.hpp"

namespace conepass::detail::dsl {

class FunctionEvaluator {
public:
  FunctionEvaluator(Environment &environment, Arithmetic &arithmetic, MatrixAlgebra &algebra,
                    Polynomials &polynomials, Products &products, ConstantEvaluator &constants,
                    SetEvaluator &sets, ArrayEvaluator &arrays)
      : environment(environment), arithmetic(arithmetic), algebra(algebra),
        polynomials(polynomials), products(products), constants(constants), sets(sets),
        arrays(arrays) {}

  Array call(const Expr &expr);
  /// derivative, substitute and evaluate.
  Array callOnPolynomials(const Expr &call);

private:
  Array numeric(const Expr &call);
  Array derivative(const Expr &call);
  Affine trace(const Expr &call);
  Array diag(const Expr &call);
  /// identity, zeros and ones.
  Array filled(const Expr &call);

  Environment &environment;
  Arithmetic &arithmetic;
  MatrixAlgebra &algebra;
  Polynomials &polynomials;
  Products &products;
  ConstantEvaluator &constants;
  SetEvaluator &sets;
  ArrayEvaluator &arrays;
};

} // namespace conepass::detail::dsl
