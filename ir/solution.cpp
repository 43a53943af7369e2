#include "conepass/ir/solution.hpp"

#include <array>

namespace conepass {

std::string_view toString(Status status) {
  static constexpr std::array<std::string_view, 6> names{
      "optimal", "infeasible", "unbounded", "infeasible_or_unbounded", "limit", "failed"};
  return names.at(static_cast<std::size_t>(status));
}

std::string_view toString(BasisStatus status) {
  static constexpr std::array<std::string_view, 4> names{"basic", "lower", "upper", "zero"};
  return names.at(static_cast<std::size_t>(status));
}

} // namespace conepass
