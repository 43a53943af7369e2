// A problem as SCS and Clarabel take it: minimise x'Px / 2 + c'x with Ax + s = b and s in cones.
#pragma once

#include "conepass/runtime/backend/back_end.hpp"

namespace conepass::detail {

/// The order in which a solver lists the lower triangle of a matrix. Both multiply the entries off
/// the diagonal by the root of 2.
enum class TriangleOrder : std::uint8_t { ByColumns, ByRows };

/// The cones follow one another in the order of the members here.
struct ConicData {
  SparseMatrix a;
  std::vector<double> b;
  std::vector<double> c;
  /// The upper triangle.
  SparseMatrix p;

  Index numZero = 0;
  Index numNonnegative = 0;
  std::vector<Index> secondOrderSizes;
  std::vector<Index> semidefiniteOrders;
  Index numExponential = 0;
  std::vector<double> powerExponents;

  [[nodiscard]] bool hasConesOf(const ConicData &other) const {
    const auto shapeOf = [](const ConicData &d) {
      return std::tie(d.numZero, d.numNonnegative, d.secondOrderSizes, d.semidefiniteOrders,
                      d.numExponential, d.powerExponents);
    };
    return c.size() == other.c.size() && shapeOf(*this) == shapeOf(other);
  }
  [[nodiscard]] bool hasMatricesOf(const ConicData &other) const {
    return hasConesOf(other) && a == other.a && p == other.p;
  }
};

/// Clarabel takes a side of 1e20 for infinite. SCS has no limits, but no use for such numbers.
inline constexpr NumberRange conicRange{0, 1e30, 1e30, 1e20};

struct ConicPoint {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> s;
};

struct ConicJob {
  const ConicData &data;
  std::span<const SolverOption> options;
  /// Only b and c differ from the last job's, so its factorisation is still of use.
  bool keepsMatrices = false;
  /// May be null.
  const ConicPoint *start = nullptr;
  std::function<bool()> shouldStop;
};

struct ConicOutcome {
  /// SCS's number, or Clarabel's word.
  std::string status;
  ConicPoint point;
  std::int64_t iterations = 0;
  /// In place of all that, if the solver was cut off or has died.
  std::optional<SolveResult> unanswered;
};

/// What one of a solver's statuses means.
struct StatusMeaning {
  std::string_view word;
  Status status;
  Shortfall shortfall = Shortfall::None;
};

/// Returns a result with only a status for its solution, and sets `point`. That comes in with the
/// x of the request's start, if there is one. A certificate is in x if the status is
/// InfeasibleOrUnbounded, and in y if it is Infeasible.
using ConicSolve = std::function<SolveResult(ConicData data, ConicPoint &point)>;

/// Brings `problem`, or its dual if that is cheaper, to this form, and the answer back.
SolveResult solveInConicForm(const Problem &problem, const SolveRequest &request,
                             TriangleOrder order, const ConicSolve &solve);

/// A status without a meaning is a failure.
SolveResult resultOf(const ConicOutcome &outcome, std::span<const StatusMeaning> meanings);

} // namespace conepass::detail
