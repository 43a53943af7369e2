// Which passes run, in what order and with what options.
#pragma once

#include "conepass/runtime/pipeline/catalog.hpp"

namespace conepass::detail {

struct Setting {
  std::string name;
  std::string value;

  bool operator==(const Setting &) const = default;
};

/// A pass, or a fixpoint of other stages.
struct Stage {
  /// Empty for a fixpoint.
  std::optional<PassKind> pass;
  std::vector<Setting> settings;
  double effort = pass ? pass->info.effort : 0;
  /// Those of its `PassInfo::calls` that are not disabled.
  std::vector<Stage> callees;

  std::vector<Stage> members;
  /// A fixpoint ends after a round that removes less than this share of the problem.
  double leastGain = 0;
  /// On a large linear problem, a fixpoint drops an expensive member after it has found
  /// nothing so many times in a row. Zero stands for never.
  int patience = 0;
  /// On a large linear problem, a search goes on only while it removes this share of what it reads.
  double leastYield = 0;

  /// That of the pass, or of the dearest member.
  [[nodiscard]] Tier tier() const;
  [[nodiscard]] std::unique_ptr<AnyPass> createPass() const;
};

using Pipeline = std::vector<Stage>;

/// Parses text such as "fixpoint(a,b),c<name=value,flag>".
Pipeline parsePipeline(std::string_view text, const Catalog &catalog);

void removePass(Pipeline &pipeline, std::string_view name);

} // namespace conepass::detail
