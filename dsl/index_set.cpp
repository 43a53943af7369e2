#include "conepass/dsl/index_set.hpp"

#include <algorithm>
#include <numeric>

namespace conepass::detail::dsl {

Set::Set(std::vector<Value> members) : count(static_cast<Index>(members.size())) {
  std::vector<Index> byKey(count);
  std::iota(byKey.begin(), byKey.end(), 0);
  std::ranges::sort(byKey, {}, [&](Index i) { return std::pair(members[i].key(), i); });
  listing = std::make_shared<Listing>(Listing{std::move(members), std::move(byKey)});
}

Index Set::search(Value member) const {
  Index position = 0;
  if (listing) {
    const auto found = std::ranges::lower_bound(listing->byKey, member.key(), {},
                                                [&](Index i) { return listing->members[i].key(); });
    position = found == listing->byKey.end() ? 0 : *found;
  } else if (const double offset = member.number() - first; 0 <= offset && offset < count) {
    position = static_cast<Index>(offset);
  }
  return count > 0 && (*this)[position] == member ? position : absent;
}

void Domain::enter(std::size_t axis, const Set &set, bool varies) {
  if (axis == axes.size())
    axes.push_back({{set, 0}});
  else if (varies)
    axes[axis].push_back({set, axes[axis].back().firstChild + axes[axis].back().set.size()});
}

void Domain::filter(bool keep) {
  if (keep)
    kept.push_back(filtered);
  ++filtered;
}

Index Domain::searchKept(Index leaf) const {
  const auto found = std::ranges::lower_bound(kept, leaf);
  if (found == kept.end() || *found != leaf)
    return absent;
  return static_cast<Index>(found - kept.begin());
}

} // namespace conepass::detail::dsl
