// Reformulations, one after the other.
#pragma once

#include "conepass/runtime/reformulation/reformulation.hpp"

#include <deque>

namespace conepass::detail {

/// Hears of each reformulation, and of the problem before it.
using ReformulationObserver = std::function<void(const Problem &, const Reformulation &)>;

class ReformulationChain {
public:
  /// Both outlive this.
  ReformulationChain(const Problem &source, const ReformulationObserver &observer)
      : source(source), observer(observer) {}

  /// Takes a reformulation of `problem()`, or nothing.
  void add(std::optional<Reformulation> step);

  /// It stays valid when more is added.
  [[nodiscard]] const Problem &problem() const {
    return steps.empty() ? source : steps.back().result;
  }
  [[nodiscard]] std::vector<std::string_view> names() const;
  [[nodiscard]] Solution forward(Solution start) const;
  [[nodiscard]] Solution back(Solution answer) const;

private:
  const Problem &source;
  const ReformulationObserver &observer;
  std::deque<Reformulation> steps;
};

} // namespace conepass::detail
