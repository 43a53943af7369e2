// Evaluating the expressions of a checked model.
#pragma once

#include "conepass/dsl/evaluate/atom_calls.hpp"
#include "conepass/dsl/evaluate/conditions.hpp"
#include "conepass/dsl/evaluate/function_calls.hpp"
#include "conepass/dsl/evaluate/ordinals.hpp"
#include "conepass/dsl/evaluate/references.hpp"

namespace conepass::detail::dsl {

/// Holds the parts, and tells each of those that it needs.
struct Evaluator {
  Evaluator(const Source &source, const Model &model, Emitter &emitter, const WarningHandler &warn)
      : emitter(emitter), environment(source, model, warn), budget(source) {}
  Evaluator(const Evaluator &) = delete;
  Evaluator &operator=(const Evaluator &) = delete;

  /// The caller fills in the statement's entity before it evaluates the statements after it.
  Entity &beginStatement(Index slot) {
    loops.leaveAll();
    sets.forgetInvariants();
    return environment.entity(slot);
  }

  // These work on values, and never evaluate an expression.
  Emitter &emitter;
  Environment environment;
  Budget budget;
  PiecewiseFunctions piecewise{emitter};
  ConvexityRules convexity{environment, emitter, piecewise};
  Polynomials polynomials{environment, budget};
  Products products{environment, budget, emitter, convexity, polynomials};
  Arithmetic arithmetic{environment, products};
  MatrixAlgebra algebra{environment, budget, arithmetic};

  // One for each type of expression. They call one another, as the types nest.
  Loops loops{environment, budget, sets, conditions};
  ConstantEvaluator constants{environment, arithmetic, loops, conditions, arrays, ordinals};
  OrdinalEvaluator ordinals{environment, constants, sets};
  ConditionEvaluator conditions{environment, loops, constants, sets};
  SetEvaluator sets{environment, budget, loops, constants, conditions};
  AffineEvaluator affines{environment, budget, arithmetic, loops, constants, conditions, arrays};
  ArrayEvaluator arrays{environment, budget,  algebra, loops, conditions,
                        references,  affines, calls,   atoms};
  ReferenceEvaluator references{environment, budget, algebra, constants, sets, atoms};
  FunctionEvaluator calls{environment, arithmetic, algebra, polynomials,
                          products,    constants,  sets,    arrays};
  AtomEvaluator atoms{environment, budget,   arithmetic, algebra, convexity, piecewise,
                      polynomials, products, emitter,    loops,   constants, arrays};
};

} // namespace conepass::detail::dsl
