// Keeping a problem within the numbers that a back end takes.
#pragma once

#include "conepass/runtime/backend/back_end.hpp"

namespace conepass::detail {

/// The problem without the bounds beyond `far` that allow zero; or nothing if it has none.
std::optional<Problem> withoutFarBounds(const Problem &problem, double far);

/// Names the first number of `problem` outside `range`, as `stated` has it: the same problem before
/// it was scaled. An entry that is dropped counts only where no check would notice the loss.
std::optional<std::string> findOutOfRange(const Problem &problem, const NumberRange &range,
                                          const Problem &stated);

} // namespace conepass::detail
