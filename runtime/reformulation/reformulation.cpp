// The reformulations whose work is done elsewhere.
#include "conepass/runtime/reformulation/reformulation.hpp"

#include "conepass/ir/conic/cone_form.hpp"
#include "conepass/runtime/backend/number_range.hpp"

namespace conepass::detail::reformulate {

std::optional<Reformulation> scale(const Problem &problem, const Scaling &scaling) {
  return Reformulation{"scale", scaling.apply(problem),
                       [=](Solution start) { return scaling.inverse().undo(std::move(start)); },
                       [=](Solution answer) { return scaling.undo(std::move(answer)); }};
}

std::optional<Reformulation> dropFarBounds(const Problem &problem, double far) {
  std::optional<Problem> near = withoutFarBounds(problem, far);
  return near ? std::optional(Reformulation{"drop-far-bounds", std::move(*near)}) : std::nullopt;
}

std::optional<Reformulation> dropFarIntegerBounds(const Problem &problem) {
  constexpr double far = 2e9;
  std::optional<Reformulation> step;
  for (const Index j : problem.columns())
    for (const Side side : bothSides)
      if (const double bound = direction(side) * problem.columnBounds(j)[side];
          problem.integer[j] != 0 && far < bound && bound < infinity) {
        if (!step)
          step = {"drop-far-integer-bounds", problem};
        (side == Side::Lower ? step->result.columnLower : step->result.columnUpper)[j] =
            direction(side) * infinity;
      }
  return step;
}

std::optional<Reformulation> squaresToCone(const Problem &problem) {
  if (!problem.isQuadratic())
    return std::nullopt;
  const ConeForm form(problem);
  return Reformulation{
      "squares-to-cone", form.problem(), [=](const Solution &start) { return form.lift(start); },
      [&](Solution answer) { return ConeForm::recover(problem, std::move(answer)); }};
}

} // namespace conepass::detail::reformulate
