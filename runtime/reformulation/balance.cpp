#include "conepass/runtime/reformulation/reformulation.hpp"

#include <map>
#include <utility>

namespace conepass::detail {
namespace {

/// Takes the rows (u, v, w) of an exponential cone to (exp(a) u, v, w + a v).
struct Shear {
  Index u;
  Index v;
  Index w;
  double a;
};

/// For the cones whose u and v are far apart at `x`.
std::vector<Shear> findShears(const Problem &problem, std::span<const double> x) {
  constexpr double leastExponent = 3;
  constexpr double largestExponent = 300;
  const std::vector<double> values = problem.multiply(x);
  const auto entry = [&](Index i) { return values[i] - problem.rowLower[i]; };
  std::vector<Shear> shears;
  for (const ConeBlock &block : problem.rowCones) {
    if (block.kind != ConeKind::Exponential || !(entry(block.members[1].index) > 0))
      continue;
    Shear shear{block.members[0].index, block.members[1].index, block.members[2].index, 0};
    // A head that is slack keeps its own size, and one that is too small gets the size it needs.
    shear.a = -entry(shear.w) / entry(shear.v);
    if (entry(shear.u) > 0)
      shear.a = std::min(shear.a, std::log(entry(shear.v) / entry(shear.u)));
    if (leastExponent < std::abs(shear.a) && std::abs(shear.a) < largestExponent)
      shears.push_back(shear);
  }
  return shears;
}

Problem sheared(Problem problem, std::span<const Shear> shears) {
  std::vector<const Shear *> shearOf(problem.numRows());
  for (const Shear &shear : shears) {
    const auto [u, v, w, a] = shear;
    shearOf[u] = shearOf[v] = &shear;
    problem.rowUpper[u] = problem.rowLower[u] *= std::exp(a);
    problem.rowUpper[w] = problem.rowLower[w] += a * problem.rowLower[v];
  }
  const SparseMatrix old = std::exchange(problem.matrix, {});
  for (const Index j : problem.columns()) {
    std::map<Index, double> column;
    for (const auto [i, value] : old[j]) {
      const Shear *shear = shearOf[i];
      column[i] += shear != nullptr && i == shear->u ? std::exp(shear->a) * value : value;
      if (shear != nullptr && i == shear->v)
        column[shear->w] += shear->a * value;
    }
    for (const auto &[i, value] : column)
      if (value != 0) {
        problem.matrix.index.push_back(i);
        problem.matrix.value.push_back(value);
      }
    problem.matrix.start.push_back(problem.numNonzeros());
  }
  return problem;
}

} // namespace

std::optional<Reformulation> reformulate::balanceCones(const Problem &problem,
                                                       std::span<const double> x) {
  const std::vector<Shear> shears = findShears(problem, x);
  if (shears.empty())
    return std::nullopt;
  const auto shearingDuals = [&](double sense) {
    return [=](Solution solution) {
      for (std::vector<double> *y : {&solution.rows.dual, &solution.rows.ray})
        for (const auto &[u, v, w, a] : std::span(shears).first(y->empty() ? 0 : shears.size())) {
          (*y)[u] *= std::exp(sense * a);
          (*y)[v] += sense * a * (*y)[w];
        }
      return solution;
    };
  };
  return Reformulation{"balance-cones", sheared(problem, shears), shearingDuals(-1),
                       shearingDuals(1)};
}

} // namespace conepass::detail
