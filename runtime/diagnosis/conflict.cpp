// An irreducible infeasible set: the support of a ray, cut down to a vertex, and then filtered.
#include "conepass/ir/check/check.hpp"
#include "conepass/runtime/diagnosis/elastic.hpp"
#include "conepass/runtime/diagnosis/families.hpp"
#include "conepass/runtime/diagnosis/subsystem.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include <map>

namespace conepass {
namespace detail {
namespace {

using MemberKind = Conflict::Kind;

/// A multiplier this small beside the largest may be noise.
constexpr double faintShare = 1e-6;

Members joined(Members first, std::span<const Conflict::Member> second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Members whereAbove(const Members &members, std::span<const double> values, double least) {
  Members chosen;
  for (std::size_t k = 0; k < members.size(); ++k)
    if (values[k] > least)
      chosen.push_back(members[k]);
  return chosen;
}

class ConflictSearch {
public:
  /// `problem` is infeasible, as a solve has found in `seconds`.
  ConflictSearch(const Problem &problem, const Inquiry &inquiry, double seconds)
      : problem(problem), subsystems(problem), inquiry(inquiry),
        leastSeconds(std::max(0.1, 20 * seconds)) {}

  Conflict run(const std::vector<double> &ray) && {
    open = subsystems.all();
    if (hasCrossedBounds(problem))
      takeCrossedBounds();
    else if (!ray.empty())
      takeSupport(ray);
    filter([](const Conflict::Member &member) { return member.kind != MemberKind::Bound; });
    dropUnmentionedBounds();
    filter([](const Conflict::Member &) { return true; });

    Conflict conflict{Status::Infeasible, joined(needed, open), open.empty() && isCertain};
    sortByFamily(conflict.members);
    conflict.problem = subsystems.problemOf(conflict.members);
    if (conflict.isIrreducible)
      addShortfalls(conflict);
    return conflict;
  }

private:
  struct Verdict {
    Status status = Status::Failed;
    /// For each member, if the verdict on an LP has a ray.
    std::vector<double> multipliers;
  };

  /// Without its bounds, even a tiny integer model can be too hard. One such test foretells more.
  Solution solveInTime(Problem part) {
    Solution found = inquiry.solve(std::move(part), inquiry.limits(secondsPerTest)).solution;
    if (found.status == Status::Limit)
      secondsPerTest = std::max(leastSeconds, secondsPerTest / 2);
    return found;
  }

  /// An LP keeps its matrix, so that the simplex method goes on from its last basis.
  Verdict test(const Members &members) {
    if (!isLp(problem))
      return {solveInTime(subsystems.problemOf(members)).status};
    if (!warmPart || 2 * members.size() < numWarmMembers) {
      warmPart = subsystems.partOf(joined(needed, open));
      numWarmMembers = needed.size() + open.size();
    }
    const Problem lp = subsystems.problemOf(members, *warmPart);
    const Solution found =
        solveCertified(solvers().front(), lp, {.shouldStop = [&] { return inquiry.isStopped(); }},
                       nullptr, workspace)
            .solution;
    if (found.status != Status::Infeasible || !check(lp, found).proves())
      return {found.status == Status::Optimal ? found.status : Status::Failed};
    return {found.status, subsystems.multipliersOf(members, *warmPart, found.rows.ray)};
  }

  void takeCrossedBounds() {
    const auto first = std::ranges::adjacent_find(open, [&](const auto &a, const auto &b) {
      return a.kind == b.kind && a.index == b.index && subsystems.sideOf(a) > subsystems.sideOf(b);
    });
    open = Members(first, first + 2);
  }

  void takeSupport(const std::vector<double> &ray) {
    Part whole;
    whole.rows.members.assign(problem.rows().begin(), problem.rows().end());
    std::vector<double> multipliers = subsystems.multipliersOf(open, whole, ray);
    if (isLp(problem)) {
      open = whereAbove(open, multipliers, 0);
      std::erase(multipliers, 0.0);
      takeVertex(multipliers);
    } else if (Members support =
                   whereAbove(open, multipliers, faintShare * std::ranges::max(multipliers));
               test(support).status == Status::Infeasible) {
      open = std::move(support);
    }
  }

  /// Each member of a vertex's support is needed. Only those that may be noise stay open.
  void takeVertex(std::span<const double> multipliers) {
    const Solution vertex =
        inquiry.solve(subsystems.rayProblem(open, multipliers), inquiry.limits(), /*basis=*/true)
            .solution;
    if (vertex.status != Status::Optimal || vertex.columns.basis.empty())
      return;
    const std::vector<double> &y = vertex.columns.value;
    if (test(whereAbove(open, y, 0)).status != Status::Infeasible)
      return;
    const double faint = faintShare * std::ranges::max(y);
    const Members all = std::exchange(open, {});
    for (std::size_t k = 0; k < all.size(); ++k)
      if (y[k] > 0)
        (y[k] > faint ? needed : open).push_back(all[k]);
  }

  /// Drops the last open members for as long as `isDue`, in runs that double while that succeeds.
  void filter(const auto &isDue) {
    std::size_t length = std::max<std::size_t>(open.size() / 2, 1);
    while (!inquiry.isStopped()) {
      length = std::min<std::size_t>(length, std::ranges::count_if(open, isDue));
      if (length == 0)
        return;
      const std::span rest = std::span(open).first(open.size() - length);
      const Verdict verdict = test(joined(needed, rest));
      if (verdict.status == Status::Infeasible) {
        open.resize(rest.size());
        if (!verdict.multipliers.empty() && std::ranges::max(verdict.multipliers) > 0)
          open = whereAbove(open, std::span(verdict.multipliers).subspan(needed.size()), 0);
        length *= 2;
      } else if (length > 1) {
        length /= 2;
      } else {
        isCertain &= verdict.status == Status::Optimal;
        needed.push_back(open.back());
        open.pop_back();
      }
    }
  }

  void dropUnmentionedBounds() {
    const Part::Axis columns = subsystems.partOf(needed).columns;
    Members mentioned = open;
    std::erase_if(mentioned, [&](const Conflict::Member &member) {
      return member.kind == MemberKind::Bound &&
             !std::ranges::binary_search(columns.members, member.index);
    });
    // With rows that are needed, the conflict is among their columns.
    if (!needed.empty() && mentioned.size() < open.size() && !inquiry.isStopped() &&
        test(joined(needed, mentioned)).status == Status::Infeasible)
      open = std::move(mentioned);
  }

  void sortByFamily(Members &members) const {
    const auto keyOf = [&](const Conflict::Member &member) {
      return std::pair(member.kind == MemberKind::Bound, familyOf(nameOf(problem, member)));
    };
    std::map<std::pair<bool, std::string_view>, std::size_t> sizes;
    for (const Conflict::Member &member : members)
      ++sizes[keyOf(member)];
    std::ranges::sort(members, {}, [&](const Conflict::Member &member) {
      const auto key = keyOf(member);
      return std::tuple(key.first, sizes[key], key.second, member.index, member.side);
    });
  }

  /// An irreducible LP has only one ray, so a side must make up for all that the ray gains.
  /// Otherwise each row takes a solve, so only the first few get one.
  void addShortfalls(Conflict &conflict) {
    Members &members = conflict.members;
    if (isLp(problem)) {
      std::vector<double> multipliers =
          hasCrossedBounds(problem) ? std::vector{1.0, 1.0} : test(members).multipliers;
      double gain = 0;
      for (std::size_t k = 0; k < multipliers.size(); ++k)
        gain -= direction(members[k].side) * subsystems.sideOf(members[k]) * multipliers[k];
      for (std::size_t k = 0; k < multipliers.size(); ++k)
        if (multipliers[k] > 0)
          members[k].shortfall = gain / multipliers[k];
      return;
    }
    constexpr std::size_t mostSolves = 20;
    const Part part = subsystems.partOf(members);
    for (Conflict::Member &member : std::span(members).first(std::min(members.size(), mostSolves)))
      if (member.kind == MemberKind::Row) {
        const Index row = part.rows.placeOf(member.index);
        Problem elastic = leastViolationProblem(conflict.problem, {&row, 1});
        // The other side, if it is a member too, stays.
        if (conflict.problem.rowBounds(row).isBounded())
          elastic.columnUpper[conflict.problem.numColumns() + indexOf(opposite(member.side))] = 0;
        if (const Solution least = solveInTime(std::move(elastic)); least.status == Status::Optimal)
          member.shortfall = least.objective;
      }
  }

  const Problem &problem;
  const Subsystems subsystems;
  const Inquiry &inquiry;
  const double leastSeconds;
  /// A test that takes longer leaves its members in the set.
  double secondsPerTest = std::max(2.0, leastSeconds);
  /// Together they are infeasible.
  Members needed;
  Members open;
  bool isCertain = true;
  Workspace workspace = solvers().front().newWorkspace();
  std::optional<Part> warmPart;
  std::size_t numWarmMembers = 0;
};

} // namespace
} // namespace detail

Conflict findConflict(const Presolver &presolver, const SolveSettings &settings) {
  using namespace detail;
  const Inquiry inquiry(presolver, settings);
  const Stopwatch stopwatch;
  const Problem problem = withoutObjective(presolver.original());
  Problem relaxation = problem;
  std::ranges::fill(relaxation.integer, 0);

  // A conflict that needs no integrality is far easier to find, and to understand.
  const std::optional<Solution> &verdict = presolver.verdict();
  Answer answer = verdict && !verdict->rows.ray.empty()
                      ? Answer{{*verdict}}
                      : inquiry.solve(relaxation, inquiry.limits());
  const bool needsIntegers = answer.solution.status != Status::Infeasible && problem.hasIntegers();
  if (needsIntegers)
    answer = inquiry.solve(problem, inquiry.limits());
  if (answer.solution.status != Status::Infeasible)
    return {.status = answer.solution.status, .cause = std::move(answer.cause)};
  return ConflictSearch(needsIntegers ? problem : relaxation, inquiry, stopwatch.seconds())
      .run(answer.solution.rows.ray);
}

} // namespace conepass
