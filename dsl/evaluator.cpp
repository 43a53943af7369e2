#include "conepass/dsl/evaluator.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>

namespace conepass::detail::dsl {
namespace {

/// Up to here a double counts in steps of one.
constexpr double maxWhole = 1e15;

bool isWhole(double x) {
  return std::abs(x) <= maxWhole && x == static_cast<double>(static_cast<std::int64_t>(x));
}

/// The remainder with the sign of the divisor, so that `(i - 1) mod n` wraps around.
double modulo(double a, double b) {
  const double remainder =
      isWhole(a) && isWhole(b) && b != 0
          ? static_cast<double>(static_cast<std::int64_t>(a) % static_cast<std::int64_t>(b))
          : std::fmod(a, b);
  return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
}

double compute(double left, Operator operation, double right) {
  switch (operation) {
  case Operator::Subtract:
    return left - right;
  case Operator::Multiply:
    return left * right;
  case Operator::Divide:
    return left / right;
  case Operator::Modulo:
    return modulo(left, right);
  case Operator::Raise:
    return std::pow(left, right);
  default:
    return left + right;
  }
}

bool dividesByZero(Operator operation, double right) {
  return right == 0 && (operation == Operator::Divide || operation == Operator::Modulo);
}

/// Applies `operation` to the coefficients from `first` on.
void scale(std::vector<Term> &terms, std::size_t first, Operator operation, double factor) {
  for (Term &term : std::span(terms).subspan(first))
    term.coefficient = compute(term.coefficient, operation, factor);
}

} // namespace

// Constants.

Value Evaluator::compound(const Expr &expr) {
  switch (expr.kind) {
  case ExprKind::Parameter:
    return entities[expr.slot].values[locate(expr)];
  case ExprKind::Negate:
    return -number(expr.operands[0]);
  case ExprKind::Reduction: {
    double total = 0;
    const Expr &body = expr.operands[1];
    forEach(expr.operands[0], stepLimit, nullptr,
            [&] { total = apply(total, body, number(body)); });
    return total;
  }
  default: {
    double result = number(expr.operands[0]);
    for (const Expr &operand : std::span(expr.operands).subspan(1))
      result = apply(result, operand, number(operand));
    return result;
  }
  }
}

/// Joins `right`, the value of `operand`, to `left`. Without a joiner it adds.
double Evaluator::apply(double left, const Expr &operand, double right) const {
  const double result = compute(left, operand.joiner, right);
  if (std::isfinite(result))
    return result;
  const bool inheritsInfinity = std::isinf(result) && (std::isinf(left) || std::isinf(right));
  if (!inheritsInfinity || dividesByZero(operand.joiner, right))
    failToApply(left, operand, right);
  return result;
}

// Conditions.

bool Evaluator::condition(const Expr &expr) {
  const auto holds = [this](const Expr &operand) { return condition(operand); };
  if (expr.kind == ExprKind::Not)
    return !holds(expr.operands[0]);
  if (expr.kind == ExprKind::And)
    return std::ranges::all_of(expr.operands, holds);
  if (expr.kind == ExprKind::Or)
    return std::ranges::any_of(expr.operands, holds);

  Value left = constant(expr.operands[0]);
  for (const Expr &operand : std::span(expr.operands).subspan(1)) {
    const Value right = constant(operand);
    if (!compare(left, operand, right))
      return false;
    left = right;
  }
  return true;
}

bool Evaluator::compare(Value left, const Expr &operand, Value right) const {
  if (operand.joiner == Operator::Equal || operand.joiner == Operator::NotEqual)
    return (left == right) == (operand.joiner == Operator::Equal);
  if (left.isString() || right.isString())
    fail(operand.joinerText, "strings compare only with '==' and '!='");
  if (left == right)
    return operand.joiner == Operator::LessEqual || operand.joiner == Operator::GreaterEqual;
  return (left.number() < right.number()) ==
         (operand.joiner == Operator::Less || operand.joiner == Operator::LessEqual);
}

// Sets.

Set Evaluator::set(const Expr &expr) {
  if (expr.kind == ExprKind::NamedSet)
    return entities[expr.slot].set;
  return expr.kind == ExprKind::Range ? range(expr) : setLiteral(expr);
}

Set Evaluator::range(const Expr &expr) {
  const auto whole = [this](const Expr &end) {
    const double value = number(end);
    if (!isWhole(value))
      fail(end.text, fmt::format("a range needs whole numbers within 1e15, not {}", value));
    return value;
  };
  const double first = whole(expr.operands[0]);
  const double size = std::max(whole(expr.operands[1]) - first + 1, 0.0);
  if (size > static_cast<double>(stepLimit.count))
    exceed(expr.text, stepLimit);
  return {first, static_cast<Index>(size)};
}

Set Evaluator::setLiteral(const Expr &expr) {
  std::vector<Value> members;
  members.reserve(expr.operands.size());
  for (const Expr &operand : expr.operands) {
    members.push_back(constant(operand));
    if (std::isinf(members.back().number()))
      fail(operand.text, "a set cannot hold infinity");
  }
  Set result(std::move(members));
  for (Index position = 0; position < result.size(); ++position)
    if (result.find(result[position]) != position)
      fail(expr.operands[position].text,
           strings.quote(result[position]) + " is already in this set");
  return result;
}

// Affine expressions.

double Evaluator::affine(const Expr &expr, std::vector<Term> &terms) {
  if (expr.type == Type::Constant)
    return number(expr);
  const std::size_t first = terms.size();
  double offset = 0;
  switch (expr.kind) {
  case ExprKind::Variable:
    if (++termCount > termLimit.count)
      exceed(expr.text, termLimit);
    terms.push_back({entities[expr.slot].firstColumn + locate(expr), 1});
    return 0;
  case ExprKind::Negate:
    offset = affine(expr.operands[0], terms);
    scale(terms, first, Operator::Multiply, -1);
    return -offset;
  case ExprKind::Reduction:
    forEach(expr.operands[0], termLimit, nullptr, [&] {
      const Expr &body = expr.operands[1];
      offset = apply(offset, body, affine(body, terms));
    });
    return offset;
  case ExprKind::Product:
    return affineProduct(expr, terms);
  default:
    for (const Expr &operand : expr.operands) {
      const std::size_t operandFirst = terms.size();
      offset = apply(offset, operand, affine(operand, terms));
      if (operand.joiner == Operator::Subtract)
        scale(terms, operandFirst, Operator::Multiply, -1);
    }
    return offset;
  }
}

/// Exactly one factor holds variables. Going from left to right rounds as a constant product would.
double Evaluator::affineProduct(const Expr &product, std::vector<Term> &terms) {
  const std::size_t first = terms.size();
  double offset = affine(product.operands[0], terms);
  for (const Expr &operand : std::span(product.operands).subspan(1)) {
    const double right = affine(operand, terms);
    const double factor = operand.type == Type::Affine ? offset : right;
    if (terms.size() > first && std::isinf(factor))
      fail(operand.joinerText, "a coefficient cannot be infinite");
    scale(terms, first, operand.joiner, factor);
    offset = apply(offset, operand, right);
  }
  return offset;
}

// Indices.

Set Evaluator::enterAxis(const Loop &nest, std::size_t axis) {
  const Expr &binder = nest.indexing.operands[axis];
  Set members = set(binder.operands[0]);
  repeats = (binder.varies ? 1 : repeats) * members.size();
  steps += members.size();
  const Limit &limit = nest.indexing.filter() ? stepLimit : nest.limit;
  if (repeats > limit.count)
    exceed(binder.text, limit);
  if (steps > stepLimit.count)
    exceed(binder.text, stepLimit);
  if (nest.domain)
    nest.domain->enter(axis, members, binder.varies);
  return members;
}

bool Evaluator::passesFilter(const Loop &nest) {
  const bool passes = condition(*nest.indexing.filter());
  if (nest.domain)
    nest.domain->filter(passes);
  return passes;
}

Index Evaluator::locate(const Expr &reference) {
  const Domain &domain = entities[reference.slot].domain;
  Index node = 0;
  std::size_t axis = 0;
  for (const Expr &subscript : reference.operands) {
    // An index usually runs over the very set that it subscripts, and then no search is needed.
    const Index hint =
        subscript.kind == ExprKind::BoundIndex ? bindings[subscript.slot].position : 0;
    node = domain.child(axis++, node, constant(subscript), hint);
    if (node == absent)
      failToLocate(reference, &subscript);
  }
  const Index entry = domain.entry(node);
  if (entry == absent)
    failToLocate(reference, nullptr);
  return entry;
}

void Evaluator::appendSubscripts(std::string &name) const {
  for (int slot = 0; slot < depth; ++slot) {
    name += slot == 0 ? '[' : ',';
    strings.appendSubscript(name, bindings[slot].value);
  }
  if (depth > 0)
    name += ']';
}

const Expr &Evaluator::select(const Expr &list) const {
  const Expr *item = &list;
  for (const Binding &binding : std::span(bindings).first(depth))
    item = &item->operands[binding.position];
  return *item;
}

// Errors.

void Evaluator::failOnString(const Expr &expr, Value value) const {
  fail(expr.text, "expected a number, found the string " + strings.quote(value));
}

void Evaluator::failToApply(double left, const Expr &operand, double right) const {
  const std::string_view at = operand.joiner == Operator::None ? operand.text : operand.joinerText;
  if (dividesByZero(operand.joiner, right))
    fail(at, "division by zero");
  const bool isUndefined = std::isnan(compute(left, operand.joiner, right));
  fail(at, fmt::format("the result {} for {} and {}", isUndefined ? "is undefined" : "overflows",
                       left, right));
}

void Evaluator::failToLocate(const Expr &reference, const Expr *subscript) {
  std::string subscripts;
  for (const Expr &operand : reference.operands)
    subscripts += (subscripts.empty() ? "" : ", ") + strings.quote(constant(operand));
  const std::string missing = fmt::format("there is no {}[{}]: ", reference.name(), subscripts);
  if (!subscript)
    fail(reference.text, missing + "the filter of its declaration leaves it out");
  fail(subscript->text, missing + strings.quote(constant(*subscript)) + " is not in its index set");
}

void Evaluator::fail(std::string_view position, std::string_view message) const {
  std::string where;
  for (int slot = 0; slot < depth; ++slot) {
    const Expr &binder = *bindings[slot].binder;
    where += slot == 0 ? " (at " : ", ";
    where += binder.kind == ExprKind::Binder ? binder.name() : fmt::format("index {}", slot + 1);
    where += " = " + strings.quote(bindings[slot].value);
  }
  failAt(source, position, fmt::format("{}{}{}", message, where, depth > 0 ? ")" : ""));
}

void Evaluator::exceed(std::string_view position, const Limit &limit) const {
  failAt(source, position,
         fmt::format("the model expands to more than {} million {}", limit.count / 1'000'000,
                     limit.what));
}

} // namespace conepass::detail::dsl
