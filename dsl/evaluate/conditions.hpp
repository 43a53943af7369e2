// Evaluating comparisons and logic.
#pragma once

#include "conepass/dsl/evaluate/constants.hpp"

namespace conepass::detail::dsl {

class ConditionEvaluator {
public:
  ConditionEvaluator(Environment &environment, Loops &loops, ConstantEvaluator &constants,
                     SetEvaluator &sets)
      : environment(environment), loops(loops), constants(constants), sets(sets) {}

  bool holds(const Expr &expr);
  /// The branch that holds, or null for a missing `else`.
  const Expr *choose(const Expr &conditional);

private:
  bool holdsOver(const Expr &quantifier);
  [[nodiscard]] bool compare(Value left, const Expr &operand, Value right) const;

  Environment &environment;
  Loops &loops;
  ConstantEvaluator &constants;
  SetEvaluator &sets;
};

} // namespace conepass::detail::dsl
