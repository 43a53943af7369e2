#include "conepass/ir/check/square_bound.hpp"
#include "conepass/runtime/reformulation/reformulation.hpp"

namespace conepass::detail {
namespace {

/// Takes u = h + sign k to `factor` u, and v = h - sign k to v / `factor`, for the rows h and k.
struct Boost {
  Index head;
  Index twin;
  double sign;
  double factor;

  /// The map is symmetric, so it takes the new rows' multipliers to the old ones' too.
  void apply(std::vector<double> &values, double power) const {
    const double u = (values[head] + sign * values[twin]) * std::pow(factor, power);
    const double v = (values[head] - sign * values[twin]) / std::pow(factor, power);
    values[head] = (u + v) / 2;
    values[twin] = sign * (u - v) / 2;
  }
};

std::vector<Boost> findBoosts(const Problem &problem, std::span<const double> x) {
  constexpr double leastFactor = 16;
  const Variables variables(problem);
  const std::vector<double> values = variables.extendPrimal(x).value;
  const auto entry = [&](Index v) { return values[v] - variables.coneConstant(v); };
  std::vector<Boost> boosts;
  for (const PlacedCone &cone : variables.cones()) {
    const std::optional<SquareBound> bound = squareBoundIn(variables, cone);
    if (!bound)
      continue;
    double tail = 0;
    for (const ConeMember &member : cone.block->members)
      if (const Index v = cone.shift + member.index; v != bound->head && v != bound->twin)
        tail = std::hypot(tail, entry(v));
    // Where the bound is tight, u and v then both have the size of the tail.
    if (const double factor = tail / bound->level; leastFactor < factor && factor < infinity)
      boosts.push_back({bound->head - cone.shift, bound->twin - cone.shift, bound->sign,
                        std::exp2(std::round(std::log2(factor)))});
  }
  return boosts;
}

Problem boosted(Problem problem, std::span<const Boost> boosts) {
  std::vector<double> divisors(problem.numRows(), 1);
  for (const Boost &boost : boosts) {
    divisors[boost.head] = divisors[boost.twin] = boost.factor;
    boost.apply(problem.rowLower, 1);
    boost.apply(problem.rowUpper, 1);
  }
  for (Index k = 0; k < problem.numNonzeros(); ++k)
    problem.matrix.value[k] /= divisors[problem.matrix.index[k]];
  return problem;
}

} // namespace

std::optional<Reformulation> reformulate::balanceSquares(const Problem &problem,
                                                         std::span<const double> x) {
  if (problem.rowCones.empty())
    return std::nullopt;
  const std::vector<Boost> boosts = findBoosts(problem, x);
  if (boosts.empty())
    return std::nullopt;
  const auto boostingDuals = [&](double power) {
    return [=](Solution solution) {
      for (std::vector<double> *y : {&solution.rows.dual, &solution.rows.ray})
        for (const Boost &boost : std::span(boosts).first(y->empty() ? 0 : boosts.size()))
          boost.apply(*y, power);
      return solution;
    };
  };
  return Reformulation{"balance-squares", boosted(problem, boosts), boostingDuals(-1),
                       boostingDuals(1)};
}

} // namespace conepass::detail
