// Models in files, with the format told by the extension.
#pragma once

#include "conepass/dsl/compile.hpp"
#include "conepass/ir/conic/sdpa_form.hpp"

#include <filesystem>

namespace conepass::detail {

struct ReadOptions {
  std::vector<dsl::Definition> definitions;
  SdpaSide sdpaSide = SdpaSide::Y;
};

Problem readModel(const std::filesystem::path &path, const ReadOptions &options,
                  const WarningHandler &warn);

using ModelPrinter = std::string (*)(const Problem &, const WarningHandler &);

/// Throws an Error if no writable format has the extension of `path`.
ModelPrinter modelPrinterFor(const std::filesystem::path &path);

} // namespace conepass::detail
