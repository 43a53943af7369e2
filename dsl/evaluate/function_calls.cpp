#include "conepass/dsl/evaluate/function_calls.hpp"

#include "conepass/dsl/evaluate/sets.hpp"
#include "conepass/dsl/functions.hpp"

#include <fmt/core.h>
#include <range/v3/view/zip.hpp>

namespace conepass::detail::dsl {
namespace {

/// Column after column, as is the custom.
Array vectorised(Array matrix) {
  Array result(matrix.size(), 1);
  for (Index i = 0; i < matrix.rows; ++i)
    for (Index j = 0; j < matrix.columns; ++j)
      result(j * matrix.rows + i, 0) = std::move(matrix(i, j));
  return result;
}

} // namespace

Array FunctionEvaluator::call(const Expr &expr) {
  using enum Function::Kind;
  const Function &function = functions.at(expr.slot);
  const Expr &argument = expr.operands[0];
  Affine total;
  switch (function.kind) {
  case Numeric:
    return numeric(expr);
  case Prod: {
    const Expr times{.joiner = Operator::Multiply, .joinerText = expr.text};
    total = 1;
    for (const Affine &entry : arrays.evaluate(argument).entries)
      arithmetic.apply(total, times, entry);
    return single(std::move(total));
  }
  case Card:
    return single(sets.evaluate(argument).size());
  case Sum:
    for (const Affine &entry : arrays.evaluate(argument).entries)
      arithmetic.apply(total, argument, entry);
    return single(std::move(total));
  case Inner: {
    Array left = arrays.evaluate(argument);
    Array right = arrays.evaluate(expr.operands[1]);
    algebra.conform(left, right, expr.text);
    const Expr times{.joiner = Operator::Multiply, .joinerText = expr.text};
    for (auto &&[entry, factor] : ranges::views::zip(left.entries, right.entries)) {
      arithmetic.apply(entry, times, factor);
      arithmetic.apply(total, argument, entry);
    }
    return single(std::move(total));
  }
  case Trace:
    return single(trace(expr));
  case Diag:
    return diag(expr);
  case Vec:
    return vectorised(arrays.evaluate(argument));
  default:
    return filled(expr);
  }
}

Array FunctionEvaluator::numeric(const Expr &call) {
  const Function &function = functions.at(call.slot);
  Array result = arrays.evaluate(call.operands[0]);
  for (Affine &entry : result.entries) {
    if (!entry.isConstant()) {
      entry = products.defer(function.name, {entry}, call.text);
      continue;
    }
    const double value = function.numeric(entry.constant);
    if (!std::isfinite(value))
      environment.fail(call.text,
                       fmt::format("{}({}) is not a finite number", function.name, entry.constant));
    entry.constant = value;
  }
  return result;
}

Array FunctionEvaluator::callOnPolynomials(const Expr &call) {
  const Function::Kind kind = functions.at(call.slot).kind;
  if (kind == Function::Kind::Derivative)
    return derivative(call);
  Array result = arrays.evaluate(call.operands[0]);
  Array symbols = arrays.evaluate(call.operands[1]);
  Array point = arrays.evaluate(call.operands[2]);
  algebra.conform(symbols, point, call.operands[2].text);
  std::map<Index, Affine> values;
  for (const Index symbol : polynomials.symbolsIn(symbols.entries, call.operands[1].text))
    values.emplace(symbol, std::move(point.entries[values.size()]));
  for (Affine &entry : result.entries) {
    entry = polynomials.substitute(entry, values, call.text);
    if (kind == Function::Kind::Evaluate && holdsMonomials(entry))
      environment.fail(
          call.text,
          fmt::format("this leaves the monomial {}; give each indeterminate a number, or write "
                      "'substitute'",
                      polynomials.nameOf(polynomials.coefficientsOf(entry).rbegin()->first)));
  }
  return result;
}

/// By a vector of indeterminates it is the gradient of a polynomial, or the Jacobian of a vector.
Array FunctionEvaluator::derivative(const Expr &call) {
  Array given = arrays.evaluate(call.operands[0]);
  const Array by = arrays.evaluate(call.operands[1]);
  const std::vector<Index> symbols = polynomials.symbolsIn(by.entries, call.operands[1].text);
  if (by.isNumber()) {
    for (Affine &entry : given.entries)
      entry = polynomials.derivative(entry, symbols[0], call.text);
    return given;
  }
  if (given.columns != 1 || by.columns != 1)
    environment.fail(call.text, fmt::format("there is no derivative of {} by {}",
                                            given.describeShape(), by.describeShape()));
  Array jacobian = algebra.makeArray(given.rows, by.rows, call);
  for (Index i = 0; i < given.rows; ++i)
    for (Index j = 0; j < by.rows; ++j)
      jacobian(i, j) = polynomials.derivative(given(i, 0), symbols[j], call.text);
  jacobian.columnLabels = by.rowLabels;
  if (given.isNumber())
    return transposed(std::move(jacobian));
  jacobian.rowLabels = given.rowLabels;
  return jacobian;
}

/// Of a product, only the diagonal is formed.
Affine FunctionEvaluator::trace(const Expr &call) {
  const Expr &argument = call.operands[0];
  Array matrix;
  if (argument.kind == ExprKind::Product && argument.operands.back().joiner == Operator::Multiply &&
      !argument.operands.back().joinsEntrywise()) {
    const Expr &last = argument.operands.back();
    matrix = arrays.chain(std::span(argument.operands).first(argument.operands.size() - 1));
    if (Array right = arrays.evaluate(last); matrix.isNumber() || right.isNumber())
      algebra.combine(matrix, last, std::move(right));
    else
      matrix = algebra.multiply(std::move(matrix), last, right, true);
  } else {
    matrix = arrays.evaluate(argument);
  }
  if (matrix.rows != matrix.columns)
    environment.fail(argument.text, "'trace' needs a square matrix, not " + matrix.describeShape());
  algebra.alignSquare(matrix, argument.text);
  Affine total;
  for (Index i = 0; i < matrix.rows; ++i)
    arithmetic.apply(total, argument, matrix(i, i));
  return total;
}

Array FunctionEvaluator::diag(const Expr &call) {
  Array given = arrays.evaluate(call.operands[0]);
  const Index n = given.rows;
  if (given.columns != 1 && given.columns != n)
    environment.fail(call.operands[0].text,
                     "'diag' needs a vector or a square matrix, not " + given.describeShape());
  algebra.alignSquare(given, call.text);
  const bool isVector = given.columns == 1;
  Array result = algebra.makeArray(n, isVector ? n : 1, call);
  for (Index i = 0; i < n; ++i)
    result(i, isVector ? i : 0) = std::move(given(i, isVector ? 0 : i));
  result.rowLabels = given.rowLabels;
  if (isVector)
    result.columnLabels = given.rowLabels;
  return result;
}

Array FunctionEvaluator::filled(const Expr &call) {
  const auto extent = [this](const Expr &argument) {
    const double value = constants.number(argument);
    if (!isWhole(value) || value < 0)
      environment.fail(argument.text,
                       fmt::format("a size is a whole number from 0, not {}", value));
    return static_cast<std::int64_t>(value);
  };
  const std::int64_t rows = extent(call.operands.front());
  Array result = algebra.makeArray(rows, extent(call.operands.back()), call);
  const Function::Kind kind = functions.at(call.slot).kind;
  if (kind == Function::Kind::Ones)
    std::ranges::fill(result.entries, Affine(1));
  for (Index i = 0; kind == Function::Kind::Identity && i < result.rows; ++i)
    result(i, i) = 1;
  return result;
}

} // namespace conepass::detail::dsl
