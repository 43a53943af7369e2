// The pass manager, with the built-in back ends to solve the problems that passes pose.
#pragma once

#include "conepass/runtime/pipeline/pass_manager.hpp"

namespace conepass::detail {

Presolved presolve(const Problem &problem, const PresolveOptions &options);

} // namespace conepass::detail
