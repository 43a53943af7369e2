#include "conepass/dsl/lower/index_set.hpp"

#include <algorithm>
#include <numeric>

namespace conepass::detail::dsl {
namespace {

constexpr Components allComponents = ~Components{0};

bool precedes(Tuple a, Tuple b, Components components) {
  for (std::size_t k = 0; k < std::min(a.size(), b.size()); ++k)
    if ((components >> k & 1U) != 0 && a[k] != b[k])
      return a[k].key() < b[k].key();
  return false;
}

} // namespace

Set::Set(std::vector<Value> values, int arity)
    : width(std::max(arity, 1)), listing(std::make_shared<Listing>(Listing{std::move(values)})) {
  count = static_cast<Index>(listing->values.size() / width);
}

void Set::appendMember(Index position, std::vector<Value> &values) const {
  for (int k = 0; k < width; ++k)
    values.push_back(at(position, k));
}

Tuple Set::tupleAt(Index position) const {
  return Tuple(listing->values).subspan(std::int64_t{position} * width, width);
}

std::span<const Index> Set::match(Tuple pattern, Components components) const {
  if (count == 0)
    return {};
  const auto less = [components](Tuple a, Tuple b) { return precedes(a, b, components); };
  const auto tuple = [this](Index position) { return tupleAt(position); };
  std::vector<Index> &order = listing->orders[components];
  if (order.empty()) {
    order.resize(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, less, tuple);
  }
  return std::ranges::equal_range(order, pattern, less, tuple);
}

Index Set::search(Tuple member) const {
  if (listing) {
    const std::span<const Index> found = match(member, allComponents);
    return found.empty() ? absent : found.front();
  }
  const double offset = member[0].number() - first;
  const bool isWithin = 0 <= offset && offset < count;
  return isWithin && holdsAt(static_cast<Index>(offset), member) ? static_cast<Index>(offset)
                                                                 : absent;
}

Set Set::distinct() const {
  if (!listing)
    return *this;
  std::vector<Value> values;
  for (Index position = 0; position < count; ++position)
    if (search(tupleAt(position)) == position)
      appendMember(position, values);
  return values.size() == listing->values.size() ? *this : Set(std::move(values), width);
}

bool Set::operator==(const Set &other) const {
  if (count != other.count || (count > 0 && width != other.width))
    return false;
  if (listing && listing == other.listing)
    return true;
  for (Index position = 0; position < count; ++position)
    for (int k = 0; k < width; ++k)
      if (at(position, k) != other.at(position, k))
        return false;
  return true;
}

void Domain::enter(std::size_t axis, const Set &set, int width, bool varies) {
  if (axis == axes.size()) {
    axes.push_back({{{set, 0}}, width, varies});
  } else if (varies) {
    const Branch &last = axes[axis].branches.back();
    axes[axis].branches.push_back({set, last.firstChild + last.set.size()});
  }
}

void Domain::complete(std::size_t numAxes) { axes.resize(numAxes, {{{Set(), 0}}, 1, false}); }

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

const Set *Domain::setOf(int subscript) const {
  for (const Axis &axis : axes) {
    if (subscript < axis.width)
      return axis.width == 1 && !axis.varies ? &axis.branches[0].set : nullptr;
    subscript -= axis.width;
  }
  return nullptr;
}

std::vector<Set> Domain::factors() const {
  std::vector<Set> sets;
  if (std::ssize(kept) == filtered && std::ranges::none_of(axes, &Axis::varies))
    for (const Axis &axis : axes)
      sets.push_back(axis.branches[0].set);
  return sets;
}

} // namespace conepass::detail::dsl
