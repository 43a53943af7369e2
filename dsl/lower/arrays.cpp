// Evaluating vectors and matrices.
#include "conepass/dsl/lower/evaluator.hpp"

#include <fmt/core.h>
#include <utility>

namespace conepass::detail::dsl {
namespace {

Array transposed(Array matrix) {
  Array result(matrix.columns, matrix.rows);
  for (Index i = 0; i < matrix.rows; ++i)
    for (Index j = 0; j < matrix.columns; ++j)
      result(j, i) = std::move(matrix(i, j));
  result.rowLabels = std::move(matrix.columnLabels);
  result.columnLabels = std::move(matrix.rowLabels);
  return result;
}

/// Up to the rounding of sums that were formed in another order.
bool isSame(const Affine &a, const Affine &b) {
  constexpr double tolerance = 1e-12;
  std::vector<Term> terms = (a - b).terms;
  terms.insert(terms.end(), {{-1, a.constant}, {-1, -b.constant}});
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

/// One of the factors is constant.
void addProduct(Affine &sum, const Affine &a, const Affine &b) {
  if (a.isConstant())
    sum.add(b, a.constant);
  else
    sum.add(a, b.constant);
}

} // namespace

std::string Array::describeShape() const {
  if (isNumber())
    return "a number";
  return columns == 1 ? fmt::format("a vector of {}", rows)
                      : fmt::format("a {} by {} matrix", rows, columns);
}

Array Evaluator::makeArray(std::int64_t rows, std::int64_t columns, const Expr &origin) {
  if (std::max(rows, columns) > matrixLimit.count || rows * columns > matrixLimit.count)
    exceed(origin.text, matrixLimit);
  charge(steps, rows * columns, stepLimit, origin.text);
  return {static_cast<Index>(rows), static_cast<Index>(columns)};
}

Affine Evaluator::entryOf(const Expr &expr) {
  Array value = array(expr);
  if (!value.isNumber())
    fail(expr.text, "expected a single number, found " + value.describeShape());
  return std::move(value.entries[0]);
}

Array Evaluator::array(const Expr &expr) {
  if (expr.kind == ExprKind::Call)
    return call(expr);
  if (expr.kind == ExprKind::AtomCall)
    return atomCall(expr);
  if (expr.kind == ExprKind::Power)
    return power(expr);
  if (!expr.isArray) {
    Array result(1, 1);
    result(0, 0).constant = affine(expr, result(0, 0).terms);
    return result;
  }
  switch (expr.kind) {
  case ExprKind::Parameter:
  case ExprKind::Variable:
    return expr.operands.empty() ? whole(expr) : slice(expr);
  case ExprKind::List:
    return stack(expr, false);
  case ExprKind::Transpose:
    return transposed(array(expr.operands[0]));
  case ExprKind::Reduction:
    return sumOver(expr);
  case ExprKind::If: {
    const Expr *branch = choose(expr);
    return branch ? array(*branch) : Array(1, 1);
  }
  case ExprKind::Negate: {
    Array result = array(expr.operands[0]);
    for (Affine &entry : result.entries)
      entry = -1 * entry;
    return result;
  }
  default:
    return chain(expr.operands);
  }
}

// References.

Affine Evaluator::elementAt(const Expr &reference, Index entry) {
  const Entity &entity = entities[reference.slot];
  if (reference.kind == ExprKind::Parameter)
    return numberIn(entity.values[entry], reference);
  chargeTerms(1, reference);
  Affine element;
  element.terms.push_back({entity.columnOf(entry), 1});
  return element;
}

Array Evaluator::whole(const Expr &reference) {
  const Entity &entity = entities[reference.slot];
  const std::vector<Set> axes = entity.domain.factors();
  const bool isMatrix = axes.size() == 2;
  Array result = isMatrix ? makeArray(axes[0].size(), axes[1].size(), reference)
                          : makeArray(entity.numEntries, 1, reference);
  if (isMatrix || axes.size() == 1)
    result.rowLabels = axes[0];
  if (isMatrix)
    result.columnLabels = axes[1];
  for (Index entry = 0; entry < result.size(); ++entry)
    result.entries[entry] = elementAt(reference, entry);
  return result;
}

Array Evaluator::slice(const Expr &reference) {
  const Domain &domain = entities[reference.slot].domain;
  std::vector<Value> subscripts(reference.operands.size());
  std::vector<std::pair<int, Set>> axes;
  for (int k = 0; k < std::ssize(subscripts); ++k) {
    const Expr &subscript = reference.operands[k];
    if (subscript.type != Type::Set)
      subscripts[k] = constant(subscript);
    else if (subscript.kind != ExprKind::Slice)
      axes.emplace_back(k, set(subscript));
    else if (const Set *all = domain.setOf(k))
      axes.emplace_back(k, *all);
    else
      fail(subscript.text,
           "':' needs an index with a set of its own; give the set to take instead");
  }

  const bool isMatrix = axes.size() == 2;
  Array result = makeArray(axes[0].second.size(), isMatrix ? axes[1].second.size() : 1, reference);
  for (Index i = 0; i < result.rows; ++i)
    for (Index j = 0; j < result.columns; ++j) {
      subscripts[axes[0].first] = axes[0].second.at(i);
      if (isMatrix)
        subscripts[axes[1].first] = axes[1].second.at(j);
      const Index entry = find(domain, subscripts);
      if (entry == absent)
        fail(reference.text, describeMissing(reference.name(), domain, subscripts));
      result(i, j) = elementAt(reference, entry);
    }
  result.rowLabels = axes[0].second;
  if (isMatrix)
    result.columnLabels = axes[1].second;
  return result;
}

// Literals.

/// The rows of a block matrix go one under another, and the blocks of a row side by side.
Array Evaluator::stack(const Expr &list, bool isRow) {
  Array result(0, 1);
  for (const Expr &item : list.operands) {
    Array block = isRow                         ? transposed(array(item))
                  : item.kind == ExprKind::List ? stack(item, true)
                                                : array(item);
    if (&item != list.operands.data() && block.columns != result.columns)
      fail(item.text,
           fmt::format(
               fmt::runtime(isRow ? "this block has height {}, but those to its left have height {}"
                                  : "this row has width {}, but the rows above have width {}"),
               block.columns, result.columns));
    if (result.size() + block.size() > matrixLimit.count)
      exceed(item.text, matrixLimit);
    result.columns = block.columns;
    result.rows += block.rows;
    std::ranges::move(block.entries, std::back_inserter(result.entries));
  }
  if (isRow)
    return transposed(std::move(result));
  return result;
}

// Arithmetic.

Array Evaluator::sumOver(const Expr &reduction) {
  Array total(1, 1);
  const Expr &body = reduction.operands[1];
  forEach(reduction.operands[0], stepLimit, nullptr, [&] { combine(total, body, array(body)); });
  return total;
}

Array Evaluator::chain(std::span<const Expr> operands) {
  Array result = array(operands[0]);
  for (const Expr &operand : operands.subspan(1))
    combine(result, operand, array(operand));
  return result;
}

void Evaluator::combine(Array &left, const Expr &operand, Array right) {
  const std::string_view at = operand.joiner == Operator::None ? operand.text : operand.joinerText;
  if (operand.joiner == Operator::Multiply && !left.isNumber() && !right.isNumber()) {
    left = multiply(std::move(left), operand, right, false);
    return;
  }
  const bool divides = operand.joiner == Operator::Divide || operand.joiner == Operator::Modulo;
  if (divides && !right.isNumber())
    fail(at, "the divisor must be a number, not " + right.describeShape());
  conform(left, right, at);
  for (Index k = 0; k < left.size(); ++k)
    apply(left.entries[k], operand, right.entries[k]);
}

void Evaluator::conform(Array &left, Array &right, std::string_view position) {
  if (left.isNumber() != right.isNumber()) {
    Array &number = left.isNumber() ? left : right;
    const Array &other = left.isNumber() ? right : left;
    charge(termCount, other.size() * std::ssize(number(0, 0).terms), termLimit, position);
    number.entries.resize(other.entries.size(), Affine(number(0, 0)));
    number.rows = other.rows;
    number.columns = other.columns;
    number.rowLabels = number.columnLabels = std::nullopt;
  }
  if (left.rows != right.rows || left.columns != right.columns)
    fail(position,
         fmt::format("the shapes differ: {} and {}", left.describeShape(), right.describeShape()));
  requireSameLabels(left.rowLabels, right.rowLabels, position);
  requireSameLabels(left.columnLabels, right.columnLabels, position);
  if (!left.rowLabels)
    left.rowLabels = right.rowLabels;
  if (!left.columnLabels)
    left.columnLabels = right.columnLabels;
}

/// Entries pair up by position. That is meant in x[2..n] - x[1..n-1], but hardly with names.
void Evaluator::requireSameLabels(const std::optional<Set> &a, const std::optional<Set> &b,
                                  std::string_view position) const {
  if (!a || !b || a->size() < 2 || !a->at(0).isString() || a->arity() != b->arity() || *a == *b)
    return;
  std::vector<Value> member;
  for (Index k = 0; k < a->size(); ++k, member.clear()) {
    a->appendMember(k, member);
    if (b->find(member) == absent)
      return;
  }
  fail(position,
       "both sides are indexed by the same names, in different orders; slice one as in x[S]");
}

Array Evaluator::multiply(Array left, const Expr &operand, const Array &right, bool diagonalOnly) {
  if (left.columns == 1 && right.columns == 1)
    left = transposed(std::move(left));
  if (left.columns != right.rows)
    fail(operand.joinerText,
         fmt::format("cannot multiply {} by {}", left.describeShape(), right.describeShape()));
  requireSameLabels(left.columnLabels, right.rowLabels, operand.joinerText);
  if (std::int64_t{left.size()} * (diagonalOnly ? 1 : right.columns) > productLimit.count)
    exceed(operand.joinerText, productLimit);
  for (const Array *factor : {&std::as_const(left), &right})
    for (const Affine &entry : factor->entries)
      requireFiniteFactor(entry.constant, operand);

  Array result = makeArray(left.rows, right.columns, operand);
  for (Index i = 0; i < left.rows; ++i)
    for (Index k = 0; k < left.columns; ++k) {
      const Affine &a = left(i, k);
      const Index end = diagonalOnly ? std::min(i + 1, right.columns) : right.columns;
      for (Index j = diagonalOnly ? i : 0; j < end && !isZero(a); ++j) {
        const Affine &b = right(k, j);
        const std::size_t before = result(i, j).terms.size();
        addProduct(result(i, j), a, b);
        chargeTerms(static_cast<std::int64_t>(result(i, j).terms.size() - before), operand);
      }
    }
  if (!std::ranges::all_of(result.entries,
                           [](const Affine &e) { return std::isfinite(e.constant); }))
    fail(operand.joinerText, "the product overflows");
  result.rowLabels = std::move(left.rowLabels);
  result.columnLabels = right.columnLabels;
  return result;
}

void Evaluator::requireSymmetric(const Array &matrix, std::string_view position,
                                 std::string_view what) const {
  if (matrix.rows != matrix.columns)
    fail(position, fmt::format("{} needs a square matrix, not {}", what, matrix.describeShape()));
  for (Index i = 0; i < matrix.rows; ++i)
    for (Index j = 0; j < i; ++j)
      if (!isSame(matrix(i, j), matrix(j, i)))
        fail(position,
             fmt::format(
                 "{0} needs a symmetric matrix, but its entries ({1}, {2}) and ({2}, {1}) differ",
                 what, j + 1, i + 1));
}

} // namespace conepass::detail::dsl
