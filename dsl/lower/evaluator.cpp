// Single numbers, conditions, and the loops over indices.
#include "conepass/dsl/lower/evaluator.hpp"

#include "conepass/dsl/diagnostics.hpp"
#include "conepass/ir/support/suggestion.hpp"

#include <fmt/core.h>

namespace conepass::detail::dsl {
namespace {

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

Entity &Evaluator::beginStatement(Index slot) {
  depth = 0;
  repeats = 1;
  invariantSets.clear();
  return entities[slot];
}

// Constants.

Value Evaluator::compound(const Expr &expr) {
  if (expr.isArray)
    return entryOf(expr).constant;
  switch (expr.kind) {
  case ExprKind::Parameter:
    return entities[expr.slot].values[locate(expr)];
  case ExprKind::Negate:
    return -number(expr.operands[0]);
  case ExprKind::If: {
    const Expr *branch = choose(expr);
    return branch ? constant(*branch) : Value(0);
  }
  case ExprKind::Call:
  case ExprKind::AtomCall:
    return entryOf(expr).constant;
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

const Expr *Evaluator::choose(const Expr &conditional) {
  const std::size_t branch = condition(conditional.operands[0]) ? 1 : 2;
  return branch < conditional.operands.size() ? &conditional.operands[branch] : nullptr;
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

void Evaluator::apply(Affine &left, const Expr &operand, const Affine &right) {
  const std::size_t first = left.terms.size();
  left.terms.insert(left.terms.end(), right.terms.begin(), right.terms.end());
  if (operand.joiner == Operator::Subtract) {
    scale(left.terms, first, Operator::Multiply, -1);
  } else if (operand.joiner != Operator::Add && operand.joiner != Operator::None &&
             !left.isConstant()) {
    const double factor = right.isConstant() ? right.constant : left.constant;
    requireFiniteFactor(factor, operand);
    scale(left.terms, 0, operand.joiner, factor);
    if (factor == 0)
      left.terms.clear();
  }
  left.constant = apply(left.constant, operand, right.constant);
}

void Evaluator::requireFiniteFactor(double factor, const Expr &operand) const {
  if (std::isinf(factor))
    fail(operand.joinerText, "a coefficient cannot be infinite");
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

  if (const Expr &last = expr.operands.back(); last.type == Type::Set) {
    std::vector<Value> member;
    appendMember(expr.operands[0], member);
    return setProduct(last).contains(member) == (last.joiner == Operator::In);
  }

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

// Affine expressions.

double Evaluator::affine(const Expr &expr, std::vector<Term> &terms) {
  if (expr.type == Type::Constant)
    return number(expr);
  const std::size_t first = terms.size();
  double offset = 0;
  switch (expr.isArray ? ExprKind::List : expr.kind) {
  case ExprKind::Variable:
    chargeTerms(1, expr);
    terms.push_back({entities[expr.slot].columnOf(locate(expr)), 1});
    return 0;
  case ExprKind::If: {
    const Expr *branch = choose(expr);
    return branch ? affine(*branch, terms) : 0;
  }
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
  case ExprKind::Sum:
    for (const Expr &operand : expr.operands) {
      const std::size_t operandFirst = terms.size();
      offset = apply(offset, operand, affine(operand, terms));
      if (operand.joiner == Operator::Subtract)
        scale(terms, operandFirst, Operator::Multiply, -1);
    }
    return offset;
  default:
    const Affine entry = entryOf(expr);
    terms.insert(terms.end(), entry.terms.begin(), entry.terms.end());
    return entry.constant;
  }
}

/// Exactly one factor holds variables. Going from left to right rounds as a constant product would.
double Evaluator::affineProduct(const Expr &product, std::vector<Term> &terms) {
  const std::size_t first = terms.size();
  double offset = affine(product.operands[0], terms);
  for (const Expr &operand : std::span(product.operands).subspan(1)) {
    const double right = affine(operand, terms);
    const double factor = operand.type == Type::Affine ? offset : right;
    if (terms.size() > first)
      requireFiniteFactor(factor, operand);
    scale(terms, first, operand.joiner, factor);
    offset = apply(offset, operand, right);
  }
  return offset;
}

// Indices.

Set Evaluator::enterAxis(const Loop &nest, std::size_t axis) {
  const Expr &binder = nest.indexing.operands[axis];
  Set members = binderSet(binder);
  repeats = (binder.varies ? 1 : repeats) * members.size();
  steps += members.size();
  const Limit &limit = nest.indexing.filter() ? stepLimit : nest.limit;
  if (repeats > limit.count)
    exceed(binder.text, limit);
  if (steps > stepLimit.count)
    exceed(binder.text, stepLimit);
  if (nest.domain)
    nest.domain->enter(axis, members, binder.arity, binder.varies);
  return members;
}

bool Evaluator::passesFilter(const Loop &nest) {
  const bool passes = condition(*nest.indexing.filter());
  if (nest.domain)
    nest.domain->filter(passes);
  return passes;
}

Index Evaluator::locate(const Expr &reference) {
  std::array<Value, maxIndices> subscripts;
  std::array<Index, maxIndices> hints;
  std::size_t count = 0;
  for (const Expr &subscript : reference.operands) {
    // An index usually runs over the very set that it subscripts, and then no search is needed.
    hints[count] = subscript.kind == ExprKind::BoundIndex ? positions[subscript.slot] : 0;
    subscripts[count++] = constant(subscript);
  }
  const Domain &domain = entities[reference.slot].domain;
  const Tuple key = Tuple(subscripts).first(count);
  const Index entry = domain.find(key, hints.data());
  if (entry == absent)
    fail(reference.text, describeMissing(reference.name(), domain, key));
  return entry;
}

Index Evaluator::find(const Domain &domain, Tuple subscripts) {
  static constexpr std::array<Index, maxIndices> noHints{};
  return domain.find(subscripts, noHints.data());
}

// Errors.

std::string Evaluator::describeMissing(std::string_view name, const Domain &domain,
                                       Tuple subscripts) const {
  const std::string missing =
      fmt::format("there is no {}[{}]: ", name, strings().quote(subscripts));
  for (int k = 0; k < std::ssize(subscripts); ++k) {
    const Set *members = domain.setOf(k);
    if (!members || members->find(subscripts.subspan(k)) != absent)
      continue;
    Suggestion suggestion(subscripts[k].isString() ? strings().text(subscripts[k]) : "");
    for (Index position = 0; subscripts[k].isString() && position < members->size(); ++position)
      if (const Value member = members->at(position); member.isString())
        suggestion.consider(strings().text(member));
    return missing + strings().quote(subscripts[k]) + " is not in its index set" +
           suggestion.phrase();
  }
  return missing + "its declaration leaves it out";
}

void Evaluator::failOnString(const Expr &expr, Value value) const {
  fail(expr.text, "expected a number, found the string " + strings().quote(value));
}

void Evaluator::failToApply(double left, const Expr &operand, double right) const {
  const std::string_view at = operand.joiner == Operator::None ? operand.text : operand.joinerText;
  if (dividesByZero(operand.joiner, right))
    fail(at, "division by zero");
  const bool isUndefined = std::isnan(compute(left, operand.joiner, right));
  fail(at, fmt::format("the result {} for {} and {}", isUndefined ? "is undefined" : "overflows",
                       left, right));
}

void Evaluator::fail(std::string_view position, std::string_view message) const {
  std::string where;
  for (int slot = 0; slot < depth && binders[slot] != nullptr;) {
    const Expr &binder = *binders[slot];
    auto item = binder.pattern().begin();
    for (int k = 0; k < binder.arity; ++k, ++slot) {
      item = std::ranges::find(item, binder.pattern().end(), ExprKind::NewIndex, &Expr::kind);
      where += slot == 0 ? " (at " : ", ";
      where +=
          binder.kind == ExprKind::Binder ? (item++)->name() : fmt::format("index {}", slot + 1);
      where += " = " + strings().quote(indexValues[slot]);
    }
  }
  failAt(source, position, fmt::format("{}{}{}", message, where, where.empty() ? "" : ")"));
}

void Evaluator::exceed(std::string_view position, const Limit &limit) const {
  throw LimitError(source.describe(position.data() - source.text.data(), "error",
                                   fmt::format("the model expands to more than {} million {}",
                                               limit.count / 1'000'000, limit.what)));
}

} // namespace conepass::detail::dsl
