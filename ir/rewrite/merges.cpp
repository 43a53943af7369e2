#include "conepass/ir/rewrite/merges.hpp"

#include "conepass/ir/rewrite/precondition.hpp"
#include "conepass/ir/transforms/merging.hpp"

namespace conepass::detail {

bool Merges::mergeRows(Row kept, Row dropped, double ratio) {
  require(kept != dropped && ratio != 0, "mergeRows", *this, kept);
  require(true, "mergeRows", *this, dropped);
  const Interval before = bounds(kept);
  const Interval offered = bounds(dropped) / ratio;
  Interval after = intersect(before, offered);
  for (const Side side : bothSides) {
    if (after[side] == before[side])
      continue;
    const double overshoot = before.excess(opposite(side), offered[side]);
    const double noise =
        roundoff(kept, opposite(side)) + roundoff(dropped, side * ratio) / std::abs(ratio);
    if (overshoot > noise + tolerance::verdict * toleranceUnit(kept, opposite(side))) {
      const std::array ray{Entry{kept, direction(side)}, Entry{dropped, -direction(side) / ratio}};
      proveInfeasible(ray);
      return false;
    }
    if (overshoot >= -noise)
      after[side] = before[opposite(side)];
  }
  const bool joinsSides = after.isBounded() && !before.isBounded() && !offered.isBounded();
  if (after.lower > after.upper || (joinsSides && isBigM(kept)))
    return false;
  apply(MergeRows{kept, dropped, ratio, before, after});
  return true;
}

bool Merges::mergeColumns(Col kept, Col dropped, double ratio) {
  require(kept != dropped && ratio != 0, "mergeColumns", *this, kept);
  require(quadraticTerms(kept).size() == quadraticTerms(dropped).size(), "mergeColumns", *this,
          dropped);
  const Interval keptBounds = bounds(kept);
  const Interval droppedBounds = bounds(dropped);
  if (isInteger(kept) != isInteger(dropped) || (isInteger(kept) && std::abs(ratio) != 1))
    return false;
  // A free sum may come back nonbasic at zero, where both parts must be able to rest.
  if (basisRequired && (keptBounds + droppedBounds * ratio).isWhole() &&
      keptBounds.anchor() + ratio * droppedBounds.anchor() != 0)
    return false;
  apply(MergeColumns{kept, dropped, ratio, keptBounds, droppedBounds});
  return true;
}

} // namespace conepass::detail
