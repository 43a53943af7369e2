// The functions that have a value but no conic template, since they need not be convex.
#include "conepass/dsl/atoms/builtin.hpp"
#include "conepass/dsl/atoms/families.hpp"
#include "conepass/dsl/functions.hpp"
#include "conepass/dsl/operators.hpp"

#include <fmt/core.h>

namespace conepass::detail::dsl {
namespace atoms {
namespace {

template <Operator operation>
double operatorValue(Arguments arguments) {
  const double result = compute(number(arguments), operation, number(arguments, 1));
  return std::isfinite(result) ? result : undefined;
}

template <std::size_t place>
double functionValue(Arguments arguments) {
  return functions[place].numeric(number(arguments));
}

constexpr std::size_t placeOfFunction(std::string_view name) {
  return std::ranges::find(functions, name, &Function::name) - functions.begin();
}

/// A solver may overstep an end by its tolerance.
double piecewiseValue(Arguments arguments) {
  const auto [points, values] = breakpointsOf(arguments);
  const double x = std::clamp(number(arguments), points.front(), points.back());
  if (std::abs(x - number(arguments)) > 1e-6 * (1 + std::abs(x)))
    return undefined;
  const auto k = std::lower_bound(points.begin() + 1, points.end(), x) - points.begin();
  return std::lerp(values[k - 1], values[k], (x - points[k - 1]) / (points[k] - points[k - 1]));
}

} // namespace

std::span<const Atom> operations() {
  constexpr Atom::Parameter any{Number, Monotonicity::None};
  constexpr Atom::Parameter constants{Entries, Monotonicity::Constant};
  static constexpr auto table = std::to_array<Atom>({
      {"piecewise", {any, constants, constants}, piecewiseValue},
      {"*", {any, any}, operatorValue<Operator::Multiply>},
      {"/", {any, any}, operatorValue<Operator::Divide>},
      {"mod", {any, any}, operatorValue<Operator::Modulo>},
      {"^", {any, any}, operatorValue<Operator::Raise>},
      {"sin", {any}, functionValue<placeOfFunction("sin")>},
      {"cos", {any}, functionValue<placeOfFunction("cos")>},
      {"floor", {any}, functionValue<placeOfFunction("floor")>},
      {"ceil", {any}, functionValue<placeOfFunction("ceil")>},
      {"round", {any}, functionValue<placeOfFunction("round")>},
  });
  return table;
}

} // namespace atoms

const Atom &operationNamed(std::string_view name) {
  return *std::ranges::find(atoms::operations(), name, &Atom::name);
}

Breakpoints breakpointsOf(Atom::Arguments arguments) {
  Breakpoints graph{atoms::constantsOf(arguments[1]), atoms::constantsOf(arguments[2])};
  const auto &[points, values] = graph;
  if (points.size() != values.size())
    throw Error(fmt::format("it has {} points, but {} values", points.size(), values.size()));
  if (points.size() < 2)
    throw Error("it needs at least two points");
  for (std::size_t k = 1; k < points.size(); ++k) {
    if (!std::isfinite(points[k] - points[k - 1]) || !std::isfinite(values[k] - values[k - 1]))
      throw Error("its points and values must be finite");
    if (points[k] <= points[k - 1])
      throw Error(
          fmt::format("its points must increase, but {} follows {}", points[k], points[k - 1]));
  }
  return graph;
}

} // namespace conepass::detail::dsl
