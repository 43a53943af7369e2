// Parts of a problem, chosen by name or one by one.
#pragma once

#include "conepass/ir/problem.hpp"

namespace conepass::detail {

/// Names of rows and columns. `x` also stands for every `x[...]`.
class NameFilter {
public:
  NameFilter() = default;
  /// A name that `problem` lacks is split at the commas outside its brackets. Throws an Error if
  /// a part still matches nothing.
  NameFilter(std::span<const std::string> given, const Problem &problem);

  [[nodiscard]] bool isEmpty() const { return names.empty(); }
  [[nodiscard]] bool matches(std::string_view name) const;

private:
  std::vector<std::string> names;
};

/// Throws an Error, with the nearest name, that says `problem` has no row or column `name`.
[[noreturn]] void failToFind(const Problem &problem, std::string_view name);

/// The chosen rows and columns. A cone stays only if all of its members do.
Problem excerpt(const Problem &problem, const std::vector<bool> &rows,
                const std::vector<bool> &columns);

/// The named rows, the rows of the named columns, and all the columns that those hold.
Problem excerpt(const Problem &problem, const NameFilter &filter);

} // namespace conepass::detail
