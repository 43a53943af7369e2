#include "conepass/ir/formulas.hpp"

#include <cmath>

namespace conepass::detail {
namespace {

constexpr double noValue = std::numeric_limits<double>::quiet_NaN();

/// A solver's -1e-9 under a root stands for 0.
double resultOf(const Formulas::Call &call, std::vector<double> entries) {
  constexpr double noise = 1e-6;
  if (!call.evaluate || std::ranges::any_of(entries, [](double x) { return std::isnan(x); }))
    return noValue;
  if (const double result = call.evaluate(call.shapes, entries); !std::isnan(result))
    return result;
  std::ranges::replace_if(entries, [](double x) { return std::abs(x) < noise; }, 0.0);
  return call.evaluate(call.shapes, entries);
}

} // namespace

std::int64_t Formulas::Call::numEntries() const {
  std::int64_t count = 0;
  for (const auto [rows, columns] : shapes)
    count += std::int64_t{rows} * columns;
  return count;
}

bool Formulas::fit(Index numInputs) const {
  const auto isTerm = [&](Index j) { return j < numInputs && flip(j) < std::ssize(calls); };
  const auto isShape = [&](Shape shape) {
    return std::min(shape.rows, shape.columns) >= 0 &&
           std::int64_t{shape.rows} * shape.columns <= size();
  };
  const auto isCall = [&](const Call &call) {
    return std::ranges::all_of(call.shapes, isShape) && call.first >= 0 &&
           call.first + call.numEntries() <= size();
  };
  return std::ssize(constants) == size() && std::ssize(terms.start) == size() + 1 &&
         terms.start[0] == 0 && std::ranges::is_sorted(terms.start) &&
         terms.start.back() == std::ssize(terms.index) &&
         terms.value.size() == terms.index.size() && std::ranges::all_of(terms.index, isTerm) &&
         std::ranges::all_of(calls, isCall);
}

std::vector<double> Formulas::valuesAt(std::span<const double> x) const {
  std::vector<double> results(calls.size(), noValue);
  const auto valuesOf = [&](Index first, std::int64_t count) {
    std::vector<double> values(constants.begin() + first, constants.begin() + first + count);
    for (Index k = 0; k < count; ++k)
      for (const auto [j, coefficient] : terms[first + k])
        values[k] += coefficient * (j >= 0 ? x[j] : results[flip(j)]);
    return values;
  };
  for (std::size_t k = 0; k < calls.size(); ++k)
    results[k] = resultOf(calls[k], valuesOf(calls[k].first, calls[k].numEntries()));
  return valuesOf(0, size());
}

} // namespace conepass::detail
