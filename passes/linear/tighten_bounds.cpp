#include "conepass/passes/linear/tighten_bounds.hpp"

namespace conepass::detail {

void BoundTightening::run(Rewriter &rewriter) {
  primal.restart(rewriter);
  for (const Col col : rewriter.changedColumns())
    primal.refresh(rewriter, col);
  for (const Row row : rewriter.changedRows())
    primal.enqueue(row);
  if (!primal.propagate(rewriter)) {
    rewriter.proveInfeasible(primal.certificate());
    return;
  }
  if (primal.steps().empty())
    return;

  for (IdSet<Col> &columns : wanted)
    columns.reset(rewriter);
  for (const Row row : primal.affected())
    if (!rewriter.isPinned(row) && rewriter.spend(rewriter.size(row)))
      examine(rewriter, row);
  if (!rewriter.keepsBasis())
    adoptWantedBounds(rewriter);
}

void BoundTightening::examine(Rewriter &rewriter, Row row) {
  const auto [values, scales] = primal.range(rewriter, row);
  const Interval sides = rewriter.bounds(row);
  const auto passes = [&](Side side, Side end) {
    // How far this end of the range is beyond the side, with what rounding could explain.
    return std::pair(sides.excess(side, values[end]),
                     rewriter.roundoff(row, side) + tolerance::roundoff * scales[end]);
  };

  std::array<bool, 2> redundant{};
  for (const Side side : bothSides) {
    bool &isRedundant = redundant[indexOf(side)];
    isRedundant = !sides.isFinite(side);
    if (isRedundant)
      continue;
    if (const auto [excess, noise] = passes(side, side); values.isFinite(side))
      isRedundant = excess <= noise && !primal.isSource(row);
    if (const auto [excess, noise] = passes(side, opposite(side));
        values.isFinite(opposite(side)) && excess >= -noise)
      want(rewriter, row, side, Col{-1});
  }

  if (redundant[0] && redundant[1])
    rewriter.dropRow(row);
  else if (redundant[0] != redundant[1] && !rewriter.isEquation(row))
    rewriter.dropBound(row, redundant[0] ? Side::Lower : Side::Upper);
}

/// Asks for the bounds that hold the row away from `side`.
void BoundTightening::want(Rewriter &rewriter, Row row, Side side, Col except) {
  for (const auto [col, value] : rewriter.entries(row))
    if (col != except)
      wanted[indexOf(opposite(side) * value)].insert(col);
  rewriter.spend(rewriter.size(row));
}

/// The rewriter derives each bound again from those that the problem has, so the reasons go first.
void BoundTightening::adoptWantedBounds(Rewriter &rewriter) {
  std::vector<Propagator<Col>::Step> adopted;
  const auto steps = primal.steps();
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    const auto [col, value] = step->variable;
    if (rewriter.isRemoved(step->source) ||
        !(keep || rewriter.isInteger(col) || wanted[indexOf(step->side * value)].contains(col)))
      continue;
    const bool continuesBatch = !adopted.empty() && adopted.back().source == step->source &&
                                adopted.back().side == step->side;
    if (!continuesBatch)
      want(rewriter, step->source, step->side, col);
    else
      wanted[static_cast<std::size_t>(opposite(step->side) * adopted.back().variable.value)].insert(
          adopted.back().variable.id);
    adopted.push_back(*step);
  }

  std::vector<Entry<Col>> batch;
  while (!adopted.empty()) {
    const Row row = adopted.back().source;
    const Side side = adopted.back().side;
    for (batch.clear();
         !adopted.empty() && adopted.back().source == row && adopted.back().side == side;
         adopted.pop_back())
      batch.push_back(adopted.back().variable);
    if (!rewriter.spend(rewriter.size(row)))
      return;
    rewriter.tightenBounds(row, side, batch);
  }
}

} // namespace conepass::detail
