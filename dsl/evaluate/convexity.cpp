#include "conepass/dsl/evaluate/convexity.hpp"

#include <fmt/core.h>
#include <range/v3/view/zip.hpp>

namespace conepass::detail::dsl {
namespace {

std::string_view describe(Curvature curvature) {
  if (curvature == Curvature::Affine)
    return "affine";
  return curvature == Curvature::Convex ? "convex" : "concave";
}

} // namespace

void ConvexityRules::requireComposition(const Atom &atom, Atom::Arguments arguments) const {
  using enum Atom::Monotonicity;
  for (const auto &[parameter, argument] : ranges::views::zip(atom.parameters, arguments))
    for (const Affine &entry : argument.entries) {
      if (std::ranges::none_of(entry.terms, [&](Term term) { return isBound(term.column); }))
        continue;
      const Atom::Monotonicity monotonicity = parameter.trend;
      const bool dependsOnSign = monotonicity == WithMagnitude;
      const bool increases = monotonicity == Increasing || (dependsOnSign && isNonnegative(entry));
      const int slope = increases ? 1 : monotonicity == Decreasing ? -1 : 0;
      const auto wanted = static_cast<Curvature>(slope * static_cast<int>(atom.curvature));
      requireCurvature(
          entry.terms, wanted,
          fmt::format("this argument of '{}' must be {}{}", atom.name, describe(wanted),
                      dependsOnSign && !increases ? ", or else a sum of nonnegative atoms" : ""));
    }
}

bool ConvexityRules::isNonnegative(const Affine &value) const {
  const Problem &problem = emitter.builder.problem();
  double least = value.constant;
  for (const auto [column, coefficient] : value.terms) {
    const AtomColumn *found = emitter.atomAt(column);
    const Interval range = found ? Interval{found->atom->isNonnegative ? 0 : -infinity, infinity}
                                 : problem.columnBounds(column);
    if (coefficient != 0)
      least += coefficient * (coefficient > 0 ? range.lower : range.upper);
  }
  return least >= 0;
}

void ConvexityRules::requireCurvature(std::span<const Term> terms, Curvature wanted,
                                      std::string_view rule) const {
  if (emitter.numAtoms() == 0 && piecewise.empty())
    return;
  for (const auto [column, coefficient] : terms) {
    if (coefficient == 0)
      continue;
    const int sign = coefficient > 0 ? 1 : -1;
    piecewise.require(column, static_cast<Curvature>(sign * static_cast<int>(wanted)));
    const AtomColumn *found = emitter.atomAt(column);
    if (!found)
      continue;
    const auto curvature = static_cast<Curvature>(sign * static_cast<int>(found->atom->curvature));
    if (curvature != wanted)
      environment.fail(found->position,
                       fmt::format("the model is not convex: '{}'{} is {}, but {}",
                                   found->atom->name, sign < 0 ? " with a negative factor" : "",
                                   describe(curvature), rule));
  }
}

} // namespace conepass::detail::dsl
