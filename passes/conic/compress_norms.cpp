#include "conepass/passes/conic/compress_norms.hpp"

#include "conepass/ir/cones/margin.hpp"
#include "conepass/ir/transforms/row_cones.hpp"
#include "conepass/passes/analysis/id_set.hpp"

#include <Eigen/QR>

namespace conepass::detail {
namespace {

/// Q is dense and stays in the log, so it may have only so many entries for each nonzero.
constexpr double mostDenseEntries = 16;

struct Tail {
  std::vector<Row> rows;
  /// Ascending.
  std::vector<Col> columns;
  double numNonzeros = 0;
};

Tail tailOf(Rewriter &rewriter, const ConeBlock &block, IdSet<Col> &seen) {
  Tail tail;
  seen.reset(rewriter);
  for (const ConeMember &member : std::span(block.members).subspan(numSignedEntries(block))) {
    const Row row = tail.rows.emplace_back(Row{member.index});
    tail.numNonzeros += rewriter.size(row);
    rewriter.spend(1 + rewriter.size(row));
    for (const Entry<Col> &entry : rewriter.entries(row))
      seen.insert(entry.id);
  }
  tail.columns.assign(seen.begin(), seen.end());
  std::ranges::sort(tail.columns);
  return tail;
}

/// The work of compressing it, if that at least halves both the rows and the nonzeros.
std::optional<double> workToCompress(const Tail &tail) {
  const auto m = static_cast<double>(tail.rows.size());
  const auto n = static_cast<double>(tail.columns.size());
  if (n == 0 || m < 2 * (n + 1) || n * (n + 1) > tail.numNonzeros ||
      m * n > mostDenseEntries * tail.numNonzeros)
    return std::nullopt;
  return (m * n) + (4 * m * n * n / flopsPerWork);
}

/// [A b]
Eigen::MatrixXd denseCopy(const WorkingProblem &problem, const Tail &tail) {
  const Eigen::Index n = std::ssize(tail.columns);
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(std::ssize(tail.rows), n + 1);
  for (Eigen::Index i = 0; i < matrix.rows(); ++i) {
    for (const auto [col, value] : problem.entries(tail.rows[i]))
      matrix(i, std::ranges::lower_bound(tail.columns, col) - tail.columns.begin()) = value;
    matrix(i, n) = problem.coneConstant(tail.rows[i]);
  }
  return matrix;
}

void compress(Rewriter &rewriter, Cone cone, const Tail &tail) {
  const Eigen::MatrixXd matrix = denseCopy(rewriter, tail);
  const Eigen::HouseholderQR<Eigen::MatrixXd> factors(matrix);
  const Eigen::Index width = matrix.cols();
  Eigen::MatrixXd basis = Eigen::MatrixXd::Identity(matrix.rows(), width);
  basis.applyOnTheLeft(factors.householderQ());
  if (!basis.allFinite() || !factors.matrixQR().allFinite())
    return;

  std::vector<CompressTail::NewMember> triangle(width);
  for (Eigen::Index j = 0; j < width; ++j) {
    // What rounding leaves of a dependent column must not become a coefficient.
    const double noise = tolerance::roundoff * matrix.col(j).norm();
    for (Eigen::Index i = 0; i <= j; ++i) {
      const double value = factors.matrixQR()(i, j);
      if (std::abs(value) <= noise)
        continue;
      if (j + 1 < width)
        triangle[i].entries.emplace_back(tail.columns[j], value);
      else
        triangle[i].constant = value;
    }
  }
  rewriter.because([&] { return Phrase("they hold only {} columns", tail.columns.size()); });
  rewriter.apply(CompressTail{cone, tail.rows, Row{rewriter.numRowIds()},
                              std::span<const double>(basis.data(), basis.size()), triangle});
}

} // namespace

void CompressNorms::run(Rewriter &rewriter) {
  constexpr Index shortestTail = 4;
  IdSet<Col> seen;
  for (const Cone cone : rewriter.cones()) {
    const ConeBlock &block = rewriter.block(cone);
    if (!rewriter.isOnRows(cone) || !boundsNorm(block) ||
        block.order - numSignedEntries(block) < shortestTail)
      continue;
    if (!rewriter.spend(1))
      return;
    const Tail tail = tailOf(rewriter, block, seen);
    const std::optional<double> work = workToCompress(tail);
    if (work && *work <= static_cast<double>(rewriter.remainingWork()) &&
        rewriter.spend(static_cast<std::int64_t>(*work)))
      compress(rewriter, cone, tail);
  }
}

} // namespace conepass::detail
