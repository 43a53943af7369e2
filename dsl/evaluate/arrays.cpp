#include "conepass/dsl/evaluate/arrays.hpp"

#include "conepass/dsl/evaluate/atom_calls.hpp"
#include "conepass/dsl/evaluate/conditions.hpp"
#include "conepass/dsl/evaluate/function_calls.hpp"
#include "conepass/dsl/evaluate/references.hpp"

#include <fmt/core.h>
#include <utility>

namespace conepass::detail::dsl {

Affine ArrayEvaluator::entryOf(const Expr &expr) {
  Array value = evaluate(expr);
  if (!value.isNumber())
    environment.fail(expr.text, "expected a single number, found " + value.describeShape());
  return std::move(value.entries[0]);
}

Array ArrayEvaluator::evaluate(const Expr &expr) {
  if (expr.kind == ExprKind::Call)
    return calls.call(expr);
  if (expr.kind == ExprKind::PolynomialCall)
    return calls.callOnPolynomials(expr);
  if (expr.kind == ExprKind::ProductOver)
    return productOver(expr);
  if (expr.kind == ExprKind::AtomCall)
    return atoms.call(expr);
  if (expr.kind == ExprKind::Power)
    return atoms.power(expr);
  if (expr.kind == ExprKind::NamedExpression)
    return references.evaluate(expr);
  if (!expr.isArray) {
    Array result(1, 1);
    result(0, 0).constant = affines.append(expr, result(0, 0).terms);
    return result;
  }
  switch (expr.kind) {
  case ExprKind::Parameter:
  case ExprKind::Variable:
    return references.evaluate(expr);
  case ExprKind::List:
    return stack(expr);
  case ExprKind::Transpose:
    return transposed(evaluate(expr.operands[0]));
  case ExprKind::Reduction:
    return sumOver(expr);
  case ExprKind::If: {
    const Expr *branch = conditions.choose(expr);
    return branch ? evaluate(*branch) : Array(1, 1);
  }
  case ExprKind::Negate: {
    Array result = evaluate(expr.operands[0]);
    for (Affine &entry : result.entries)
      entry = -1 * entry;
    return result;
  }
  default:
    return chain(expr.operands);
  }
}

Array ArrayEvaluator::stack(const Expr &list) {
  BlockColumns blockColumns;
  return stack(list, false, blockColumns);
}

/// The rows of a block matrix go one under another, and the blocks of a row side by side.
Array ArrayEvaluator::stack(const Expr &list, bool isRow, BlockColumns &blockColumns) {
  Array result(0, 1);
  std::optional<Labels> across;
  for (const Expr &item : list.operands) {
    Array block = isRow                         ? transposed(evaluate(item))
                  : item.kind == ExprKind::List ? stack(item, true, blockColumns)
                                                : evaluate(item);
    if (isRow && block.rowLabels)
      algebra.alignRows(blockColumns.try_emplace(result.rows, *block.rowLabels).first->second,
                        block, item.text);
    if (&item != list.operands.data() && block.columns != result.columns)
      environment.fail(
          item.text,
          fmt::format(
              fmt::runtime(isRow ? "this block has height {}, but those to its left have height {}"
                                 : "this row has width {}, but the rows above have width {}"),
              block.columns, result.columns));
    algebra.alignColumns(across, block, item.text);
    if (!across)
      across = block.columnLabels;
    if (result.size() + block.size() > matrixLimit.count)
      budget.exceed(item.text, matrixLimit);
    result.columns = block.columns;
    result.rows += block.rows;
    std::ranges::move(block.entries, std::back_inserter(result.entries));
  }
  if (across)
    result.columnLabels = {across->members, across->origin, false};
  if (isRow)
    return transposed(std::move(result));
  return result;
}

Array ArrayEvaluator::sumOver(const Expr &reduction) {
  Array total(1, 1);
  const Expr &body = reduction.operands[1];
  loops.forEach(reduction.operands[0], stepLimit, nullptr,
                [&] { algebra.combine(total, body, evaluate(body)); });
  return total;
}

Array ArrayEvaluator::productOver(const Expr &reduction) {
  Array product = single(1);
  const Expr times{.joiner = Operator::Multiply, .joinerText = reduction.text};
  loops.forEach(reduction.operands[0], stepLimit, nullptr,
                [&] { algebra.combine(product, times, single(entryOf(reduction.operands[1]))); });
  return product;
}

Array ArrayEvaluator::chain(std::span<const Expr> operands) {
  Array result = evaluate(operands[0]);
  for (const Expr &operand : operands.subspan(1))
    algebra.combine(result, operand, evaluate(operand));
  return result;
}

} // namespace conepass::detail::dsl
