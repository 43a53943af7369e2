#include "conepass/ir/check_report.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <fmt/core.h>
#include <limits>

namespace conepass {
namespace {

double sizeOf(const Finding &finding) {
  return std::isnan(finding.error) ? std::numeric_limits<double>::infinity() : finding.error;
}

} // namespace

std::string_view toString(Evidence evidence) {
  static constexpr std::array<std::string_view, 3> names{"proved", "feasible", "solver"};
  return names.at(static_cast<std::size_t>(evidence));
}

Evidence CheckReport::evidence() const {
  if (proves() && !findings.empty())
    return Evidence::Proved;
  return detail::hasFeasiblePoint(*this) ? Evidence::Feasible : Evidence::Solver;
}

double CheckReport::largestError() const {
  return findings.empty() ? 0 : sizeOf(*std::ranges::max_element(findings, {}, sizeOf));
}

std::string CheckReport::describeWorst() const {
  if (largestError() == 0)
    return "no error";
  const auto &[kind, error, where] = *std::ranges::max_element(findings, {}, sizeOf);
  if (std::isinf(error) && !where.empty())
    return fmt::format("{}: {}", kind, where);
  return fmt::format("{} error {:.1e}{}{}", kind, error, where.empty() ? "" : " at ", where);
}

std::optional<double> CheckReport::bound() const {
  return optimum.isFinite(boundSide) ? std::optional(optimum[boundSide]) : std::nullopt;
}

std::optional<double> detail::relativeGap(std::optional<double> objective,
                                          std::optional<double> bound) {
  if (!objective || !bound || (*objective == 0 && *bound != 0))
    return std::nullopt;
  return *objective == *bound ? 0 : std::abs((*objective - *bound) / *objective);
}

double detail::errorOf(const CheckReport &report, std::string_view kind) {
  const auto found = std::ranges::find(report.findings, kind, &Finding::kind);
  return found == report.findings.end() ? 0 : sizeOf(*found);
}

bool detail::hasFeasiblePoint(const CheckReport &report) {
  return std::ranges::count(report.findings, finding::feasibility, &Finding::kind) > 0 &&
         std::max({errorOf(report, finding::feasibility), errorOf(report, finding::primalCone),
                   errorOf(report, finding::integrality)}) <= report.tolerance;
}

} // namespace conepass
