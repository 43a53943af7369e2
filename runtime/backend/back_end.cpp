#include "conepass/runtime/backend/back_end.hpp"

#include "conepass/ir/conic/standard_form.hpp"

#include <charconv>

namespace conepass {

bool BackEndInfo::takes(const Problem &problem) const {
  if (!(problem.hasIntegers() ? takesIntegers : givesDuals))
    return false;
  if (problem.hasIntegers() && (problem.isQuadratic() || problem.hasCones()))
    return takesNonlinearIntegers && detail::hasOnlySymmetricCones(problem) &&
           std::ranges::none_of(problem.rowCones, &ConeBlock::isMatrix) &&
           std::ranges::none_of(problem.columnCones, &ConeBlock::isMatrix);
  if (problem.isQuadratic() && !takesQuadratic && !takesCones)
    return false;
  return !problem.hasCones() ||
         (detail::hasOnlySymmetricCones(problem) ? takesCones : takesAllCones);
}

std::optional<double> SolverOption::number() const {
  if (value == "true" || value == "false")
    return value == "true" ? 1 : 0;
  double parsed = 0;
  const char *end = value.data() + value.size();
  const auto [rest, error] = std::from_chars(value.data(), end, parsed);
  return error == std::errc() && rest == end && !std::isnan(parsed) ? std::optional(parsed)
                                                                    : std::nullopt;
}

Effort &Effort::operator+=(const Effort &more) {
  iterations += more.iterations;
  nodes += more.nodes;
  seconds += more.seconds;
  return *this;
}

} // namespace conepass
