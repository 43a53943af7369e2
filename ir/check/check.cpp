#include "conepass/ir/check/check.hpp"

#include "conepass/ir/check/cone_membership.hpp"
#include "conepass/ir/support/interval.hpp"

#include <fmt/core.h>

namespace conepass::detail {
namespace {

/// Columns and then rows, as one list of variables with bounds.
class Checker {
public:
  Checker(const Problem &problem, const Solution &solution)
      : problem(problem), solution(solution), numColumns(problem.numColumns()),
        count(numColumns + problem.numRows()), inCone(problem.hasCones() ? count : 0) {
    for (const ConeBlock &cone : problem.columnCones)
      for (const ConeMember &member : cone.members)
        inCone[member.index] = true;
    for (const ConeBlock &cone : problem.rowCones)
      for (const ConeMember &member : cone.members)
        inCone[numColumns + member.index] = true;
    report.tolerance = problem.hasCones() ? conicCheckTolerance : linearCheckTolerance;
  }

  CheckReport run() && {
    switch (solution.status) {
    case Status::Optimal:
      checkOptimum();
      break;
    case Status::Infeasible:
      checkFarkasRay();
      break;
    case Status::Unbounded:
      checkPoint();
      checkImprovingRay();
      break;
    case Status::InfeasibleOrUnbounded:
      checkImprovingRay();
      break;
    case Status::Limit:
    case Status::Failed:
      reject("status", fmt::format("'{}' is not an answer", toString(solution.status)));
      break;
    }
    return std::move(report);
  }

private:
  /// A number for each variable, with 1 + the sum of the sizes of its terms.
  struct Scaled {
    std::vector<double> value;
    std::vector<double> scale;
  };

  [[nodiscard]] Interval bounds(Index v) const {
    return v < numColumns
               ? Interval{problem.columnLower[v], problem.columnUpper[v]}
               : Interval{problem.rowLower[v - numColumns], problem.rowUpper[v - numColumns]};
  }

  [[nodiscard]] BasisStatus status(Index v) const {
    return v < numColumns ? solution.columns.basis[v] : solution.rows.basis[v - numColumns];
  }

  [[nodiscard]] bool isInCone(Index v) const { return !inCone.empty() && inCone[v]; }

  void reject(std::string_view kind, std::string why) {
    report.findings.push_back({kind, infinity, std::move(why)});
  }

  template <class T>
  bool isGiven(const std::vector<T> &part, Index size, std::string_view kind) {
    if (std::ssize(part) != size)
      reject(kind, "it is missing from the solution");
    return std::ssize(part) == size;
  }

  /// Reports the largest `errorOf(v)` over the first `end` variables. NaN counts as infinite.
  void measure(std::string_view kind, Index end, auto errorOf) {
    Finding finding{kind};
    Index worst = -1;
    for (Index v = 0; v < end; ++v)
      if (const double error = errorOf(v); !(error <= finding.error) && finding.error < infinity) {
        finding.error = std::isnan(error) ? infinity : error;
        worst = v;
      }
    if (worst >= numColumns)
      finding.where = fmt::format("row '{}'", problem.rowNames[worst - numColumns]);
    else if (worst >= 0)
      finding.where = fmt::format("column '{}'", problem.columnNames[worst]);
    report.findings.push_back(std::move(finding));
  }

  /// (x, Ax)
  [[nodiscard]] Scaled extendPrimal(const std::vector<double> &x) const {
    Scaled point{x, std::vector<double>(count, 1)};
    point.value.resize(count);
    for (Index j = 0; j < numColumns; ++j) {
      point.scale[j] += std::abs(x[j]);
      for (Index k = problem.matrix.start[j]; k < problem.matrix.start[j + 1]; ++k) {
        const double term = problem.matrix.value[k] * x[j];
        point.value[numColumns + problem.matrix.index[k]] += term;
        point.scale[numColumns + problem.matrix.index[k]] += std::abs(term);
      }
    }
    return point;
  }

  /// (costWeight c - A'y, y)
  [[nodiscard]] Scaled extendDual(const std::vector<double> &y, double costWeight) const {
    Scaled dual{std::vector<double>(numColumns), std::vector<double>(count, 1)};
    dual.value.insert(dual.value.end(), y.begin(), y.end());
    for (Index j = 0; j < numColumns; ++j) {
      dual.value[j] = costWeight * problem.cost[j];
      dual.scale[j] += std::abs(dual.value[j]);
      for (Index k = problem.matrix.start[j]; k < problem.matrix.start[j + 1]; ++k) {
        const double term = problem.matrix.value[k] * y[problem.matrix.index[k]];
        dual.value[j] -= term;
        dual.scale[j] += std::abs(term);
      }
    }
    return dual;
  }

  static double largestOf(std::span<const double> values) {
    double largest = 0;
    for (const double value : values)
      largest = std::isinf(value) ? largest : std::max(largest, std::abs(value));
    return largest;
  }

  static std::vector<double> scaled(std::vector<double> values, double factor) {
    for (double &value : values)
      value *= factor;
    return values;
  }

  /// The factor that makes the largest entry of a ray 1.
  static double normaliser(const std::vector<double> &ray) {
    return largestOf(ray) > 0 ? 1 / largestOf(ray) : 1;
  }

  /// `values` has the columns and then the rows. Each axis is reported by its worst cone.
  void checkCones(std::string_view kind, ConeSide side, const std::vector<double> &values,
                  const ConeMatrices &matrices, double factor, double scale) {
    if (!problem.hasCones())
      return;
    const auto [violation, where] = worstConeViolation(problem, side, values, matrices, factor);
    report.findings.push_back({kind, violation / scale, where});
  }

  /// Checks that no multiplier presses on an infinite bound. Returns the sum of each times its
  /// bound, and the sum of the sizes of those terms.
  std::pair<double, double> checkSigns(const Scaled &dual) {
    double sum = 0;
    double size = 0;
    measure("dual sign", count, [&](Index v) {
      const double bound = bounds(v)[pressedSide(dual.value[v])];
      if (std::isinf(bound))
        return isInCone(v) ? 0 : std::abs(dual.value[v]) / dual.scale[v];
      sum += dual.value[v] * bound;
      size += std::abs(dual.value[v] * bound);
      return 0.0;
    });
    return {sum, size};
  }

  std::optional<Scaled> checkPoint() {
    if (!isGiven(solution.columns.value, numColumns, "primal point"))
      return std::nullopt;
    Scaled point = extendPrimal(solution.columns.value);
    measure("primal feasibility", count, [&](Index v) {
      return isInCone(v)
                 ? 0
                 : std::abs(point.value[v] - bounds(v).clamp(point.value[v])) / point.scale[v];
    });
    std::vector<double> entries = point.value;
    for (Index v = numColumns; v < count; ++v)
      entries[v] -= isInCone(v) ? bounds(v).lower : 0;
    checkCones("primal cone", ConeSide::Primal, entries, solution.columns.matrices, 1,
               1 + std::max(largestOf(problem.rowLower), largestOf(problem.rowUpper)));
    if (std::ssize(solution.rows.value) == problem.numRows())
      measure("row value", count, [&](Index v) {
        const double claimed =
            v < numColumns ? point.value[v] : solution.rows.value[v - numColumns];
        return std::abs(claimed - point.value[v]) / point.scale[v];
      });
    if (problem.hasIntegers())
      measure("integrality", numColumns, [&](Index j) {
        return problem.integer[j] != 0 ? std::abs(point.value[j] - std::round(point.value[j])) : 0;
      });
    return point;
  }

  void checkOptimum() {
    const std::optional<Scaled> point = checkPoint();
    if (!point)
      return;
    const double objective = problem.objectiveAt(solution.columns.value);
    const double linearPart = objective - problem.offset;
    const double scale = 1 + std::abs(linearPart);
    if (solution.objective)
      report.findings.push_back({"objective", std::abs(*solution.objective - objective) / scale});
    if (problem.hasIntegers() || (problem.hasCones() && !hasDuals(problem, solution)) ||
        !isGiven(solution.rows.dual, problem.numRows(), "dual solution") ||
        !isGiven(solution.columns.dual, numColumns, "dual solution"))
      return;

    Scaled dual = extendDual(solution.rows.dual, 1);
    measure("stationarity", numColumns, [&](Index j) {
      return std::abs(dual.value[j] - solution.columns.dual[j]) / dual.scale[j];
    });
    std::ranges::copy(solution.columns.dual, dual.value.begin());
    for (double &value : dual.value)
      value *= sign(problem.sense);
    checkCones("dual cone", ConeSide::Dual, dual.value, solution.rows.matrices, sign(problem.sense),
               1 + largestOf(problem.cost));
    const double bound = checkSigns(dual).first;
    report.findings.push_back(
        {"duality gap", std::abs(sign(problem.sense) * linearPart - bound) / scale});
    if (!solution.columns.basis.empty() || !solution.rows.basis.empty())
      checkBasis(*point, dual);
  }

  void checkBasis(const Scaled &point, const Scaled &dual) {
    if (!isGiven(solution.columns.basis, numColumns, "basis") ||
        !isGiven(solution.rows.basis, problem.numRows(), "basis"))
      return;
    measure("nonbasic value", count, [&](Index v) {
      if (status(v) == BasisStatus::Basic)
        return 0.0;
      const Side side = status(v) == BasisStatus::Lower ? Side::Lower : Side::Upper;
      const double rest = status(v) == BasisStatus::Zero ? 0 : bounds(v)[side];
      return std::abs(point.value[v] - rest) / point.scale[v];
    });
    measure("basic dual", count, [&](Index v) {
      return status(v) == BasisStatus::Basic ? std::abs(dual.value[v]) / dual.scale[v] : 0;
    });
    if (!isBasis(problem, solution))
      reject("basis", "the basic columns and slacks are not a nonsingular square matrix");
  }

  void checkFarkasRay() {
    for (Index v = 0; v < count; ++v)
      if (bounds(v).lower > bounds(v).upper) {
        report.findings.push_back({"crossed bounds"});
        return;
      }
    if (!isGiven(solution.rows.ray, problem.numRows(), "Farkas ray"))
      return;
    const double factor = normaliser(solution.rows.ray);
    const Scaled dual = extendDual(scaled(solution.rows.ray, factor), 0);
    const auto [sum, size] = checkSigns(dual);
    // A point of a cone can be huge, so a violation there counts against the strength of the proof.
    checkCones("dual cone", ConeSide::Dual, dual.value, solution.rows.rayMatrices, factor,
               std::clamp(sum, 1e-300, 1.0));
    if (!(sum > 1e-12 * size))
      reject("Farkas ray", "it proves no contradiction");
  }

  void checkImprovingRay() {
    if (!isGiven(solution.columns.ray, numColumns, "improving ray"))
      return;
    const double factor = normaliser(solution.columns.ray);
    const Scaled step = extendPrimal(scaled(solution.columns.ray, factor));
    measure("ray direction", count, [&](Index v) {
      const bool blocked = !isInCone(v) && bounds(v).isFinite(Side::Upper * step.value[v]);
      return blocked ? std::abs(step.value[v]) / step.scale[v] : 0;
    });
    double gain = 0;
    double size = 0;
    for (Index j = 0; j < numColumns; ++j) {
      gain -= sign(problem.sense) * problem.cost[j] * step.value[j];
      size += std::abs(problem.cost[j] * step.value[j]);
    }
    checkCones("primal cone", ConeSide::Primal, step.value, solution.columns.rayMatrices, factor,
               std::clamp(gain, 1e-300, 1.0));
    if (!(gain > 1e-12 * size))
      reject("improving ray", "it does not improve the objective");
  }

  const Problem &problem;
  const Solution &solution;
  Index numColumns;
  Index count;
  std::vector<bool> inCone;
  CheckReport report;
};

} // namespace

bool CheckReport::passes(double largestError) const {
  return std::ranges::all_of(findings, [&](const Finding &f) { return f.error <= largestError; });
}

std::string CheckReport::describeWorst() const {
  const auto worst = std::ranges::max_element(
      findings, {}, [](const Finding &f) { return std::isnan(f.error) ? infinity : f.error; });
  if (worst == findings.end() || worst->error == 0)
    return "no error";
  if (std::isinf(worst->error) && !worst->where.empty())
    return fmt::format("{}: {}", worst->kind, worst->where);
  return fmt::format("{} error {:.1e}{}{}", worst->kind, worst->error,
                     worst->where.empty() ? "" : " at ", worst->where);
}

CheckReport check(const Problem &problem, const Solution &solution) {
  return Checker(problem, solution).run();
}

} // namespace conepass::detail
