#include "conepass/runtime/reformulation/reformulation.hpp"

namespace conepass::detail {
namespace {

std::vector<Index> findBigMRanges(const Problem &problem) {
  constexpr double big = 1e3;
  const SparseMatrix rows = transpose(problem.matrix, problem.numRows());
  std::vector<Index> ranges;
  for (const Index i : problem.rows()) {
    double whole = 0;
    double continuous = 0;
    for (const auto [j, a] : rows[i]) {
      double &largest = problem.integer[j] != 0 ? whole : continuous;
      largest = std::max(largest, std::abs(a));
    }
    const double width = problem.rowUpper[i] - problem.rowLower[i];
    if (continuous > 0 && std::min(whole, width) > big * continuous && width < infinity)
      ranges.push_back(i);
  }
  return ranges;
}

/// Each of `ranges` gives its upper side to a copy. The copies come after all other rows.
Problem withRangesSplit(Problem problem, std::span<const Index> ranges) {
  SparseMatrix rows = transpose(problem.matrix, problem.numRows());
  for (const Index i : ranges) {
    if (!problem.rowNames.empty())
      problem.rowNames.append(std::string(problem.rowNames[i]) + ".upper");
    for (Index k = rows.start[i]; k < rows.start[i + 1]; ++k) {
      rows.index.push_back(rows.index[k]);
      rows.value.push_back(rows.value[k]);
    }
    rows.start.push_back(static_cast<Index>(rows.index.size()));
    problem.rowLower.push_back(-infinity);
    problem.rowUpper.push_back(std::exchange(problem.rowUpper[i], infinity));
  }
  problem.matrix = transpose(rows, problem.numColumns());
  return problem;
}

} // namespace

std::optional<Reformulation> reformulate::splitRanges(const Problem &problem) {
  const std::vector<Index> ranges =
      problem.hasIntegers() ? findBigMRanges(problem) : std::vector<Index>();
  if (ranges.empty())
    return std::nullopt;
  const auto joinRays = [ranges, numRows = problem.numRows()](Solution answer) {
    if (std::vector<double> &ray = answer.rows.ray; !ray.empty()) {
      for (std::size_t k = 0; k < ranges.size(); ++k)
        ray[ranges[k]] += ray[numRows + k];
      ray.resize(numRows);
    }
    return answer;
  };
  return Reformulation{"split-ranges", withRangesSplit(problem, ranges), {}, joinRays};
}

} // namespace conepass::detail
