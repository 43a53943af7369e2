// Which independent parts of a problem are solved together.
#pragma once

#include "conepass/runtime/reformulation/parts.hpp"

namespace conepass::detail {

/// Nothing if solving the parts apart would not pay. The continuous batches come first, and of
/// each kind the largest. They do not depend on the number of threads.
std::vector<std::vector<Part>> batchParts(const Problem &problem);

} // namespace conepass::detail
