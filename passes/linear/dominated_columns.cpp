#include "conepass/passes/linear/dominated_columns.hpp"


namespace conepass::detail {
namespace {

/// The signs of y alone force y = 0 in all rows of this column.
bool removeIfForcing(Rewriter &rewriter, Col col) {
  for (const Side side : bothSides)
    if (rewriter.cost(col) == 0 && rewriter.locks(col, side) == 0 &&
        !rewriter.bounds(col).isFinite(side)) {
      rewriter.driveToInfinity(col, side);
      return true;
    }
  return false;
}

} // namespace

void DominatedColumns::run(Rewriter &rewriter) {
  seed(rewriter);
  if (!duals.propagate(rewriter)) {
    std::vector<Entry<Col>> ray;
    for (const auto [col, multiplier] : duals.certificate())
      ray.emplace_back(col, -multiplier);
    if (!ray.empty())
      rewriter.proveUnbounded(ray);
    return;
  }

  for (const Col col : duals.visited())
    if (!duals.isSource(col) && !rewriter.isPinned(col) && !rewriter.isRemoved(col) && rewriter.spend(rewriter.size(col)))
      fixIfDominated(rewriter, col);

  for (const auto &step : duals.steps()) {
    const Row row = step.variable.id;
    const Side side = step.side * step.variable.value;
    if (!rewriter.isRemoved(row) && rewriter.bounds(row).isFinite(side) &&
        duals.replacesOwnBound(row, side) && duals.bounds(row).excess(side, 0) > tolerance::verdict)
      rewriter.makeTight(row, side);
  }
}

/// A changed column needs the bounds that its neighbours give, so they are looked at too.
void DominatedColumns::seed(Rewriter &rewriter) {
  duals.restart(rewriter);
  nearby.reset(rewriter);
  for (const Row row : rewriter.changedRows()) {
    duals.refresh(rewriter, row);
    nearby.insert(row);
  }
  for (const Col col : rewriter.changedColumns()) {
    if (!removeIfForcing(rewriter, col))
      duals.enqueue(col);
  }
  if (duals.visited().size() >= rewriter.numColumns())
    return;

  for (const Col col : duals.visited())
    for (const Entry<Row> &entry : rewriter.entries(col))
      nearby.insert(entry.id);
  for (const Row row : nearby) {
    for (const Entry<Col> &entry : rewriter.entries(row))
      duals.enqueue(entry.id);
    rewriter.spend(rewriter.size(row));
  }
}

void DominatedColumns::fixIfDominated(Rewriter &rewriter, Col col) const {
  const auto [values, scales] = duals.range(rewriter, col);
  const Interval reducedCost = Interval::point(rewriter.cost(col)) - values;
  for (const Side side : bothSides) {
    // At the lower bound z must not be negative, and a'y is at its largest where z is least.
    const double wrongSign = direction(side) * reducedCost[side];
    if (rewriter.bounds(col).isFinite(side) && reducedCost.isFinite(side) &&
        wrongSign <= tolerance::roundoff * scales[opposite(side)]) {
      rewriter.fixColumn(col, rewriter.bounds(col)[side]);
      return;
    }
  }
}

} // namespace conepass::detail
