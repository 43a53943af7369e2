// Changes of a whole problem that help a solver. They compose, and none decides when it is used.
#pragma once

#include "conepass/ir/scaling.hpp"
#include "conepass/ir/undo/reduction.hpp"

#include <array>
#include <functional>

namespace conepass::detail {

/// A problem in another form, with the maps between the answers. A map that is not set leaves an
/// answer as it is.
struct Reformulation {
  std::string_view name;
  Problem result;
  /// Takes a point to start from, with its duals, to `result`.
  std::function<Solution(Solution)> forward;
  /// Takes any answer from `result`. The rows' values and the objective need not be right.
  std::function<Solution(Solution)> back;
};

/// Each function gives nothing if it would change nothing. Its maps may refer to `problem`.
namespace reformulate {

inline constexpr std::array<std::string_view, 12> names{
    "shift",           "balance-squares", "balance-cones",
    "scale",           "drop-far-bounds", "drop-far-integer-bounds",
    "squares-to-cone", "split-ranges",    "widen-integer-rows",
    "split",           "dualize",         "presolve-dual"};

/// Moves the origin to `x`, except in the columns that cannot move or that gain nothing by it. A
/// solver's errors are relative to the numbers that it sees. With years, map coordinates or clock
/// times, all that matters lies in their last digits, and no scaling brings those forward.
std::optional<Reformulation> shift(const Problem &problem, std::span<const double> x);

/// The point whose rows are nearest to their sides, by least squares. If the data has a far origin,
/// this finds it without a solver.
std::vector<double> originOfData(const Problem &problem);

/// Balances the exponential cones on rows at `x`. In u >= v exp(w / v) with w = -30 v, the head u
/// is 1e-13 v. Scaling cannot mend that, since it must be the same throughout the cone. But
/// (exp(a) u, v, w + a v) lies in the cone for every a.
std::optional<Reformulation> balanceCones(const Problem &problem, std::span<const double> x);

/// Balances the second-order cones that bound a sum of squares, at `x`. In |w|^2 <= u v with u = 2
/// and v = 1e10, a solver sees only u + v and u - v. But (a u, v / a, w) lies in the cone too.
std::optional<Reformulation> balanceSquares(const Problem &problem, std::span<const double> x);

std::optional<Reformulation> scale(const Problem &problem, const Scaling &scaling);

/// Leaves out the bounds beyond `far` that allow zero. The check sees whether they mattered.
std::optional<Reformulation> dropFarBounds(const Problem &problem, double far);

/// Likewise the bounds of integer columns beyond 32 bits, on which HiGHS can hang or go wrong.
std::optional<Reformulation> dropFarIntegerBounds(const Problem &problem);

/// For a back end that takes no Q. Throws an Error if the objective is not convex.
std::optional<Reformulation> squaresToCone(const Problem &problem);

/// Makes two rows of each range with a big M, since only a row with one side can be tightened.
std::optional<Reformulation> splitRanges(const Problem &problem);

/// A row of integers must hold exactly. But with y = 1, the row 0.1 x + 1e6 y <= 1000000.1 leaves
/// 0.1 x <= 0.09999999998. So each fractional side that presolve has computed for such a row of the
/// reduced problem gives way by the rounding error that the original's numbers can cause.
std::optional<Reformulation> widenIntegerRows(const Problem &original, const Reduction &reduction);

} // namespace reformulate
} // namespace conepass::detail
