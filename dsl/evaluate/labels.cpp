#include "conepass/dsl/evaluate/labels.hpp"

#include <fmt/core.h>

namespace conepass::detail::dsl {

void Array::appendPlace(std::string &name, Index k, const StringPool &strings) const {
  const auto append = [&](const std::optional<Labels> &labels, Index position) {
    const bool isNamed = labels && labels->namesRows;
    for (int part = 0; part < (isNamed ? labels->members.arity() : 1); ++part) {
      strings.appendSubscript(name,
                              isNamed ? labels->members.at(position, part) : Value(position + 1));
      name += ',';
    }
  };
  if (isNumber())
    return;
  if (name.ends_with(']'))
    name.back() = ',';
  else
    name += '[';
  if (rows > 1)
    append(rowLabels, k / columns);
  if (columns > 1)
    append(columnLabels, k % columns);
  name.back() = ']';
}

std::string Array::describeShape() const {
  if (isNumber())
    return "a number";
  return columns == 1 ? fmt::format("a vector of {}", rows)
                      : fmt::format("a {} by {} matrix", rows, columns);
}

void addSubscript(std::string &name, std::string_view subscript) {
  if (name.ends_with(']'))
    name.back() = ',';
  else
    name += '[';
  name.append(subscript) += ']';
}

Array single(Affine value) {
  Array result(1, 1);
  result(0, 0) = std::move(value);
  return result;
}

Array transposed(Array matrix) {
  Array result(matrix.columns, matrix.rows);
  for (Index i = 0; i < matrix.rows; ++i)
    for (Index j = 0; j < matrix.columns; ++j)
      result(j, i) = std::move(matrix(i, j));
  result.rowLabels = std::move(matrix.columnLabels);
  result.columnLabels = std::move(matrix.rowLabels);
  result.bareInnerProduct = matrix.bareInnerProduct;
  return result;
}

std::vector<Index> findReordering(const Set &wanted, const Set &given) {
  if (wanted.size() != given.size() || (wanted.isRange() && given.isRange()) || wanted == given)
    return {};
  std::vector<Index> places;
  for (const Index position : wanted.positions())
    if (places.emplace_back(given.find(wanted, position)) == absent)
      return {};
  return places;
}

} // namespace conepass::detail::dsl
