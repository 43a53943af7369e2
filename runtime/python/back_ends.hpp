// The back ends that are Python packages, and run in the caller's process.
#pragma once

#include "conepass/runtime/builtin.hpp"

namespace conepass::detail {

/// The built-in catalog with those back ends. HiGHS is among them if it is not linked in, or with
/// `alwaysHighspy`.
Catalog pythonCatalog(bool alwaysHighspy = false);

} // namespace conepass::detail
