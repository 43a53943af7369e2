// Refusing a command's outputs before any work is spent on them.
#pragma once

#include "conepass/runtime/cli/arguments.hpp"

namespace conepass::detail::cli {

/// Throws an Error if an output has no known format or no folder, or would overwrite an input or
/// another output.
void checkOutputs(const Arguments &arguments, std::span<const std::string> dataFiles = {},
                  std::span<const std::string> moreOutputs = {});

} // namespace conepass::detail::cli
