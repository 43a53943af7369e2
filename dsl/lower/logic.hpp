// Lowering `or`, `and`, `==>`, `exists` and `forall` between linear constraints.
#pragma once

#include "conepass/dsl/evaluate/evaluator.hpp"

namespace conepass::detail::dsl {

/// Each part of a formula gets a waiver: a sum of binaries that is 0 where that part must hold, and
/// otherwise at least 1. Then `e <= 0` becomes the row `e <= M waiver`, where M is the most that e
/// can be.
class LogicLowering {
public:
  /// The rows are named `stem`, with their number as one more subscript.
  LogicLowering(Evaluator &evaluator, std::string stem)
      : evaluator(evaluator), stem(std::move(stem)) {}

  void enforce(const Expr &formula, const Affine &waiver);

private:
  void enforceAny(const Expr &disjunction, const Affine &waiver);
  void enforceExists(const Expr &quantifier, const Affine &waiver);
  /// Enforces it where a new binary is 1, and gives that binary.
  Affine addAlternative(const Expr &formula);
  void enforceComparison(const Expr &left, const Expr &right, const Affine &waiver);
  void enforceNonpositive(const Affine &excess, const Affine &waiver, std::string_view position);
  /// A waiver that is 0 exactly where the premise holds.
  Affine waiverFor(const Expr &premise);
  Affine waiverForBinary(const Expr &comparison);
  Affine newBinary();
  void addRow(const Affine &value, double lower, double upper);

  Evaluator &evaluator;
  Environment &environment = evaluator.environment;
  std::string stem;
  Index numRows = 0;
};

} // namespace conepass::detail::dsl
