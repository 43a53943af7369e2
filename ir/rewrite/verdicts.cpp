// The rewriter's ways to end presolve with an answer.
#include "conepass/ir/check/check.hpp"
#include "conepass/ir/rewrite/rewriter.hpp"
#include "conepass/ir/undo/reduction.hpp"

namespace conepass {

bool Rewriter::refute(Row row) {
  for (const Side side : bothSides) {
    const double shortfall = -room(row, side) - roundoff(row, side);
    if (!(shortfall > tolerance::verdict))
      continue;
    // Large terms that cancel leave an error that the sides know nothing of.
    double terms = 0;
    for (const auto [col, value] : entries(row))
      terms += std::abs(value * bounds(col)[opposite(side) * value]);
    if (shortfall > tolerance::verdict + tolerance::roundoff * terms) {
      const Entry multiplier{row, -direction(side)};
      proveInfeasible({&multiplier, 1});
      return true;
    }
  }
  return false;
}

void Rewriter::proveInfeasible(Entries<Row> multipliers) {
  if (meter.isStopped())
    return;
  Postsolve state(idCounts(), Postsolve::Kind::Ray);
  for (const auto [row, multiplier] : multipliers)
    state.moveDual(row, entries(row), multiplier);
  conclude({.status = Status::Infeasible, .rows = detail::undoFarkasRay(original, log, state)});
}

void Rewriter::proveUnbounded(Entries<Col> ray) {
  if (meter.isStopped())
    return;
  Postsolve state(idCounts(), Postsolve::Kind::Ray);
  for (const auto [col, step] : ray) {
    state[col].value += step;
    for (const auto [row, value] : entries(col))
      state[row].value += value * step;
  }
  conclude({.status = Status::InfeasibleOrUnbounded,
            .columns = detail::undoImprovingRay(original, log, state)});
}

void Rewriter::conclude(Solution answer) {
  meter.stop();
  if (detail::check(original, answer).passes()) {
    verdict = std::move(answer);
  } else if (answer.status == Status::Infeasible && (hasIntegers() || restrictedFace)) {
    // The proof rests on rounding or on a chain of faces, which no single ray can show.
    verdict = Solution{.status = Status::Infeasible};
  } else {
    verdictRejected = true;
  }
}

} // namespace conepass
