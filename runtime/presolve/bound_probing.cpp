#include "conepass/runtime/presolve/bound_probing.hpp"

#include "conepass/ir/support/interval.hpp"
#include "conepass/ir/support/threads.hpp"
#include "conepass/ir/undo/payload.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/solvers/clp.hpp"

namespace conepass::detail {
namespace {

/// A distance or a multiplier this large settles a bound without an LP of its own.
constexpr double clearDistance = 1e-6;
constexpr double clearMultiplier = 1e-3;
/// The most that a bound's own LP may move off it, for it to count as tight.
constexpr double tightDistance = 1e-10;
/// Lanes learn of each other's answers after this many LPs each.
constexpr std::size_t probesPerRound = 8;

/// Bound 2j is the lower one of column j, and 2j + 1 the upper. Flags are doubles, so that a
/// cluster can add them up.
using Settled = std::vector<double>;

/// A sequence of LPs, each warm-started from the one before.
class Lane {
public:
  Lane(const Problem &equations, const Solution &start)
      : certificate(equations.numRows()), equations(equations), lp(equations, start) {}

  /// Maximises the distance from a bound.
  void probe(std::size_t bound, Settled &settled, std::int64_t &work) {
    const auto j = static_cast<Index>(bound / 2);
    const auto side = static_cast<Side>(bound % 2);
    const Solution found = lp.minimize(j, direction(side), work);
    settled[bound] = 1;
    if (found.status != Status::Optimal)
      return;
    settleLoose(equations, found.columns.value, settled);
    if (distance(equations, j, side, found.columns.value[j]) > tightDistance)
      return;

    // Without the cost, the reduced costs are -A'y: a certificate that presses on this bound.
    for (Index i = 0; i < equations.numRows(); ++i)
      certificate[i] += found.rows.dual[i];
    for (Index k = 0; k < equations.numColumns(); ++k)
      if (const double z = found.columns.dual[k]; std::abs(z) >= clearMultiplier)
        settled[2 * k + indexOf(pressedSide(z))] = 1;
  }

  static void settleLoose(const Problem &equations, std::span<const double> x, Settled &settled) {
    for (Index j = 0; j < equations.numColumns(); ++j)
      for (const Side side : bothSides)
        if (equations.columnLower[j] == equations.columnUpper[j] ||
            distance(equations, j, side, x[j]) > clearDistance)
          settled[2 * j + indexOf(side)] = 1;
  }

  std::vector<double> certificate;

private:
  static double distance(const Problem &equations, Index j, Side side, double x) {
    const Interval bounds{equations.columnLower[j], equations.columnUpper[j]};
    return -bounds.excess(side, x) / (1 + std::abs(x));
  }

  const Problem &equations;
  WarmLp lp;
};

/// One member's part. All members hold the same `settled` between rounds.
class Prober {
public:
  Prober(const Problem &equations, int numLanes, const Cluster &cluster)
      : equations(equations), cluster(cluster), lanes(numLanes),
        settled(2 * static_cast<std::size_t>(equations.numColumns())) {}

  Solution run(std::int64_t &work, const std::function<bool()> &shouldStop) && {
    Solution start = solveCertified(chooseSolver("clp", equations), equations,
                                    {.tolerance = 1e-9, .work = &work})
                         .solution;
    if (start.status != Status::Optimal)
      return start.status == Status::Infeasible ? start : Solution{Status::Limit};
    Lane::settleLoose(equations, start.columns.value, settled);
    for (std::size_t k = cluster.rank(); k < lanes.size(); k += cluster.size())
      lanes[k] = std::make_unique<Lane>(equations, start);

    while (std::ranges::count(settled, 0) > 0) {
      std::array<double, 2> spentAndStopped{runRound(work), shouldStop && shouldStop() ? 1.0 : 0.0};
      cluster.sum(settled);
      cluster.sum(spentAndStopped);
      for (double &flag : settled)
        flag = std::min(flag, 1.0);
      work -= static_cast<std::int64_t>(spentAndStopped[0]);
      if (work <= 0 || spentAndStopped[1] > 0)
        return {Status::Limit};
    }
    return {.status = Status::Optimal, .rows = {.ray = sumOfCertificates()}};
  }

private:
  /// Each lane takes its own stretch of the open bounds. Returns the work that this member spent.
  double runRound(std::int64_t work) {
    std::vector<std::size_t> open;
    for (std::size_t bound = 0; bound < settled.size(); ++bound)
      if (settled[bound] == 0)
        open.push_back(bound);
    std::vector<Settled> learnt(lanes.size(), settled);
    std::vector<std::int64_t> left(lanes.size(), work);
    const auto runLane = [&](std::size_t k) {
      const std::size_t end = (k + 1) * open.size() / lanes.size();
      std::size_t count = 0;
      for (std::size_t at = k * open.size() / lanes.size(); at < end && count < probesPerRound;
           ++at)
        if (learnt[k][open[at]] == 0) {
          lanes[k]->probe(open[at], learnt[k], left[k]);
          ++count;
        }
    };
    parallelFor(lanes.size(), 1000 * settled.size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k)
        if (lanes[k])
          runLane(k);
    });

    double spent = 0;
    for (std::size_t k = 0; k < lanes.size(); ++k) {
      std::ranges::transform(settled, learnt[k], settled.begin(), std::plus());
      spent += static_cast<double>(work - left[k]);
    }
    return spent;
  }

  /// Lane by lane, so that the rounding does not depend on who ran which.
  [[nodiscard]] std::vector<double> sumOfCertificates() const {
    std::vector<double> total(equations.numRows());
    for (const std::unique_ptr<Lane> &lane : lanes) {
      std::vector<double> part = lane ? lane->certificate : std::vector<double>(total.size());
      cluster.sum(part);
      std::ranges::transform(total, part, total.begin(), std::plus());
    }
    return total;
  }

  const Problem &equations;
  const Cluster &cluster;
  /// Null where another member runs the lane.
  std::vector<std::unique_ptr<Lane>> lanes;
  Settled settled;
};

/// What rank 0 sends to the others.
struct Request {
  int lanes;
  std::int64_t work;
  std::span<const Index> start, index;
  std::span<const double> value, lower, upper, sides;

  void fields(auto &visit) { visit(lanes, work, start, index, value, lower, upper, sides); }

  [[nodiscard]] Problem equations() const {
    const auto copy = [](auto span) { return std::vector(span.begin(), span.end()); };
    return {.cost = std::vector<double>(lower.size()),
            .columnLower = copy(lower),
            .columnUpper = copy(upper),
            .integer = std::vector<std::uint8_t>(lower.size()),
            .rowLower = copy(sides),
            .rowUpper = copy(sides),
            .matrix = {copy(start), copy(index), copy(value)}};
  }
};

} // namespace

Solution probeBounds(const Problem &equations, int lanes, std::int64_t &work,
                     const std::function<bool()> &shouldStop, const Cluster &cluster) {
  if (cluster.size() > 1) {
    const auto &[start, index, value] = equations.matrix;
    Request request{lanes,
                    work,
                    start,
                    index,
                    value,
                    equations.columnLower,
                    equations.columnUpper,
                    equations.rowLower};
    PayloadSizer sizer;
    request.fields(sizer);
    std::string bytes(sizer.size(), '\0');
    PayloadWriter writer(reinterpret_cast<std::byte *>(bytes.data()));
    request.fields(writer);
    cluster.announce(Errand::ProbeBounds);
    cluster.broadcast(bytes, 0);
  }
  return Prober(equations, lanes, cluster).run(work, shouldStop);
}

void serveProbes(const Cluster &cluster) {
  std::string bytes;
  cluster.broadcast(bytes, 0);
  Request request{};
  PayloadReader reader(std::as_bytes(std::span(bytes)));
  request.fields(reader);
  Prober(request.equations(), request.lanes, cluster).run(request.work, {});
}

} // namespace conepass::detail
