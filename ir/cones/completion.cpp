// A clique brings in the indices N, and shares S with the indices R that came before it. Then
// X(R, N) = X(R, S) X(S, S)^-1 X(S, N) keeps the matrix semidefinite.
//
// A solver's blocks are singular and a little indefinite, and the inverse would magnify that. So
// the formula is applied to X plus a small diagonal that makes every block definite.
#include "conepass/ir/cones/completion.hpp"

#include "conepass/ir/cones/measures.hpp"

#include <Eigen/Eigenvalues>

namespace conepass::detail {
namespace {

/// The least eigenvalue that a shifted block has, if its diagonal is scaled to 1.
constexpr double leastMargin = 1e-13;

double scaleOfDiagonal(double entry) { return std::sqrt(std::max(entry, 1e-140)); }

/// What to add to each diagonal entry. It is in proportion to that entry, so that small entries
/// keep their digits. But beside an entry that is itself noise, the proportion would be large.
std::vector<double> shiftsFor(const PartialMatrix &partial) {
  constexpr double largestProportion = 1e-7;
  constexpr double safety = 1.1;
  std::vector<double> shifts(partial.order);
  for (const Clique &clique : partial.cliques) {
    const auto order = static_cast<Index>(clique.size());
    const std::vector<double> block = partial.block(clique);
    const auto diagonal = [&](Index a) { return block[packedIndex(a, a)]; };
    std::vector<double> balanced = block;
    for (Index a = 0; a < order; ++a)
      for (Index b = 0; b <= a; ++b)
        balanced[packedIndex(a, b)] /= scaleOfDiagonal(diagonal(a)) * scaleOfDiagonal(diagonal(b));

    double relative = std::max(leastMargin - safety * leastEigenvalue(balanced, order), 0.0);
    double absolute = 0;
    if (!(relative <= largestProportion)) {
      relative = leastMargin;
      absolute = std::max(-safety * leastEigenvalue(block, order), 0.0);
    }
    for (Index a = 0; a < order; ++a)
      shifts[clique[a]] = std::max(shifts[clique[a]], absolute + relative * diagonal(a));
  }
  return shifts;
}

class Completion {
public:
  explicit Completion(const PartialMatrix &partial)
      : full(packedSize(partial.order)), shifts(shiftsFor(partial)), isKnown(partial.order) {
    for (const auto [i, j, value] : partial.entries)
      full[packedIndex(i, j)] = value;
    for (const Clique &clique : partial.cliques)
      extendBy(clique);
  }

  std::vector<double> full;

private:
  [[nodiscard]] Eigen::MatrixXd part(const Clique &rows, const Clique &columns) const {
    Eigen::MatrixXd matrix(rows.size(), columns.size());
    for (Index b = 0; b < matrix.cols(); ++b)
      for (Index a = 0; a < matrix.rows(); ++a)
        matrix(a, b) = full[packedIndex(rows[a], columns[b])];
    return matrix;
  }

  /// X(S, S)^-1 X(S, N). A row of X that is zero stays singular, and gets the weight 0.
  [[nodiscard]] Eigen::MatrixXd weights(const Clique &shared, const Clique &fresh) const {
    Eigen::MatrixXd block = part(shared, shared);
    Eigen::VectorXd scales(shared.size());
    for (Index a = 0; a < scales.size(); ++a)
      scales[a] = 1 / scaleOfDiagonal(block(a, a) += shifts[shared[a]]);
    block = scales.asDiagonal() * block * scales.asDiagonal();
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> spectrum(block);

    const Eigen::MatrixXd vectors = scales.asDiagonal() * spectrum.eigenvectors();
    Eigen::MatrixXd along = Eigen::MatrixXd(vectors.transpose()) * part(shared, fresh);
    for (Index a = 0; a < scales.size(); ++a) {
      const double eigenvalue = spectrum.eigenvalues()[a];
      along.row(a) *= eigenvalue > leastMargin / 10 ? 1 / eigenvalue : 0;
    }
    return vectors * along;
  }

  void extendBy(const Clique &clique) {
    Clique shared;
    Clique fresh;
    Clique rest;
    for (const Index i : clique)
      (isKnown[i] ? shared : fresh).push_back(i);
    for (Index i = 0; !shared.empty() && i < std::ssize(isKnown); ++i)
      if (isKnown[i] && !std::ranges::binary_search(shared, i))
        rest.push_back(i);
    for (const Index i : fresh)
      isKnown[i] = true;
    if (rest.empty() || fresh.empty())
      return;

    const Eigen::MatrixXd added = part(rest, shared) * weights(shared, fresh);
    for (Index b = 0; b < added.cols(); ++b)
      for (Index a = 0; a < added.rows(); ++a)
        full[packedIndex(rest[a], fresh[b])] = added(a, b);
  }

  std::vector<double> shifts;
  std::vector<bool> isKnown;
};

/// `sign` times each matrix is semidefinite.
void moveCompleted(std::vector<PartialMatrix> &partial, std::vector<std::vector<double>> &full,
                   double sign = 1) {
  for (std::size_t k = 0; k < partial.size(); ++k) {
    if (partial[k].empty())
      continue;
    for (MatrixEntry &entry : partial[k].entries)
      entry.value *= sign;
    full.at(k) = completionOf(partial[k]);
    for (double &value : full[k])
      value = sign * value + 0.0; // never -0
  }
  partial.clear();
}

} // namespace

std::vector<double> completionOf(const PartialMatrix &partial) {
  return std::move(Completion(partial).full);
}

void formFullMatrices(Solution &solution, Sense sense) {
  moveCompleted(solution.columns.partialMatrices, solution.columns.matrices);
  moveCompleted(solution.rows.partialMatrices, solution.rows.matrices, sign(sense));
  for (SolutionPart *part : {&solution.columns, &solution.rows})
    moveCompleted(part->partialRayMatrices, part->rayMatrices);
}

} // namespace conepass::detail
