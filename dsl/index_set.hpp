// Sets, and the numbering of the subscripts of a declaration.
#pragma once

#include "conepass/dsl/value.hpp"

#include <memory>
#include <vector>

namespace conepass::detail::dsl {

/// What a failed search returns. An optional is measurably slower in the loop over terms.
inline constexpr Index absent = -1;

/// An ordered set that is cheap to copy. A range stores none of its members.
class Set {
public:
  Set() = default;
  /// The `size` whole numbers from `first` up.
  Set(double first, Index size) : first(first), count(size) {}
  explicit Set(std::vector<Value> members);

  [[nodiscard]] Index size() const { return count; }
  [[nodiscard]] Value operator[](Index position) const {
    return listing ? listing->members[position] : Value(first + position);
  }

  /// The first position of `member`, trying `hint` before it searches.
  [[nodiscard]] Index find(Value member, Index hint = 0) const {
    return hint < count && (*this)[hint] == member ? hint : search(member);
  }

private:
  struct Listing {
    std::vector<Value> members;
    std::vector<Index> byKey;
  };

  [[nodiscard]] Index search(Value member) const;

  double first = 0;
  Index count = 0;
  std::shared_ptr<const Listing> listing;
};

/// Numbers the entries of a declaration in the order of its loops.
///
/// The subscripts form a tree with a level for each axis, and a node is known by its rank within
/// its level. An axis that does not depend on earlier ones stores its set once, so a plain product
/// takes no memory and its ranks are the usual strides.
class Domain {
public:
  /// Records that the loops begin `axis` with `set`.
  void enter(std::size_t axis, const Set &set, bool varies);
  /// Records the filter's verdict on the next leaf.
  void filter(bool keep);

  /// The child of node `parent` of the previous axis. The root is node 0.
  [[nodiscard]] Index child(std::size_t axis, Index parent, Value member, Index hint) const {
    const bool varies = axes[axis].size() > 1;
    const Branch &branch = axes[axis][varies ? parent : 0];
    const Index position = branch.set.find(member, hint);
    if (position == absent)
      return absent;
    return (varies ? branch.firstChild : parent * branch.set.size()) + position;
  }

  /// The number of the entry at `leaf`, unless the filter dropped it.
  [[nodiscard]] Index entry(Index leaf) const { return filtered == 0 ? leaf : searchKept(leaf); }

private:
  struct Branch {
    Set set;
    Index firstChild;
  };

  [[nodiscard]] Index searchKept(Index leaf) const;

  std::vector<std::vector<Branch>> axes;
  Index filtered = 0;
  std::vector<Index> kept;
};

} // namespace conepass::detail::dsl
