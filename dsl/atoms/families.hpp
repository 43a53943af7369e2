// The built-in atoms, by the cones that they need. Each has its value, and a template that bounds
// it by t.
#pragma once

#include "conepass/dsl/atom.hpp"
#include "conepass/ir/conic/spectrum.hpp"
#include "conepass/ir/problem.hpp"
#include "conepass/ir/support/error.hpp"

#include <cmath>

namespace conepass::detail::dsl::atoms {

std::span<const Atom> linear();
std::span<const Atom> secondOrder();
std::span<const Atom> exponential();
std::span<const Atom> powers();
std::span<const Atom> semidefinite();
/// These have no template.
std::span<const Atom> operations();

// What they share.

using Arguments = Atom::Arguments;
using enum Atom::Shape;
using enum Atom::Curvature;
using Monotonicity = Atom::Monotonicity;

inline constexpr Atom::Parameter magnitude{Each, Monotonicity::WithMagnitude};
inline constexpr Atom::Parameter magnitudes{Entries, Monotonicity::WithMagnitude};
inline constexpr Atom::Parameter eachIncreasing{Each, Monotonicity::Increasing};
inline constexpr Atom::Parameter eachDecreasing{Each, Monotonicity::Decreasing};
inline constexpr Atom::Parameter eachConstant{Each, Monotonicity::Constant};
inline constexpr Atom::Parameter increasing{Entries, Monotonicity::Increasing};

/// The value outside the domain.
inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

/// An argument that is a single number.
inline const Affine &scalar(Arguments arguments, std::size_t k = 0) { return arguments[k](0, 0); }
inline double number(Arguments arguments, std::size_t k = 0) {
  return scalar(arguments, k).constant;
}

/// Combines the entries of the first argument.
double fold(Arguments arguments, double result, auto combine) {
  for (const Affine &entry : arguments[0].entries)
    result = combine(result, entry.constant);
  return result;
}

inline std::vector<double> constantsOf(const AffineMatrix &matrix) {
  std::vector<double> entries;
  entries.reserve(matrix.entries.size());
  for (const Affine &entry : matrix.entries)
    entries.push_back(entry.constant);
  return entries;
}

inline Spectrum eigenpairs(const AffineMatrix &symmetric) {
  return spectrumOf(constantsOf(symmetric), symmetric.rows);
}

inline void requireEntries(Arguments arguments) {
  if (arguments[0].entries.empty())
    throw Error("it has no entries to choose from");
}

inline std::vector<Affine> prepend(std::vector<Affine> head, const std::vector<Affine> &tail) {
  head.insert(head.end(), tail.begin(), tail.end());
  return head;
}

inline void boundMagnitude(AtomBuilder &builder, const Affine &t, const Affine &x) {
  builder.nonnegative(t - x);
  builder.nonnegative(t + x);
}

/// The built-in atom of that name.
const Atom &named(std::string_view name);

} // namespace conepass::detail::dsl::atoms
