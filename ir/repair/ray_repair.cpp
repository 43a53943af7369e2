#include "conepass/ir/repair/ray_repair.hpp"

#include "conepass/ir/repair/ray_factors.hpp"

#include <Eigen/SparseCholesky>

namespace conepass::detail {
namespace {

enum class StepKind : std::uint8_t { InEntries, InFactors };

class RayRepair {
public:
  RayRepair(const RayConditions &conditions, const SolutionPart &hint, const Sums &start,
            double reach)
      : conditions(conditions), variables(conditions.variables()), first(conditions.firstGiven()),
        hint(hint), reach(reach), magnitudes(magnitudesOf(start)) {}

  /// Takes what is below the share `noise` of its magnitude for zero.
  std::optional<SolutionPart> attempt(double noise, StepKind kind) {
    candidate = rayOf(hint);
    isHeld.assign(variables.count, false);
    for (Index k = 0; k < std::ssize(ray); ++k)
      if (magnitudes[first + k] == 0 || std::abs(ray[k]) <= noise * magnitudes[first + k])
        ray[k] = 0;

    // Towards singular matrices the error falls only by a constant factor in each round.
    const bool isInFactors = kind == StepKind::InFactors;
    const int maxRounds = isInFactors ? 60 : 12;
    const int patience = isInFactors ? 8 : hasMatrix() ? 2 : maxRounds;
    double goal = infinity;
    for (int round = 0, lastRound = maxRounds; round < lastRound; ++round) {
      mendGivenPart(kind);
      const Sums sums = conditions.extend(ray);
      if (!conditions.gains(sums) || hasStrayed())
        break;
      const double miss = conditions.worstMiss(sums, candidate).error;
      if (miss <= rayTolerance)
        return std::move(candidate);
      if (round > 0 && miss <= goal) {
        goal = miss / 2;
        lastRound = std::min(round + 1 + patience, maxRounds);
      }
      const double cancelled = std::max(noise, 1e-9);
      const std::vector<Index> held = holdSums(sums, cancelled, kind);
      if (!(isInFactors ? stepInFactors(conditions, sums, held, cancelled, candidate)
                        : project(sums, held)))
        break;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool hasMatrix() const {
    return std::ranges::any_of(variables.cones(),
                               [](const PlacedCone &cone) { return cone.block->isMatrix(); });
  }

private:
  /// They spread from the entries that carry the gain. An entry that is not connected to those is
  /// no part of the proof.
  [[nodiscard]] std::vector<double> magnitudesOf(const Sums &sums) const {
    double largest = 0;
    for (Index v = 0; v < variables.count; ++v)
      largest = std::max(largest, conditions.gainOf(v, sums.value[v]));
    std::array<Anchors, 1> anchors{Anchors(variables.count)};
    for (Index v = 0; v < variables.count; ++v)
      if (conditions.gainOf(v, sums.value[v]) >= 1e-3 * largest)
        anchors[0][v] = sums.terms[v];
    return spreadMagnitudes(variables, conditions.side(), anchors, {.least = sums.terms});
  }

  [[nodiscard]] bool hasStrayed() const {
    for (Index k = 0; k < std::ssize(ray); ++k)
      if (const double magnitude = magnitudes[first + k];
          magnitude > 0 && !(std::abs(ray[k] - hint.ray[k]) <= reach * magnitude))
        return true;
    return false;
  }

  static bool hasFactor(const PlacedCone &cone, StepKind kind) {
    return kind == StepKind::InFactors && cone.block->isMatrix();
  }

  /// The u and v of each u >= v exp(w / v). Where u is zero, v must be too. But a solver leaves it
  /// far above its other noise, since exp(-20) is noise already.
  [[nodiscard]] std::vector<std::pair<Index, Index>> exponentialPairs() const {
    const std::size_t divisor = conditions.side() == ConeSide::Dual ? 2 : 1;
    std::vector<std::pair<Index, Index>> pairs;
    for (const PlacedCone &cone : variables.cones())
      if (cone.block->kind == ConeKind::Exponential)
        pairs.emplace_back(cone.shift + cone.block->members[0].index,
                           cone.shift + cone.block->members[divisor].index);
    return pairs;
  }

  /// Brings the given vector within its own signs and cones.
  void mendGivenPart(StepKind kind) {
    for (Index k = 0; k < std::ssize(ray); ++k)
      if (!conditions.allows(first + k, ray[k]))
        ray[k] = 0;
    if (variables.cones().empty())
      return;
    for (const auto &[head, divisor] : exponentialPairs())
      if (variables.isGiven(head, conditions.side()) && ray[head - first] == 0)
        ray[divisor - first] = 0;
    const Sums sums = conditions.extend(ray);
    for (const PlacedCone &cone : variables.cones())
      if (cone.onRows == (conditions.side() == ConeSide::Dual) && !hasFactor(cone, kind))
        if (const double miss = conditions.missOf(cone, sums, candidate); miss > rayTolerance)
          shrinkTail(cone, miss);
  }

  /// Beside a head of zero the tail must vanish. Otherwise it shrinks by twice the miss.
  void shrinkTail(const PlacedCone &cone, double miss) {
    const ConeBlock &block = *cone.block;
    ConePoint point(cone, conditions.side(), OpenEntries::ofRay(candidate),
                    [&](Index v) { return ray[v - first]; });
    point.shrinkTail(miss < 1 ? 1 / (1 + 2 * miss) : 1);
    for (const ConeMember &member : block.members)
      ray[member.index] = point.at(member.i, member.j) *
                          (conditions.side() == ConeSide::Dual ? block.weight(member) : 1);
    std::move(point).storeIn(candidate, cone.position);
  }

  /// The sums that must be zero: those that had the wrong sign, or nearly cancelled, in any round.
  std::vector<Index> holdSums(const Sums &sums, double noise, StepKind kind) {
    std::vector<Index> held;
    for (Index v = 0; v < variables.count; ++v) {
      if (variables.isGiven(v, conditions.side()) || sums.terms[v] == 0 ||
          (variables.isInCone(v) && hasFactor(variables.cones()[variables.coneOf(v)], kind)))
        continue;
      isHeld[v] = isHeld[v] || !conditions.allows(v, sums.value[v]) ||
                  std::abs(sums.value[v]) <= noise * sums.terms[v];
      if (isHeld[v])
        held.push_back(v);
    }
    for (const auto &[head, divisor] : exponentialPairs())
      if (!variables.isGiven(head, conditions.side()) && (isHeld[head] || sums.terms[head] == 0) &&
          !isHeld[divisor] && sums.terms[divisor] > 0) {
        isHeld[divisor] = true;
        held.push_back(divisor);
      }
    return held;
  }

  /// Makes the held sums zero by the least relative change in the ray. With B their terms, that is
  /// the least s with B(1 + s) = 0.
  bool project(const Sums &sums, std::span<const Index> held) {
    const auto size = static_cast<Index>(ray.size());
    std::vector<Eigen::Triplet<double>> entries;
    std::vector<double> sides(size);
    for (const Index v : held) {
      const auto row = static_cast<Index>(sides.size());
      sides.push_back(0);
      variables.forEachEntry(v, [&](Index w, double a) {
        if (const double term = a * ray[w - first] / sums.terms[v]; term != 0) {
          entries.emplace_back(row, w - first, term);
          sides.back() -= term;
        }
      });
    }
    const auto order = static_cast<Index>(sides.size());
    if (order == size)
      return false;

    // The system is quasidefinite, so it has an LDL' in any order.
    for (Index k = 0; k < order; ++k)
      entries.emplace_back(k, k, k < size ? 1 : -1e-12);
    Eigen::SparseMatrix<double> system(order, order);
    system.setFromTriplets(entries.begin(), entries.end());
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors(system);
    if (factors.info() != Eigen::Success)
      return false;
    const Eigen::Map<const Eigen::VectorXd> wanted(sides.data(), order);
    Eigen::VectorXd step = factors.solve(wanted);
    step += factors.solve(Eigen::VectorXd(wanted - system.selfadjointView<Eigen::Lower>() * step));
    for (Index k = 0; k < size; ++k)
      ray[k] = std::abs(1 + step[k]) < 1e-6 ? 0 : ray[k] + ray[k] * step[k];
    return true;
  }

  const RayConditions &conditions;
  const Variables &variables;
  const Index first;
  const SolutionPart &hint;
  const double reach;
  const std::vector<double> magnitudes;
  SolutionPart candidate;
  std::vector<double> &ray = candidate.ray;
  /// The sums that are kept at zero.
  std::vector<bool> isHeld;
};

} // namespace

bool repairRay(const Problem &problem, Solution &claim, double reach) {
  if (!needsRay(claim.status) || !hasRay(problem, claim))
    return false;
  const RayConditions conditions(problem, raySideOf(claim.status));
  SolutionPart &part = partWithRay(claim);
  if (!std::ranges::all_of(part.ray, [](double value) { return std::isfinite(value); }))
    return false;
  const Sums sums = conditions.extend(part.ray);
  if (conditions.gains(sums) && conditions.worstMiss(sums, part).error <= rayTolerance)
    return true;
  RayRepair repair(conditions, part, sums, reach);
  using enum StepKind;
  for (const auto &[noise, kind] : {std::pair(1e-11, InEntries),
                                    {1e-8, InEntries},
                                    {1e-4, InFactors},
                                    {1e-5, InEntries},
                                    {1e-3, InEntries},
                                    {1e-2, InFactors},
                                    {1e-9, InFactors}}) {
    std::optional<SolutionPart> proof =
        kind == InEntries || repair.hasMatrix() ? repair.attempt(noise, kind) : std::nullopt;
    if (!proof)
      continue;
    part.ray = std::move(proof->ray);
    part.rayMatrices = std::move(proof->rayMatrices);
    part.partialRayMatrices = std::move(proof->partialRayMatrices);
    return true;
  }
  return false;
}

} // namespace conepass::detail
