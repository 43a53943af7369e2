#include "conepass/ir/repair/ray_factors.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace conepass::detail {
namespace {

class FactorStep {
public:
  FactorStep(const RayConditions &conditions, const Sums &sums, SolutionPart &ray)
      : conditions(conditions), variables(conditions.variables()), first(conditions.firstGiven()),
        sums(sums), ray(ray), numUnknowns(std::ssize(ray.ray)), places(variables.count) {}

  bool run(std::span<const Index> held, double noise) && {
    Eigen::Index numEquations = std::ssize(held);
    double largestOrder = 0;
    for (const PlacedCone &cone : variables.cones())
      if (cone.block->isMatrix()) {
        factors.push_back({&cone});
        numEquations += isGiven(cone) ? 0 : static_cast<Index>(packedSize(cone.block->order));
        largestOrder = std::max<double>(largestOrder, cone.block->order);
      }
    const auto isAffordable = [&] {
      constexpr double mostFlops = 4e9;
      return std::pow(numEquations + 100, 2) * static_cast<double>(numUnknowns) +
                 20 * std::pow(largestOrder, 3) <
             mostFlops;
    };
    const auto isByCliques = [](const PartialMatrix &matrix) { return matrix.order > 0; };
    if (!isAffordable() || std::ranges::any_of(ray.partialRayMatrices, isByCliques))
      return false;
    for (Factor &factor : factors)
      takeRoot(factor, noise);
    if (!isAffordable())
      return false;

    gradients.setZero(numUnknowns, numEquations);
    residuals.setZero(numEquations);
    for (const Index v : held) {
      addSum(v, 1);
      finishEquation(sums.terms[v]);
    }
    for (const Factor &factor : factors)
      if (!isGiven(*factor.cone))
        equateWithSquare(factor);
    return move();
  }

private:
  /// Row i of the root moves by `lengths[i]` times its unknowns, which begin at `offset`.
  struct Factor {
    const PlacedCone *cone;
    Eigen::Index offset = 0;
    Eigen::VectorXd lengths;
    Eigen::MatrixXd root;
  };
  struct Place {
    const Factor *factor = nullptr;
    ConeMember member;
  };

  [[nodiscard]] bool isGiven(const PlacedCone &cone) const {
    return cone.onRows == (conditions.side() == ConeSide::Dual);
  }
  [[nodiscard]] double weightOf(const Factor &factor, ConeMember member) const {
    return conditions.side() == ConeSide::Dual ? factor.cone->block->weight(member) : 1;
  }

  void takeRoot(Factor &factor, double noise) {
    const PlacedCone &cone = *factor.cone;
    const Index order = cone.block->order;
    const ConePoint point(cone, conditions.side(), OpenEntries::ofRay(ray),
                          [&](Index v) { return sums.value[v]; });
    factor.lengths.resize(order);
    for (Index i = 0; i < order; ++i)
      factor.lengths[i] = std::sqrt(std::max(point.head(i), 0.0));
    for (const ConeMember &member : cone.block->members) {
      const Index v = cone.shift + member.index;
      places[v] = {&factor, member};
      if (member.i == member.j && sums.value[v] <= noise * sums.terms[v])
        factor.lengths[member.i] = 0;
    }
    Eigen::MatrixXd balanced = Eigen::MatrixXd::Zero(order, order);
    for (Index i = 0; i < order; ++i)
      for (Index j = 0; j <= i; ++j)
        if (const double scale = factor.lengths[i] * factor.lengths[j]; scale > 0)
          balanced(i, j) = point.at(i, j) / scale;
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> spectrum(balanced);
    const Eigen::VectorXd &values = spectrum.eigenvalues();
    const Eigen::Index rank = (values.array() > noise * values.cwiseAbs().maxCoeff()).count();
    factor.root = factor.lengths.asDiagonal() * spectrum.eigenvectors().rightCols(rank) *
                  values.tail(rank).cwiseSqrt().asDiagonal();
    factor.offset = std::exchange(numUnknowns, numUnknowns + factor.root.size());
  }

  /// Adds a multiple of an entry of R R' to the present equation.
  void addProduct(const Factor &factor, ConeMember at, double multiple) {
    const Eigen::Index rank = factor.root.cols();
    residuals[equation] += multiple * factor.root.row(at.i).dot(factor.root.row(at.j));
    for (const auto &[i, j] : {std::pair(at.i, at.j), std::pair(at.j, at.i)})
      for (Eigen::Index k = 0; k < rank; ++k)
        gradients(factor.offset + i * rank + k, equation) +=
            multiple * factor.lengths[i] * factor.root(j, k);
  }

  /// An entry outside the matrices moves by a share of itself.
  void addSum(Index v, double multiple) {
    const double factorOfSum = conditions.side() == ConeSide::Dual ? -multiple : multiple;
    variables.forEachEntry(v, [&](Index w, double a) {
      if (const auto &[factor, member] = places[w]; factor != nullptr) {
        addProduct(*factor, member, factorOfSum * a * weightOf(*factor, member));
      } else {
        residuals[equation] += factorOfSum * a * sums.value[w];
        gradients(w - first, equation) += factorOfSum * a * sums.value[w];
      }
    });
  }

  void equateWithSquare(const Factor &factor) {
    const PlacedCone &cone = *factor.cone;
    for (Index i = 0; i < cone.block->order; ++i)
      for (Index j = 0; j <= i; ++j) {
        double terms = factor.lengths[i] * factor.lengths[j];
        addProduct(factor, {.i = i, .j = j}, -1);
        if (const ConeMember *member = cone.block->find(i, j)) {
          addSum(cone.shift + member->index, 1 / weightOf(factor, *member));
          terms += sums.terms[cone.shift + member->index];
        }
        finishEquation(terms);
      }
  }

  void finishEquation(double terms) {
    if (terms > 0) {
      residuals[equation] /= terms;
      gradients.col(equation) /= terms;
    }
    ++equation;
  }

  /// The shortest step. The system is singular at such a proof, so it is damped by the error.
  bool move() {
    Eigen::VectorXd step = Eigen::VectorXd::Zero(numUnknowns);
    if (equation > 0) {
      Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(equation, equation);
      normal.selfadjointView<Eigen::Lower>().rankUpdate(gradients.transpose());
      normal.diagonal().array() +=
          1e-2 * residuals.cwiseAbs().maxCoeff() + 1e-15 * normal.diagonal().maxCoeff();
      step = -gradients * normal.ldlt().solve(residuals);
    }
    if (!step.allFinite())
      return false;
    for (Index k = 0; k < std::ssize(ray.ray); ++k)
      ray.ray[k] *= std::abs(1 + step[k]) < 1e-6 ? 0 : 1 + step[k];
    for (Factor &factor : factors)
      if (isGiven(*factor.cone))
        moveMatrix(factor, step);
    return true;
  }

  void moveMatrix(Factor &factor, const Eigen::VectorXd &step) {
    const PlacedCone &cone = *factor.cone;
    const Index order = cone.block->order;
    std::vector<double> packed;
    for (Index i = 0; i < order; ++i) {
      for (Eigen::Index k = 0; k < factor.root.cols(); ++k)
        factor.root(i, k) += factor.lengths[i] * step[factor.offset + i * factor.root.cols() + k];
      for (Index j = 0; j <= i; ++j)
        packed.push_back(factor.root.row(i).dot(factor.root.row(j)));
    }
    for (const ConeMember &member : cone.block->members)
      ray.ray[member.index] = weightOf(factor, member) * packed[packedIndex(member.i, member.j)];
    const Problem &problem = variables.problem;
    ray.rayMatrices.resize((cone.onRows ? problem.rowCones : problem.columnCones).size());
    ray.rayMatrices[cone.position] = std::move(packed);
  }

  const RayConditions &conditions;
  const Variables &variables;
  const Index first;
  const Sums &sums;
  SolutionPart &ray;
  /// First comes one for each entry of the ray.
  Eigen::Index numUnknowns;
  std::vector<Factor> factors;
  std::vector<Place> places;
  /// A column for each equation.
  Eigen::MatrixXd gradients;
  Eigen::VectorXd residuals;
  Eigen::Index equation = 0;
};

} // namespace

bool stepInFactors(const RayConditions &conditions, const Sums &sums, std::span<const Index> held,
                   double noise, SolutionPart &ray) {
  return FactorStep(conditions, sums, ray).run(held, noise);
}

} // namespace conepass::detail
