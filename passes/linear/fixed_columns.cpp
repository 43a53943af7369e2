#include "conepass/passes/linear/fixed_columns.hpp"

namespace conepass::detail {

void FixedColumns::run(Rewriter &rewriter) {
  for (const Col col : rewriter.changedColumns())
    if (const Interval bounds = rewriter.bounds(col); bounds.isPoint())
      rewriter.fixColumn(col, bounds.lower);
}

} // namespace conepass::detail
