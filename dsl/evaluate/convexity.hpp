// The rules of disciplined convex programming. Each atom is a column by now, so they are a look at
// the signs of coefficients.
#pragma once

#include "conepass/dsl/evaluate/emitter.hpp"
#include "conepass/dsl/evaluate/environment.hpp"
#include "conepass/dsl/evaluate/piecewise.hpp"

namespace conepass::detail::dsl {

class ConvexityRules {
public:
  ConvexityRules(Environment &environment, Emitter &emitter, PiecewiseFunctions &piecewise)
      : environment(environment), emitter(emitter), piecewise(piecewise) {}

  /// `rule` says why the terms need this curvature. A piecewise-linear function that lacks it
  /// gets binaries.
  void requireCurvature(std::span<const Term> terms, Curvature wanted, std::string_view rule) const;
  /// The composition rule: each argument has the curvature that the atom's monotonicity allows.
  void requireComposition(const Atom &atom, Atom::Arguments arguments) const;
  /// As far as the bounds of the variables and the signs of the atoms show.
  [[nodiscard]] bool isNonnegative(const Affine &value) const;
  /// Whether the column only bounds the value that it stands for.
  [[nodiscard]] bool isBound(Index column) const {
    return emitter.atomAt(column) != nullptr || piecewise.isBound(column);
  }

private:
  Environment &environment;
  Emitter &emitter;
  PiecewiseFunctions &piecewise;
};

} // namespace conepass::detail::dsl
