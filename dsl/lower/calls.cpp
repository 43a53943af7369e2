// Evaluating functions and atoms, and the rules of convexity.
#include "conepass/dsl/functions.hpp"
#include "conepass/dsl/lower/evaluator.hpp"

#include <fmt/core.h>

namespace conepass::detail::dsl {
namespace {

Array single(Affine value) {
  Array result(1, 1);
  result(0, 0) = std::move(value);
  return result;
}

/// Column after column, as is the custom.
Array vectorised(Array matrix) {
  Array result(matrix.size(), 1);
  for (Index i = 0; i < matrix.rows; ++i)
    for (Index j = 0; j < matrix.columns; ++j)
      result(j * matrix.rows + i, 0) = std::move(matrix(i, j));
  return result;
}

std::string_view describe(Curvature curvature) {
  if (curvature == Curvature::Affine)
    return "affine";
  return curvature == Curvature::Convex ? "convex" : "concave";
}

} // namespace

// Functions.

Array Evaluator::call(const Expr &expr) {
  using enum Function::Kind;
  const Function &function = functions.at(expr.slot);
  const Expr &argument = expr.operands[0];
  Affine total;
  switch (function.kind) {
  case Numeric: {
    Array result = array(argument);
    for (Affine &entry : result.entries) {
      const double value = function.numeric(entry.constant);
      if (!std::isfinite(value))
        fail(expr.text,
             fmt::format("{}({}) is not a finite number", function.name, entry.constant));
      entry.constant = value;
    }
    return result;
  }
  case Card:
    return single(set(argument).size());
  case Sum:
    for (const Affine &entry : array(argument).entries)
      apply(total, argument, entry);
    return single(std::move(total));
  case Inner: {
    Array left = array(argument);
    Array right = array(expr.operands[1]);
    conform(left, right, expr.text);
    const Expr times{.joiner = Operator::Multiply, .joinerText = expr.text};
    for (Index k = 0; k < left.size(); ++k) {
      apply(left.entries[k], times, right.entries[k]);
      apply(total, argument, left.entries[k]);
    }
    return single(std::move(total));
  }
  case Trace:
    return single(trace(expr));
  case Diag:
    return diag(expr);
  case Vec:
    return vectorised(array(argument));
  default:
    return filled(expr);
  }
}

/// Of a product, only the diagonal is formed.
Affine Evaluator::trace(const Expr &call) {
  const Expr &argument = call.operands[0];
  Array matrix;
  if (argument.kind == ExprKind::Product && argument.operands.back().joiner == Operator::Multiply) {
    const Expr &last = argument.operands.back();
    matrix = chain(std::span(argument.operands).first(argument.operands.size() - 1));
    if (Array right = array(last); matrix.isNumber() || right.isNumber())
      combine(matrix, last, std::move(right));
    else
      matrix = multiply(std::move(matrix), last, right, true);
  } else {
    matrix = array(argument);
  }
  if (matrix.rows != matrix.columns)
    fail(argument.text, "'trace' needs a square matrix, not " + matrix.describeShape());
  Affine total;
  for (Index i = 0; i < matrix.rows; ++i)
    apply(total, argument, matrix(i, i));
  return total;
}

Array Evaluator::diag(const Expr &call) {
  Array given = array(call.operands[0]);
  const Index n = given.rows;
  if (given.columns != 1 && given.columns != n)
    fail(call.operands[0].text,
         "'diag' needs a vector or a square matrix, not " + given.describeShape());
  const bool isVector = given.columns == 1;
  Array result = makeArray(n, isVector ? n : 1, call);
  for (Index i = 0; i < n; ++i)
    result(i, isVector ? i : 0) = std::move(given(i, isVector ? 0 : i));
  result.rowLabels = given.rowLabels;
  if (isVector)
    result.columnLabels = given.rowLabels;
  return result;
}

Array Evaluator::filled(const Expr &call) {
  const auto extent = [this](const Expr &argument) {
    const double value = number(argument);
    if (!isWhole(value) || value < 0)
      fail(argument.text, fmt::format("a size is a whole number from 0, not {}", value));
    return static_cast<std::int64_t>(value);
  };
  const std::int64_t rows = extent(call.operands.front());
  Array result = makeArray(rows, extent(call.operands.back()), call);
  const Function::Kind kind = functions.at(call.slot).kind;
  if (kind == Function::Kind::Ones)
    std::ranges::fill(result.entries, Affine(1));
  for (Index i = 0; kind == Function::Kind::Identity && i < result.rows; ++i)
    result(i, i) = 1;
  return result;
}

Array Evaluator::power(const Expr &expr) {
  Array base = array(expr.operands[0]);
  const Expr &operand = expr.operands[1];
  const double exponent = number(operand);
  if (base.rows > 1 && base.columns > 1)
    fail(operand.joinerText, "'^' of a matrix is ambiguous; use '*', or square() for each entry");
  if (expr.type == Type::Constant)
    for (Affine &entry : base.entries)
      entry.constant = apply(entry.constant, operand, exponent);
  else if (exponent == 2)
    return applyToEach(*std::ranges::find(model.atoms, "square", &Atom::name), expr,
                       std::move(base));
  else if (exponent != 1)
    fail(operand.text, fmt::format("a variable can be raised to 1 or 2, not to {}", exponent));
  return base;
}

// Atoms.

Array Evaluator::atomCall(const Expr &call) {
  const Atom &atom = model.atoms[call.slot];
  if (atom.parameters[0].shape == Atom::Shape::Each)
    return applyToEach(atom, call, array(call.operands[0]));
  std::vector<AffineMatrix> arguments;
  arguments.reserve(atom.arity());
  for (std::size_t k = 0; k < atom.arity(); ++k)
    arguments.push_back(atomArgument(call, k));
  return single(applyAtom(atom, call, arguments));
}

AffineMatrix Evaluator::atomArgument(const Expr &call, std::size_t k) {
  const Atom &atom = model.atoms[call.slot];
  const Atom::Shape shape = atom.parameters.at(k).shape;
  const Expr &argument = call.operands[k];
  if (shape == Atom::Shape::Number)
    return single(entryOf(argument));
  if (shape != Atom::Shape::Entries) {
    Array matrix = array(argument);
    if (shape == Atom::Shape::Symmetric)
      requireSymmetric(matrix, argument.text, fmt::format("'{}'", atom.name));
    return {std::move(matrix)};
  }

  AffineMatrix all(0, 1);
  const auto gather = [&](const Expr &part) {
    std::ranges::move(array(part).entries, std::back_inserter(all.entries));
    all.rows = all.size();
    if (all.rows > matrixLimit.count)
      exceed(call.text, matrixLimit);
  };
  if (argument.kind == ExprKind::Indexing)
    forEach(argument, matrixLimit, nullptr, [&] { gather(call.operands[1]); });
  else
    std::ranges::for_each(atom.arity() == 1 ? std::span(call.operands) : std::span(&argument, 1),
                          gather);
  return all;
}

Array Evaluator::applyToEach(const Atom &atom, const Expr &call, Array argument) {
  for (Affine &entry : argument.entries) {
    const Array one = single(std::move(entry));
    entry = applyAtom(atom, call, {static_cast<const AffineMatrix *>(&one), 1});
  }
  return argument;
}

Affine Evaluator::applyAtom(const Atom &atom, const Expr &call, Atom::Arguments arguments) {
  const bool isConstant = std::ranges::all_of(arguments, &AffineMatrix::isConstant);
  for (std::size_t k = 0; k < arguments.size() && !isConstant; ++k)
    for (const Affine &entry : arguments[k].entries) {
      if (std::ranges::none_of(entry.terms, [&](Term term) { return emitter.atomAt(term.column); }))
        continue;
      const Atom::Trend trend = atom.parameters.at(k).trend;
      const bool isMagnitude = trend == Atom::Trend::WithMagnitude;
      const bool rises = trend == Atom::Trend::Increasing || (isMagnitude && isNonnegative(entry));
      const int slope = rises ? 1 : trend == Atom::Trend::Decreasing ? -1 : 0;
      const auto wanted = static_cast<Curvature>(slope * static_cast<int>(atom.curvature));
      requireCurvature(
          entry.terms, wanted,
          fmt::format("this argument of '{}' must be {}{}", atom.name, describe(wanted),
                      isMagnitude && !rises ? ", or else a sum of nonnegative atoms" : ""));
    }

  Affine result;
  try {
    result = isConstant ? Affine(atom.evaluate(arguments)) : emitter.expand(atom, call, arguments);
  } catch (const Error &error) {
    fail(call.text, fmt::format("cannot use '{}' here: {}", atom.name, error.what()));
  }
  if (std::isnan(result.constant))
    fail(call.text, fmt::format("'{}' is undefined here", atom.name));
  return result;
}

// Convexity.

bool Evaluator::isNonnegative(const Affine &value) const {
  return value.constant >= 0 && std::ranges::all_of(value.terms, [&](Term term) {
           const AtomColumn *found = emitter.atomAt(term.column);
           return found && found->atom->isNonnegative && term.coefficient >= 0;
         });
}

void Evaluator::requireCurvature(std::span<const Term> terms, Curvature wanted,
                                 std::string_view rule) const {
  if (emitter.numAtoms() == 0)
    return;
  for (const auto [column, coefficient] : terms) {
    const AtomColumn *found = emitter.atomAt(column);
    if (!found || coefficient == 0)
      continue;
    const int sign = coefficient > 0 ? 1 : -1;
    const auto curvature = static_cast<Curvature>(sign * static_cast<int>(found->atom->curvature));
    if (curvature != wanted)
      fail(found->call->text,
           fmt::format("the model is not convex: '{}'{} is {}, but {}", found->atom->name,
                       sign < 0 ? " with a negative factor" : "", describe(curvature), rule));
  }
}

} // namespace conepass::detail::dsl
