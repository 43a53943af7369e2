// Evaluating vectors and matrices.
#pragma once

#include "conepass/dsl/evaluate/affines.hpp"
#include "conepass/dsl/evaluate/matrix_algebra.hpp"

#include <map>

namespace conepass::detail::dsl {

class AtomEvaluator;
class FunctionEvaluator;
class ReferenceEvaluator;

class ArrayEvaluator {
public:
  ArrayEvaluator(Environment &environment, Budget &budget, MatrixAlgebra &algebra, Loops &loops,
                 ConditionEvaluator &conditions, ReferenceEvaluator &references,
                 AffineEvaluator &affines, FunctionEvaluator &calls, AtomEvaluator &atoms)
      : environment(environment), budget(budget), algebra(algebra), loops(loops),
        conditions(conditions), references(references), affines(affines), calls(calls),
        atoms(atoms) {}

  Array evaluate(const Expr &expr);
  /// The single entry of an expression that is evaluated as a matrix.
  Affine entryOf(const Expr &expr);
  /// The operands, each joined to those before it.
  Array chain(std::span<const Expr> operands);

private:
  /// The labels of the blocks in the rows above, by their first column.
  using BlockColumns = std::map<Index, Labels>;

  Array stack(const Expr &list);
  Array stack(const Expr &list, bool isRow, BlockColumns &blockColumns);
  Array sumOver(const Expr &reduction);
  Array productOver(const Expr &reduction);

  Environment &environment;
  Budget &budget;
  MatrixAlgebra &algebra;
  Loops &loops;
  ConditionEvaluator &conditions;
  ReferenceEvaluator &references;
  AffineEvaluator &affines;
  FunctionEvaluator &calls;
  AtomEvaluator &atoms;
};

} // namespace conepass::detail::dsl
