// Declining a reduction that is valid on paper, and would cost the solver its accuracy.
#pragma once

#include "conepass/ir/rewrite/tightenings.hpp"

namespace conepass::detail {

/// The operations ask these questions themselves, so they bind every pass. Each measures against
/// what a row or column held when it was first asked about, so small steps do not add up.
class Safeguards : public Tightenings {
public:
  using Tightenings::Tightenings;

protected:
  /// Whether adding `multiple` times `source` to `target` leaves each entry near the sizes that its
  /// row and its column had. `pivot` is the column that this eliminates, if any.
  bool keepsEntriesInRange(Row target, Row source, double multiple, Col pivot = Col{-1}) {
    return keepsEntriesInRange(target, entries(source), isEquation(source), multiple, pivot);
  }
  bool keepsEntriesInRange(Row target, Entries<Col> source, bool isEquation, double multiple,
                           Col pivot);

  /// Whether the cost of `pivot` can move onto the rest of `row`, and swamp no other cost.
  bool keepsCostsInRange(Entries<Col> row, Entry<Col> pivot);

  /// Whether an integer column's entry dwarfs another. Such a row means what it says only within
  /// the solver's tolerance on integers, so it is neither added to others nor given a second side.
  bool isBigM(Row row);

private:
  /// Both ends are zero until the row or column is first asked about.
  struct Sizes {
    double least;
    double most;
  };

  template <RowOrCol Id>
  Sizes firstSizes(Id id);
  double firstCost(Col col);
  double ordinaryCost();

  std::tuple<IdArray<Row, Sizes>, IdArray<Col, Sizes>> knownSizes;
  IdArray<Col, double> knownCosts;
  IdArray<Row, std::optional<bool>> knownBigM;
  std::optional<double> knownOrdinaryCost;
  /// The entries of one target. All zero between calls.
  IdArray<Col, double> targetEntries;
};

} // namespace conepass::detail
