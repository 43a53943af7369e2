#include "conepass/dsl/evaluate/matrix_algebra.hpp"

#include <fmt/core.h>
#include <utility>

namespace conepass::detail::dsl {
namespace {

/// Up to the rounding of sums that were formed in another order.
bool isSame(const Affine &a, const Affine &b) {
  constexpr double tolerance = 1e-12;
  std::vector<Term> terms = (a - b).terms;
  constexpr Index noColumn = std::numeric_limits<Index>::max();
  terms.insert(terms.end(), {{noColumn, a.constant}, {noColumn, -b.constant}});
  std::ranges::sort(terms, {}, &Term::column);
  double largest = 0;
  for (const Term &term : terms)
    largest = std::max(largest, std::abs(term.coefficient));
  double sum = 0;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    sum += terms[k].coefficient;
    const bool endsColumn = k + 1 == terms.size() || terms[k + 1].column != terms[k].column;
    if (endsColumn && std::abs(std::exchange(sum, 0)) > tolerance * largest)
      return false;
  }
  return true;
}

/// Entry (i, j) becomes the one that was at `sourceOf(i, j)`.
void gather(Array &matrix, const auto &sourceOf) {
  std::vector<Affine> entries;
  entries.reserve(matrix.entries.size());
  for (Index i = 0; i < matrix.rows; ++i)
    for (Index j = 0; j < matrix.columns; ++j)
      entries.push_back(std::move(std::apply(matrix, sourceOf(i, j))));
  matrix.entries = std::move(entries);
}

/// A result has the labels of its left operand, unless those of the right say more.
void adopt(std::optional<Labels> &left, const std::optional<Labels> &right) {
  if (right && (!left || (!left->namesRows && right->namesRows)))
    left = right;
}

} // namespace

Array MatrixAlgebra::makeArray(std::int64_t rows, std::int64_t columns, const Expr &origin) {
  if (std::max(rows, columns) > matrixLimit.count || rows * columns > matrixLimit.count)
    budget.exceed(origin.text, matrixLimit);
  budget.chargeSteps(rows * columns, origin.text);
  return {static_cast<Index>(rows), static_cast<Index>(columns)};
}

void MatrixAlgebra::combine(Array &left, const Expr &operand, Array right) {
  const std::string_view at = operand.joiner == Operator::None ? operand.text : operand.joinerText;
  if (!operand.joinsEntrywise() && !right.isNumber()) {
    if (operand.joiner == Operator::Multiply && !left.isNumber()) {
      left = multiply(std::move(left), operand, right, false);
      return;
    }
    if (operand.joiner == Operator::Divide || operand.joiner == Operator::Modulo)
      environment.fail(
          at,
          fmt::format("the divisor must be a number, not {}{}", right.describeShape(),
                      operand.joiner == Operator::Divide ? "; './' divides entry by entry" : ""));
  }
  conform(left, right, at);
  for (Index k = 0; k < left.size(); ++k)
    arithmetic.apply(left.entries[k], operand, right.entries[k]);
  if (left.bareInnerProduct == nullptr)
    left.bareInnerProduct = right.bareInnerProduct;
}

void MatrixAlgebra::conform(Array &left, Array &right, std::string_view position) {
  if (left.isNumber() != right.isNumber())
    repeat(left.isNumber() ? left : right, left.isNumber() ? right : left, position);
  if (left.rows != right.rows || left.columns != right.columns)
    environment.fail(position, fmt::format("the shapes differ: {} and {}", left.describeShape(),
                                           right.describeShape()));
  alignRows(left.rowLabels, right, position);
  alignColumns(left.columnLabels, right, position);
  adopt(left.rowLabels, right.rowLabels);
  adopt(left.columnLabels, right.columnLabels);
}

void MatrixAlgebra::repeat(Array &number, const Array &shape, std::string_view position) {
  if (const Expr *factor = std::exchange(number.bareInnerProduct, nullptr))
    environment.warn(factor->joinerText,
                     "this '*' is an inner product, and that one number is repeated for each "
                     "entry; write '.*' to multiply entry by entry, or a' * b if this is meant");
  if (number.rowLabels && shape.rowLabels && shape.columns == 1)
    requireNoOverlap(*shape.rowLabels, *number.rowLabels, position);
  budget.chargeTerms(shape.size() * std::ssize(number(0, 0).terms), position);
  number.entries.resize(shape.entries.size(), Affine(number(0, 0)));
  number.rows = shape.rows;
  number.columns = shape.columns;
  number.rowLabels = number.columnLabels = std::nullopt;
}

void MatrixAlgebra::alignRows(const std::optional<Labels> &wanted, Array &given,
                              std::string_view position) {
  const std::vector<Index> places = pair(wanted, given.rowLabels, position);
  if (places.empty())
    return;
  gather(given, [&](Index i, Index j) { return std::pair(places[i], j); });
  given.rowLabels->members = wanted->members;
}

void MatrixAlgebra::alignColumns(const std::optional<Labels> &wanted, Array &given,
                                 std::string_view position) {
  const std::vector<Index> places = pair(wanted, given.columnLabels, position);
  if (places.empty())
    return;
  gather(given, [&](Index i, Index j) { return std::pair(i, places[j]); });
  given.columnLabels->members = wanted->members;
}

void MatrixAlgebra::alignSquare(Array &matrix, std::string_view position) {
  if (matrix.rowLabels && matrix.columnLabels &&
      !findReordering(matrix.rowLabels->members, matrix.columnLabels->members).empty())
    alignColumns(matrix.rowLabels, matrix, position);
}

std::vector<Index> MatrixAlgebra::pair(const std::optional<Labels> &wanted,
                                       const std::optional<Labels> &given,
                                       std::string_view position) {
  if (!wanted || !given || wanted->members.size() != given->members.size())
    return {};
  const Labels::Origin loosest = std::max(wanted->origin, given->origin);
  if (loosest == Labels::Origin::WrittenOrder || wanted->members == given->members)
    return {};
  std::vector<Index> places = findReordering(wanted->members, given->members);
  if (places.empty() && loosest != Labels::Origin::Slice)
    warnOfPositions(*wanted, *given, position);
  else if (!places.empty() && loosest == Labels::Origin::Slice && !wanted->members.at(0).isString())
    environment.warn(position, "a slice has the numbers of the other operand in another order, so "
                               "the entries pair up by member, and not by position");
  return places;
}

/// Names beside a plain range are everyday. Other sets that differ are more likely a slip.
void MatrixAlgebra::warnOfPositions(const Labels &a, const Labels &b, std::string_view position) {
  requireNoOverlap(a, b, position);
  const bool areListed = std::max(a.origin, b.origin) == Labels::Origin::Listed;
  const auto isShared = [&](Index k) { return b.members.find(a.members, k) != absent; };
  if (areListed || std::ranges::any_of(a.members.positions(), isShared))
    environment.warn(
        position,
        "the two index sets differ, so the entries pair up by position; if that is meant, slice as "
        "in x[S], and if not, look for a missing transpose or ids that are spelt otherwise");
}

/// `a` has a member that `b` lacks, unless it is empty.
void MatrixAlgebra::requireNoOverlap(const Labels &a, const Labels &b,
                                     std::string_view position) const {
  if (a.origin != Labels::Origin::Listed || b.origin != Labels::Origin::Listed)
    return;
  Index shared = absent;
  Index lone = absent;
  for (const Index k : a.members.positions())
    if (Index &example = b.members.find(a.members, k) == absent ? lone : shared; example == absent)
      example = k;
  if (shared == absent || lone == absent)
    return;
  const auto describe = [&](Index k) {
    std::vector<Value> member;
    a.members.appendMember(k, member);
    return environment.strings().quoteMember(member);
  };
  environment.fail(position,
                   fmt::format("the two index sets overlap but differ: both have {}, and only one "
                               "has {}; use subscripts, or slice as in x[S] to pair by position",
                               describe(shared), describe(lone)));
}

Array MatrixAlgebra::multiply(Array left, const Expr &operand, const Array &right,
                              bool diagonalOnly) {
  const bool isBareInnerProduct = left.columns == 1 && right.columns == 1;
  if (isBareInnerProduct)
    left = transposed(std::move(left));
  if (left.columns != right.rows)
    environment.fail(operand.joinerText, fmt::format("cannot multiply {} by {}",
                                                     left.describeShape(), right.describeShape()));
  alignColumns(right.rowLabels, left, operand.joinerText);
  if (diagonalOnly && left.rowLabels && right.columnLabels &&
      !findReordering(left.rowLabels->members, right.columnLabels->members).empty())
    alignRows(right.columnLabels, left, operand.joinerText);
  if (std::int64_t{left.size()} * (diagonalOnly ? 1 : right.columns) > productLimit.count)
    budget.exceed(operand.joinerText, productLimit);
  for (const Array *factor : {&std::as_const(left), &right})
    for (const Affine &entry : factor->entries)
      arithmetic.requireFiniteFactor(entry.constant, operand);

  Array result = makeArray(left.rows, right.columns, operand);
  for (Index i = 0; i < left.rows; ++i)
    for (Index k = 0; k < left.columns; ++k) {
      const Affine &a = left(i, k);
      const Index end = diagonalOnly ? std::min(i + 1, right.columns) : right.columns;
      for (Index j = diagonalOnly ? i : 0; j < end && !isZero(a); ++j) {
        const Affine &b = right(k, j);
        const std::size_t before = result(i, j).terms.size();
        arithmetic.addProduct(result(i, j), a, operand, b);
        budget.chargeTerms(static_cast<std::int64_t>(result(i, j).terms.size() - before),
                           operand.text);
      }
    }
  if (!std::ranges::all_of(result.entries,
                           [](const Affine &e) { return std::isfinite(e.constant); }))
    environment.fail(operand.joinerText, "the product overflows");
  result.rowLabels = std::move(left.rowLabels);
  result.columnLabels = right.columnLabels;
  result.bareInnerProduct = isBareInnerProduct ? &operand : nullptr;
  return result;
}

void MatrixAlgebra::requireSymmetric(Array &matrix, std::string_view position,
                                     std::string_view what) {
  alignSquare(matrix, position);
  if (matrix.rows != matrix.columns)
    environment.fail(position,
                     fmt::format("{} needs a square matrix, not {}", what, matrix.describeShape()));
  for (Index i = 0; i < matrix.rows; ++i)
    for (Index j = 0; j < i; ++j)
      if (!isSame(matrix(i, j), matrix(j, i)))
        environment.fail(
            position,
            fmt::format(
                "{0} needs a symmetric matrix, but its entries ({1}, {2}) and ({2}, {1}) differ",
                what, j + 1, i + 1));
}

} // namespace conepass::detail::dsl
