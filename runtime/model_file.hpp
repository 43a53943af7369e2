// Models in files, with the format told by the extension.
#pragma once

#include "conepass/dsl/compile.hpp"

#include <filesystem>

namespace conepass::detail {

Problem readModel(const std::filesystem::path &path, std::span<const dsl::Definition> definitions,
                  const WarningHandler &warn);

using ModelPrinter = std::string (*)(const Problem &, const WarningHandler &);

/// Throws an Error if no writable format has the extension of `path`.
ModelPrinter modelPrinterFor(const std::filesystem::path &path);

} // namespace conepass::detail
