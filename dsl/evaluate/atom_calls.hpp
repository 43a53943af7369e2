// Evaluating atoms, and the powers that stand for them.
#pragma once

#include "conepass/dsl/evaluate/arrays.hpp"
#include "conepass/dsl/evaluate/convexity.hpp"

namespace conepass::detail::dsl {

class AtomEvaluator {
public:
  AtomEvaluator(Environment &environment, Budget &budget, Arithmetic &arithmetic,
                MatrixAlgebra &algebra, ConvexityRules &convexity, PiecewiseFunctions &piecewise,
                Polynomials &polynomials, Products &products, Emitter &emitter, Loops &loops,
                ConstantEvaluator &constants, ArrayEvaluator &arrays)
      : environment(environment), budget(budget), arithmetic(arithmetic), algebra(algebra),
        convexity(convexity), piecewise(piecewise), polynomials(polynomials), products(products),
        emitter(emitter), loops(loops), constants(constants), arrays(arrays) {}

  Array call(const Expr &call);
  Array power(const Expr &expr);
  /// Replaces the deferred atoms in the value of a named expression by their columns.
  void expandDeferred(Affine &value);

private:
  Array argumentOf(const Expr &call, std::size_t k);
  Array applyToEach(const Atom &atom, std::string_view position, std::vector<Array> arguments);
  /// The atom's value at constants, and otherwise its epigraph variable.
  Affine applyOnce(const Atom &atom, std::string_view position, Atom::Arguments arguments);
  /// Likewise, for arguments that hold variables.
  Affine replace(const Atom &atom, std::string_view position, Atom::Arguments arguments);
  void warnOfHiddenBound(std::string_view position, Atom::Arguments arguments);
  /// The deferred atoms that `value` rests on and that have no column yet, inner ones first.
  [[nodiscard]] std::set<Index> pendingIn(const Affine &value) const;

  Environment &environment;
  Budget &budget;
  Arithmetic &arithmetic;
  MatrixAlgebra &algebra;
  ConvexityRules &convexity;
  PiecewiseFunctions &piecewise;
  Polynomials &polynomials;
  Products &products;
  Emitter &emitter;
  Loops &loops;
  ConstantEvaluator &constants;
  ArrayEvaluator &arrays;
};

} // namespace conepass::detail::dsl
