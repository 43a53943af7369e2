// The side of the rewriter that the pass manager sees.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"
#include "conepass/ir/undo/reduction.hpp"

namespace conepass::detail {

class RewriteDriver final : public Rewriter {
public:
  RewriteDriver(const Problem &original, bool basisRequired, std::function<bool()> shouldStop = {},
                const AuxiliarySolver *solver = nullptr, const Protection &protection = {});

  void setObserver(TransformObserver *watcher) { observer = watcher; }
  void setPassRunner(std::function<void(std::string_view)> runner) {
    passRunner = std::move(runner);
  }
  /// The pass ends after the reduction that it is making.
  void stop() { meter.stop(); }

  /// Switches to the work lists of pass number `slot`, which may spend this much work.
  void beginPass(std::size_t slot, std::int64_t work);
  /// Switches the work lists alone.
  void selectWorkLists(std::size_t slot);
  /// Says whether the pass to come knows of quadratic terms. If not, their columns are protected.
  void showQuadratic(bool shown) { setQuadraticHidden(!shown); }
  /// Puts every row and column on the present work lists again.
  void rewindWorkLists();
  /// Has the work lists give a sample alone. What they pass over is lost until they are rewound.
  void sampleWorkLists(bool on);

  [[nodiscard]] std::size_t numTransforms() const { return log.records().size(); }
  /// Whether a verdict or a request to stop has ended presolve.
  [[nodiscard]] bool isOver() const { return meter.isStopped(); }
  [[nodiscard]] bool rejectedVerdict() const { return verdictRejected; }

  std::vector<Remark> takeRemarks() { return std::exchange(remarks, {}); }

  /// The problem as it stands, renumbered, in its original sense.
  [[nodiscard]] Problem snapshot() const;
  [[nodiscard]] Reduction finish() &&;
  /// What `finish` would give, while presolve goes on.
  [[nodiscard]] Reduction checkpoint() const;

  [[nodiscard]] const Names &allNames() const { return names; }

  /// As the snapshot has them.
  [[nodiscard]] Interval statedBounds(Row row) const;
  [[nodiscard]] Interval statedBounds(Col col) const;
  [[nodiscard]] double statedCost(Col col) const { return sign(sense()) * cost(col) + 0.0; }
  [[nodiscard]] double statedOffset() const { return sign(sense()) * offset + 0.0; } // never -0
  [[nodiscard]] Sense sense() const { return original.sense; }

  /// Throws std::logic_error if a cached count, lock or activity differs from a fresh one.
  void verifyCaches() const;

private:
  void compact(Reduction &reduction) const;
  void copyRows(const std::vector<Index> &origins, Problem &problem) const;
  void copyColumns(const std::vector<Index> &origins, Problem &problem) const;
};

} // namespace conepass::detail
