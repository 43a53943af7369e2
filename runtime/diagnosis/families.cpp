#include "conepass/runtime/diagnosis/families.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

namespace conepass {

std::string_view detail::familyOf(std::string_view name) {
  if (const std::size_t open = name.find_first_of("[(#", 1); open != std::string_view::npos)
    return name.substr(0, name.find_last_not_of('_', open - 1) + 1);
  const std::size_t last = name.find_last_not_of("0123456789_.,");
  return last == std::string_view::npos ? name : name.substr(0, last + 1);
}

Index detail::placeOf(const Problem &problem, const Conflict::Member &member) {
  if (member.kind == Conflict::Kind::Row || member.kind == Conflict::Kind::Bound)
    return member.index;
  return (member.kind == Conflict::Kind::RowCone ? problem.rowCones
                                                 : problem.columnCones)[member.index]
      .members.at(0)
      .index;
}

std::string_view detail::nameOf(const Problem &problem, const Conflict::Member &member) {
  return (member.isOnRows() ? problem.rowNames : problem.columnNames)[placeOf(problem, member)];
}

std::vector<Index> findRows(const Problem &problem, std::span<const std::string> patterns) {
  std::vector<bool> isChosen(problem.numRows());
  for (const std::string &pattern : patterns) {
    std::string escaped;
    for (const char c : pattern)
      escaped.append(c == '*' ? "" : "\\").push_back(c);
    bool fitsAny = false;
    for (const Index i : problem.rows())
      if (const std::string name(problem.rowNames[i]);
          detail::familyOf(name) == pattern || fnmatch(escaped.c_str(), name.c_str(), 0) == 0)
        isChosen[i] = fitsAny = true;
    if (!fitsAny)
      throw Error(fmt::format("no row, and no family of rows, is called '{}'", pattern));
  }
  std::vector<Index> rows;
  std::ranges::copy_if(problem.rows(), std::back_inserter(rows),
                       [&](Index i) { return isChosen[i]; });
  return rows;
}

} // namespace conepass
