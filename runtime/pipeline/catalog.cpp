#include "conepass/runtime/pipeline/catalog.hpp"

#include <fmt/core.h>
#include <numeric>

namespace conepass::detail {
namespace {

std::size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

} // namespace

const PassKind &Catalog::pass(std::string_view name) const {
  for (const PassKind &kind : passes)
    if (kind.info.name == name)
      return kind;

  const auto distance = [&](const PassKind &kind) { return editDistance(name, kind.info.name); };
  const auto nearest = std::ranges::min_element(passes, {}, distance);
  if (nearest != passes.end() && distance(*nearest) <= name.size() / 3)
    throw Error(fmt::format("there is no pass '{}'; did you mean '{}'?", name, nearest->info.name));
  throw Error(fmt::format("there is no pass '{}'; the command 'passes' lists them", name));
}

} // namespace conepass::detail
