// Models in files, with the format told by the extension.
#pragma once

#include "conepass/dsl/compile.hpp"
#include "conepass/ir/conic/sdpa_form.hpp"

#include <filesystem>

namespace conepass::detail {

struct ReadOptions {
  /// For a .cone model, but for `warn`, which serves every format.
  dsl::CompileOptions language;
  SdpaSide sdpaSide = SdpaSide::Y;
  /// Drop integrality, and with a warning what else is discrete, such as special ordered sets.
  bool relax = false;
  /// False turns a quadratic objective into a cone.
  bool keepsQ = true;
  /// Overrides the file's.
  std::optional<Sense> sense;
};

OutlinedProblem readModel(const std::filesystem::path &path, const ReadOptions &options = {});

using ModelPrinter = std::string (*)(const Problem &, const WarningHandler &);

/// Throws an Error if no writable format has the extension of `path`.
ModelPrinter modelPrinterFor(const std::filesystem::path &path);

} // namespace conepass::detail
