#include "conepass/passes/analysis/case_analysis.hpp"

#include "conepass/ir/support/threads.hpp"
#include "conepass/passes/analysis/id_set.hpp"
#include "conepass/passes/domain.hpp"

#include <map>

namespace conepass::detail {
namespace {

/// A column whose bounds have changed in every case so far.
struct Watched {
  Col col;
  Interval hull;
  /// While it is fixed in each case, at one of two values: the first value, and the cases that have
  /// the other.
  bool hasTwoValues;
  double first;
  std::uint64_t otherCases = 0;

  [[nodiscard]] double other() const { return first == hull.lower ? hull.upper : hull.lower; }
};

/// With the split's column at `value`, the row has `slack` to spare.
struct SpareSlack {
  Row row;
  double value;
  double slack;
};

struct CaseFindings {
  int numCases = 0;
  bool isComplete = true;
  std::vector<Watched> watched;
  std::vector<SpareSlack> slacks;
  std::int64_t work = 0;
};

class CaseSearch {
public:
  CaseSearch(const WorkingProblem &problem, Domain &domain, const CaseSplit &split, int mostCases)
      : problem(problem), domain(domain), split(split), mostCases(mostCases) {}

  CaseFindings run() && {
    found.isComplete = std::ranges::all_of(
        split, [&](Col col) { return !problem.isRemoved(col) && problem.isBinary(col); });
    branch(0);
    found.work += domain.takeWork() + 1;
    return std::move(found);
  }

private:
  void branch(std::size_t depth) {
    if (!found.isComplete)
      return;
    while (depth < split.size() && domain.bounds(split[depth]).isPoint())
      ++depth;
    if (depth == split.size())
      return noteCase();
    for (const double value : {1, 0}) {
      const std::size_t mark = domain.mark();
      if (found.isComplete && domain.assume(split[depth], Interval::point(value)))
        branch(depth + 1);
      domain.goBack(mark);
    }
  }

  void noteCase() {
    if (found.numCases == 0)
      for (const Col col : domain.changedColumns())
        found.watched.push_back({col, domain.bounds(col), true, domain.bounds(col).lower});
    found.work += std::ssize(found.watched) / 4;
    for (Watched &watched : found.watched)
      widen(watched, domain.bounds(watched.col));
    std::erase_if(found.watched, [&](const Watched &watched) {
      return !watched.hasTwoValues && watched.hull == problem.bounds(watched.col);
    });
    if (split.size() == 1)
      noteSlacks(split[0]);
    found.isComplete = ++found.numCases <= mostCases && !found.watched.empty();
  }

  void widen(Watched &watched, Interval bounds) const {
    const bool isKnownValue = watched.hull.isPoint() || bounds.lower == watched.hull.lower ||
                              bounds.lower == watched.hull.upper;
    watched.hasTwoValues &= bounds.isPoint() && isKnownValue;
    if (bounds.lower != watched.first)
      watched.otherCases |= std::uint64_t{1} << static_cast<unsigned>(found.numCases % 64);
    watched.hull = {std::min(watched.hull.lower, bounds.lower),
                    std::max(watched.hull.upper, bounds.upper)};
  }

  /// Only where that makes the column's entry smaller, as for a big M.
  void noteSlacks(Col col) {
    const double value = domain.bounds(col).lower;
    for (const auto [row, entry] : problem.entries(col)) {
      const Side side = (value == 0 ? Side::Upper : Side::Lower) * entry;
      const Interval sides = problem.bounds(row);
      if (!sides.isFinite(side) || sides.isFinite(opposite(side)))
        continue;
      constexpr double leastShare = 0.01;
      if (const double slack = -sides.excess(side, domain.activity(row)[side]);
          slack > leastShare * std::abs(entry))
        found.slacks.push_back({row, value, slack});
    }
  }

  const WorkingProblem &problem;
  Domain &domain;
  const CaseSplit &split;
  const int mostCases;
  CaseFindings found;
};

/// Applies the findings of one batch, each of which may be older than some changes.
class CaseConclusions {
public:
  explicit CaseConclusions(Rewriter &rewriter) : rewriter(rewriter) {}

  void beginBatch() { lifted.reset(rewriter); }

  /// Returns whether a column has been narrowed or removed.
  bool draw(const CaseSplit &split, const CaseFindings &found) {
    if (!found.isComplete)
      return false;
    hasChanged = false;
    grounds = [&] { return Phrase("that holds in every case of {}", split.front()); };
    if (found.numCases == 0)
      rewriter.proveInfeasible({});
    for (const Watched &watched : found.watched)
      adoptBounds(watched);
    if (found.numCases > 1) {
      for (const SpareSlack &spare : found.slacks)
        lift(split.front(), spare);
      substituteFollowers(found);
    }
    return hasChanged;
  }

private:
  [[nodiscard]] bool isFreeBinary(Col col) const {
    return !rewriter.isRemoved(col) && rewriter.isBinary(col);
  }

  /// A continuous column takes a bound only if that fixes it, or rests on integrality. One that the
  /// rows imply anyway would only stand in the way of other reductions.
  void adoptBounds(const Watched &watched) {
    if (rewriter.isRemoved(watched.col) ||
        !(rewriter.isInteger(watched.col) || watched.hasTwoValues))
      return;
    const Interval old = rewriter.bounds(watched.col);
    if (intersect(old, watched.hull) == old)
      return;
    rewriter.because(grounds);
    hasChanged |= rewriter.narrowBounds(watched.col, watched.hull);
  }

  /// The slack was measured on the row as it was, so it can be spent only once.
  void lift(Col col, const SpareSlack &spare) {
    if (!isFreeBinary(col) || rewriter.isRemoved(spare.row) || !lifted.insert(spare.row))
      return;
    const double entry = rewriter.coefficient(spare.row, col);
    const Side from = spare.value == 0 ? Side::Upper : Side::Lower;
    if (entry == 0 || !rewriter.bounds(spare.row).isFinite(from * entry))
      return;
    const double slack = std::min(withoutRounding(spare.slack), std::abs(entry));
    rewriter.because(
        [&] { return Phrase("with {} at {} it has {} to spare", col, spare.value, spare.slack); });
    rewriter.liftRow(spare.row, {col, entry}, from, slack);
  }

  void substituteFollowers(const CaseFindings &found) {
    std::map<std::uint64_t, const Watched *> leaders;
    for (const Watched &watched : found.watched)
      if (watched.hasTwoValues && watched.otherCases != 0 && isFreeBinary(watched.col))
        if (const Watched *&leader = leaders[watched.otherCases];
            leader == nullptr || rewriter.size(watched.col) > rewriter.size(leader->col))
          leader = &watched;
    for (const Watched &watched : found.watched) {
      const auto leader = leaders.find(watched.otherCases);
      if (!watched.hasTwoValues || leader == leaders.end() || leader->second == &watched ||
          rewriter.isRemoved(watched.col) || !isFreeBinary(leader->second->col))
        continue;
      const bool isAlike = leader->second->first == 0;
      const double atZero = isAlike ? watched.first : watched.other();
      const double atOne = isAlike ? watched.other() : watched.first;
      rewriter.spend(rewriter.size(watched.col));
      rewriter.because(grounds);
      hasChanged |=
          rewriter.substituteAffine(watched.col, atZero, {leader->second->col, atOne - atZero});
    }
  }

  Rewriter &rewriter;
  IdSet<Row> lifted;
  std::function<Phrase()> grounds;
  bool hasChanged = false;
};

} // namespace

std::size_t analyseCases(Rewriter &rewriter, std::span<const CaseSplit> splits, CaseLimits limits) {
  constexpr std::size_t numLanes = 4;
  constexpr std::size_t batchSize = 8 * numLanes;
  if (splits.empty())
    return 0;
  std::vector domains(1, Domain(rewriter));
  rewriter.spend(domains[0].takeWork());
  domains.resize(std::min(numLanes, splits.size()), domains[0]);
  CaseConclusions conclusions(rewriter);
  std::vector<CaseFindings> findings;
  std::int64_t lastWork = 0;
  std::size_t done = 0;
  for (std::int64_t idleWork = 0; done < splits.size() && idleWork < limits.patience;) {
    const std::span batch = splits.subspan(done, std::min(batchSize, splits.size() - done));
    findings.resize(batch.size());
    parallelFor(domains.size(), lastWork, [&](std::size_t begin, std::size_t end) {
      for (std::size_t lane = begin; lane < end; ++lane)
        for (std::size_t k = lane; k < batch.size(); k += domains.size())
          findings[k] = CaseSearch(rewriter, domains[lane], batch[k], limits.mostCases).run();
    });
    done += batch.size();
    lastWork = 0;
    conclusions.beginBatch();
    for (std::size_t k = 0; k < batch.size(); ++k) {
      lastWork += findings[k].work;
      idleWork = conclusions.draw(batch[k], findings[k]) ? 0 : idleWork + findings[k].work;
      if (!rewriter.spend(findings[k].work))
        return done;
    }
  }
  return done;
}

} // namespace conepass::detail
