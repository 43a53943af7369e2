// Making one row or column stand for several.
#pragma once

#include "conepass/ir/rewrite/eliminations.hpp"
#include "conepass/ir/rewrite/partition.hpp"

namespace conepass::detail {

class Merges : public Eliminations {
public:
  using Eliminations::Eliminations;

  /// Row `dropped` is `ratio` times row `kept`. Declines to give a big-M row a second side.
  bool mergeRows(Row kept, Row dropped, double ratio);

  /// Column `dropped` is `ratio` times column `kept`, cost and quadratic terms included.
  bool mergeColumns(Col kept, Col dropped, double ratio);

  /// Checks that the partition is equitable, for Q too. If so, only the leader of each class stays.
  bool fold(const Partition &partition);
};

} // namespace conepass::detail
