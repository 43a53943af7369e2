// The range of a linear form over a box, kept current as terms come and go.
#pragma once

#include "conepass/ir/support/interval.hpp"

namespace conepass::detail {

/// Infinite terms are counted. Finite ones are summed with their rounding errors (Knuth's
/// two-sum), so a huge term that is added and later removed leaves no trace, and the range never
/// needs recomputing.
class Activity {
public:
  void add(Interval term) { update(term, 1); }
  void remove(Interval term) { update(term, -1); }

  void add(Side side, double term) { update(side, term, 1); }
  void remove(Side side, double term) { update(side, term, -1); }

  [[nodiscard]] Index numInfinite(Side side) const { return infinite[at(side)]; }

  [[nodiscard]] double extreme(Side side) const {
    return numInfinite(side) > 0 ? direction(side) * infinity : sum[at(side)] + error[at(side)];
  }

  /// The extreme of all terms but one, whose own extreme is `term`.
  [[nodiscard]] double extremeWithout(Side side, double term) const {
    const bool termIsInfinite = std::isinf(term);
    if (numInfinite(side) > (termIsInfinite ? 1 : 0))
      return direction(side) * infinity;
    return (sum[at(side)] - (termIsInfinite ? 0 : term)) + error[at(side)];
  }

  [[nodiscard]] Interval range() const { return {extreme(Side::Lower), extreme(Side::Upper)}; }

  [[nodiscard]] Interval rangeWithout(Interval term) const {
    return {extremeWithout(Side::Lower, term.lower), extremeWithout(Side::Upper, term.upper)};
  }

private:
  static constexpr std::size_t at(Side side) { return static_cast<std::size_t>(side); }

  void update(Interval term, Index count) {
    update(Side::Lower, term.lower, count);
    update(Side::Upper, term.upper, count);
  }

  void update(Side side, double term, Index count) {
    if (std::isinf(term)) {
      infinite[at(side)] += count;
    } else if (term != 0) {
      const double before = sum[at(side)];
      const double addend = count * term;
      const double after = before + addend;
      const double added = after - before;
      error[at(side)] += (before - (after - added)) + (addend - added);
      sum[at(side)] = after;
    }
  }

  std::array<double, 2> sum{};
  std::array<double, 2> error{};
  std::array<Index, 2> infinite{};
};

} // namespace conepass::detail
