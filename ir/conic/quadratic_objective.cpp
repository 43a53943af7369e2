#include "conepass/ir/conic/quadratic_objective.hpp"

#include "conepass/ir/conic/definiteness.hpp"
#include "conepass/ir/support/error.hpp"

#include <Eigen/SparseCholesky>
#include <cmath>
#include <numeric>

namespace conepass::detail {
namespace {

/// How far below zero an eigenvalue may lie, once Q has a unit diagonal.
constexpr double curvatureTolerance = 1e-8;

/// CVXPY lets the P of x'Px, which is Q / 2, have an eigenvalue of -1e-10 at any scale. That counts
/// as rounding only beside an entry that is far larger.
double roundingIn(const SparseMatrix &q) {
  constexpr double mostRounding = 2e-10;
  constexpr double largestShare = 1e-4;
  double largest = 0;
  for (const double value : q.value)
    largest = std::max(largest, std::abs(value));
  return std::min(mostRounding, largestShare * largest);
}

/// Q for a minimisation, on the columns that it mentions, scaled to a unit diagonal.
class ScaledQuadratic {
public:
  using Cholesky = Eigen::SimplicialLLT<Eigen::SparseMatrix<double>>;

  explicit ScaledQuadratic(const Problem &problem) : rounding(roundingIn(problem.quadratic)) {
    std::vector<Index> places(problem.numColumns());
    for (const Index j : problem.columns())
      if (problem.quadratic[j].size() > 0) {
        places[j] = static_cast<Index>(columns.size());
        columns.push_back(j);
        scales.push_back(scaleOf(problem.quadratic, j));
      }
    std::vector<Eigen::Triplet<double>> entries;
    for (const Index j : columns)
      for (const auto [i, value] : problem.quadratic[j])
        if (i >= j)
          entries.emplace_back(places[i], places[j],
                               sign(problem.sense) * value / scales[places[i]] / scales[places[j]]);
    for (Index k = 0; k < std::ssize(columns); ++k)
      entries.emplace_back(k, k, 0.0);
    lower.resize(std::ssize(columns), std::ssize(columns));
    lower.setFromTriplets(entries.begin(), entries.end());
  }

  /// The lower triangle, with all that is forgiven added to its diagonal.
  [[nodiscard]] Eigen::SparseMatrix<double> forgiven() const {
    Eigen::SparseMatrix<double> shifted = lower;
    for (Index k = 0; k < std::ssize(columns); ++k)
      shifted.coeffRef(k, k) += curvatureTolerance + rounding / scales[k] / scales[k];
    return shifted;
  }

  /// A singular Q has a factor only after a shift, and the least one changes it least. Presolve may
  /// have magnified the rounding in Q, so the last shifts are above the tolerance.
  bool factorize() {
    cholesky.analyzePattern(lower);
    for (const double shift : {0.0, 1e-15, 1e-14, 1e-12, 1e-10, 2 * curvatureTolerance})
      if (factorize(lower, shift))
        return true;
    return factorize(forgiven(), curvatureTolerance);
  }

  /// From the last factor. A column of it that only the shift or rounding made is left out.
  [[nodiscard]] SparseMatrix squares() const {
    constexpr double negligible = 1e-12;
    const Eigen::SparseMatrix<double> &factor = cholesky.matrixL().nestedExpression();
    SparseMatrix forms;
    for (Index k = 0; k < factor.cols(); ++k) {
      if (factor.col(k).squaredNorm() <= negligible)
        continue;
      for (Eigen::SparseMatrix<double>::InnerIterator entry(factor, k); entry; ++entry)
        if (entry.value() != 0) {
          const Index place = cholesky.permutationPinv().indices()[entry.row()];
          forms.index.push_back(columns[place]);
          forms.value.push_back(entry.value() * scales[place] * std::sqrt(0.5));
        }
      forms.start.push_back(static_cast<Index>(forms.index.size()));
    }
    return forms;
  }

private:
  bool factorize(const Eigen::SparseMatrix<double> &matrix, double shift) {
    cholesky.setShift(shift).factorize(matrix);
    return cholesky.info() == Eigen::Success &&
           cholesky.matrixL().nestedExpression().coeffs().allFinite();
  }

  /// A diagonal entry that is only noise beside the rest of its column is not magnified.
  static double scaleOf(const SparseMatrix &q, Index j) {
    constexpr double smallestShare = 1e-6;
    double size = 0;
    for (const auto [i, value] : q[j])
      size = std::max(size, std::abs(value) * (i == j ? 1 : smallestShare));
    return std::sqrt(size);
  }

  double rounding;
  std::vector<Index> columns;
  std::vector<double> scales;
  Eigen::SparseMatrix<double> lower;
  Cholesky cholesky;
};

bool hasDominantDiagonal(const Problem &problem) {
  return std::ranges::all_of(problem.columns(), [&](Index j) {
    double margin = 0;
    for (const auto [i, value] : problem.quadraticTerms(j))
      margin += i == j ? sign(problem.sense) * value : -std::abs(value);
    return margin >= 0;
  });
}

} // namespace

SparseMatrix quadraticMatrix(std::vector<QuadraticTerm> terms, Index numColumns) {
  const auto placeOf = [](const QuadraticTerm &term) {
    return std::pair(std::min(term.i, term.j), std::max(term.i, term.j));
  };
  std::ranges::stable_sort(terms, {}, placeOf);
  std::vector<QuadraticTerm> entries;
  for (auto term = terms.begin(); term != terms.end();) {
    const std::pair place = placeOf(*term);
    double sum = 0;
    for (; term != terms.end() && placeOf(*term) == place; ++term)
      sum += term->value;
    if (sum == 0)
      continue;
    const auto [i, j] = place;
    entries.push_back({i, j, i == j ? 2 * sum : sum});
    if (i != j)
      entries.push_back({j, i, sum});
  }
  SparseMatrix q;
  if (entries.empty())
    return q;
  std::ranges::stable_sort(entries, {}, &QuadraticTerm::j);
  q.start.resize(numColumns + 1);
  for (const auto [i, j, value] : entries) {
    ++q.start[j + 1];
    q.index.push_back(i);
    q.value.push_back(value);
  }
  std::partial_sum(q.start.begin(), q.start.end(), q.start.begin());
  return q;
}

bool hasConvexObjective(const Problem &problem) {
  return !problem.isQuadratic() || hasDominantDiagonal(problem) ||
         isPositiveDefinite(ScaledQuadratic(problem).forgiven());
}

void requireConvexObjective(const Problem &problem) {
  if (!hasConvexObjective(problem))
    throw Error(std::string(nonConvexObjective));
}

void dropConcaveSquares(Problem &problem) {
  if (!problem.isQuadratic())
    return;
  SparseMatrix kept;
  for (const Index j : problem.columns()) {
    for (const auto [i, value] : problem.quadratic[j])
      if (i != j || sign(problem.sense) * value > 0) {
        kept.index.push_back(i);
        kept.value.push_back(value);
      }
    kept.start.push_back(static_cast<Index>(kept.index.size()));
  }
  problem.quadratic = kept.value.empty() ? SparseMatrix() : std::move(kept);
}

SparseMatrix objectiveSquares(const Problem &problem) {
  if (!problem.isQuadratic())
    return {};
  ScaledQuadratic scaled(problem);
  if (!scaled.factorize())
    throw Error(std::string(nonConvexObjective));
  return scaled.squares();
}

} // namespace conepass::detail
