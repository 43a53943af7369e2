// The page of --report.
#pragma once

#include "conepass/runtime/pipeline/pass_manager.hpp"
#include "conepass/runtime/workbench/change_tracker.hpp"

namespace conepass::detail {

struct RecordedRun {
  std::string_view pass;
  Size after;
  std::size_t numTransforms = 0;
  /// The first lines of its diff, each cut short, and how many there are in all.
  std::vector<std::string> diff;
  std::size_t diffLength = 0;
};

/// Records the runs that changed something. The diffs have a budget, which keeps the page light.
class RunRecorder final : public Instrumentation {
public:
  void beforePipeline(const RewriteDriver &problem) override {
    tracker.emplace(problem, NameFilter());
  }
  void afterPass(const PassInfo &pass, const RewriteDriver &problem) override;

  std::vector<RecordedRun> runs;

private:
  std::optional<ChangeTracker> tracker;
  std::size_t numTransforms = 0;
  std::size_t numBytes = 0;
};

/// One page that needs nothing else. It has no script.
std::string printReport(std::string_view title, const Problem &original, const Presolved &presolved,
                        std::span<const RecordedRun> runs);

} // namespace conepass::detail
