// The output of the command `passes`.
#pragma once

#include "conepass/runtime/pipeline/catalog.hpp"

namespace conepass::detail::cli {

std::string listPasses(const Catalog &catalog);
std::string listPassesAsJson(const Catalog &catalog);

} // namespace conepass::detail::cli
