// A solver's options for one call: the user's, and those that follow from the request.
#pragma once

#include "conepass/runtime/backend/back_end.hpp"

#include <fmt/core.h>
#include <variant>

namespace conepass::detail {

class OptionList {
public:
  explicit OptionList(const SolveRequest &request)
      : request(request), options(request.options.begin(), request.options.end()) {}

  /// The last one that the user gave of this name, or null.
  [[nodiscard]] const SolverOption *users(std::string_view name) const;

  void set(std::string_view name, const auto &value) { assign(name, fmt::format("{}", value)); }
  void remove(std::string_view name);
  /// Unless the user has set it.
  void suggest(std::string_view name, const auto &value) {
    if (users(name) == nullptr)
      set(name, value);
  }
  /// As `suggest`, but a tight request lowers the user's tolerance too.
  void setTolerance(std::string_view name, double tolerance);
  /// Takes `spent` from the user's limit, if there is one.
  void spend(std::string_view name, std::int64_t spent);
  /// What is left of the user's limit, or of the request's if that is less.
  void setTimeLimit(std::string_view name);
  /// For an option whose value is one of the user's objective.
  void scaleWithObjective(std::string_view name);

  /// Whether earlier attempts have used up one of the user's limits.
  [[nodiscard]] bool isSpent() const { return hasSpentLimit; }
  [[nodiscard]] const std::vector<SolverOption> &list() const { return options; }

private:
  [[nodiscard]] std::optional<double> usersNumber(std::string_view name) const;
  void assign(std::string_view name, std::string value);

  const SolveRequest &request;
  std::vector<SolverOption> options;
  bool hasSpentLimit = false;
};

/// For a solver that bounds a norm of its errors, while the check looks at each one.
inline double normTolerance(const SolveRequest &request) {
  return std::max(request.tolerance / 10, 1e-10);
}

/// The usual one is what solvers of integer models have by default. Below it, the rounding of
/// numbers such as clock times makes them cut feasible points off.
inline double integerTolerance(const SolveRequest &request) { return 10 * request.tolerance; }

/// Small in the user's units, and in the solver's.
inline double absoluteGap(const SolveRequest &request) {
  return SolveRequest::usualTolerance / std::max(request.objectiveScale, 1.0);
}

/// An option that is a member of a solver's settings.
struct OptionField {
  std::string_view name;
  std::variant<bool *, int *, std::int64_t *, double *> value;
};

/// Returns false if no field has that name and can hold that value.
bool assignOption(std::span<const OptionField> fields, const SolverOption &option);

} // namespace conepass::detail
