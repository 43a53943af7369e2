// The atoms that the language comes with.
#pragma once

#include "conepass/dsl/atom.hpp"
#include "conepass/ir/outline.hpp"

namespace conepass::detail::dsl {

/// The atom for x^exponent, whose curvature depends on the exponent. That is neither 0 nor 1, and
/// is the second argument unless it is 2.
const Atom &powerAtom(double exponent);

/// `piecewise`, an operator such as "*", or a function such as "sin". It has no `expand`.
const Atom &operationNamed(std::string_view name);

/// The corners of a piecewise-linear function, from left to right.
struct Breakpoints {
  std::vector<double> points;
  std::vector<double> values;
};

/// From the arguments of `piecewise`. Throws an Error unless they make a function.
Breakpoints breakpointsOf(Atom::Arguments arguments);

/// Whether it is not one that a tool has added.
bool isBuiltin(const Atom &atom);

/// Gives each call in `formulas` the means to find its value: an atom of `added`, or a built-in
/// one.
void bindCalls(Formulas &formulas, std::span<const Atom> added);

} // namespace conepass::detail::dsl
