// The file that carries a presolve over to a later postsolve. docs/formats.md gives its layout.
#pragma once

#include "conepass/ir/outline.hpp"
#include "conepass/ir/scaling.hpp"
#include "conepass/ir/undo/reduction.hpp"

namespace conepass::detail {

struct StoredReduction {
  Problem original;
  Reduction reduction;
  Outline outline;
  /// If the reduced problem was written scaled.
  std::optional<Scaling> scaling;
  /// If its dual was written instead: the log of that problem's presolve, with its scaling.
  std::string dualLog;
};

/// `kinds` are the transforms of the tool. Of two with one name, the name means the later one, and
/// the earlier one is written as "builtin:NAME".
std::string encodeLog(const Problem &original, const Reduction &reduction,
                      const Outline &outline = {}, std::span<const TransformKind *const> kinds = {},
                      const std::optional<Scaling> &scaling = {}, std::string_view dualLog = {});

/// Appends the checksum.
std::string sealLog(std::string bytes);

/// Refuses a log that is damaged, from a newer version, or uses a transform that is not among
/// `kinds`. `fileName` is for the message.
StoredReduction decodeLog(std::string_view bytes, std::string_view fileName,
                          std::span<const TransformKind *const> kinds);

} // namespace conepass::detail
