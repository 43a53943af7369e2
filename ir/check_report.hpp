// What the check found when it held an answer against a problem.
#pragma once

#include "conepass/ir/support/interval.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace conepass {

/// What an answer rests on.
enum class Evidence : std::uint8_t {
  Proved,   ///< a certificate was verified
  Feasible, ///< the point was verified; that it is optimal is the solver's word
  Solver,   ///< nothing could be verified
};

/// The spelling in solution files: "proved", "feasible" or "solver".
std::string_view toString(Evidence evidence);

/// The worst error of one kind, relative to the data around it.
struct Finding {
  std::string_view kind;
  double error = 0;
  /// The row or column with that error, or what is missing.
  std::string where;
};

struct CheckReport {
  std::vector<Finding> findings;
  double tolerance = 1e-6;
  /// The part of the claim that no certificate backs, as a phrase; or empty.
  std::string_view unverified;
  /// By how much the objective may be off, in its own units. Zero where no duals tell.
  double gap = 0;
  /// Where the optimum lies. One end is the point's value, and the other the bound that the duals
  /// give, or the solver of an integer model. An end that nothing tells is infinite.
  Interval optimum = Interval::whole();
  /// The end that is the bound: the upper one of a maximisation.
  Side boundSide = Side::Lower;

  [[nodiscard]] bool passes() const { return passes(tolerance); }
  [[nodiscard]] bool passes(double allowedError) const { return largestError() <= allowedError; }
  /// It passes, with a certificate for all that it claims.
  [[nodiscard]] bool proves() const { return passes() && unverified.empty(); }
  [[nodiscard]] Evidence evidence() const;
  /// The best bound on the optimum, if there is one.
  [[nodiscard]] std::optional<double> bound() const;

  [[nodiscard]] double largestError() const;
  /// The largest finding, as a phrase.
  [[nodiscard]] std::string describeWorst() const;
};

namespace detail {

/// The kinds of finding that others look for.
namespace finding {
inline constexpr std::string_view feasibility = "primal feasibility";
inline constexpr std::string_view primalCone = "primal cone";
inline constexpr std::string_view integrality = "integrality";
inline constexpr std::string_view dualSign = "dual sign";
inline constexpr std::string_view gap = "duality gap";
} // namespace finding

/// |objective - bound| / |objective|, if that is finite.
std::optional<double> relativeGap(std::optional<double> objective, std::optional<double> bound);

/// The error of that kind, or zero.
double errorOf(const CheckReport &report, std::string_view kind);
/// Whether the answer has a point, and that is within the tolerance of all constraints.
bool hasFeasiblePoint(const CheckReport &report);

} // namespace detail
} // namespace conepass
