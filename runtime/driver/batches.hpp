// Which independent parts of a problem are solved together.
#pragma once

#include "conepass/runtime/reformulation/parts.hpp"

namespace conepass::detail {

/// Nothing if solving the parts apart would not pay. The smallest batch comes first. The batches
/// do not depend on the number of threads.
std::vector<std::vector<Part>> batchParts(const Problem &problem);

} // namespace conepass::detail
