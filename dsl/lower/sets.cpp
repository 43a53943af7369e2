// Evaluating sets.
#include "conepass/dsl/lower/evaluator.hpp"

#include <fmt/core.h>
#include <utility>

namespace conepass::detail::dsl {

bool SetProduct::contains(Tuple member) const {
  for (const Set &factor : factors) {
    if (factor.find(member) == absent)
      return false;
    member = member.subspan(factor.arity());
  }
  return true;
}

Set Evaluator::set(const Expr &expr) {
  if (expr.kind == ExprKind::NamedSet)
    return entities[expr.slot].sets[locate(expr)];
  if (expr.kind == ExprKind::Range)
    return range(expr);
  if (expr.varies)
    return buildSet(expr);
  if (const auto found = invariantSets.find(&expr); found != invariantSets.end())
    return found->second;
  const std::int64_t outerRepeats = std::exchange(repeats, 1);
  Set members = buildSet(expr);
  repeats = outerRepeats;
  return invariantSets[&expr] = std::move(members);
}

SetProduct Evaluator::setProduct(const Expr &expr) {
  SetProduct product;
  for (const Expr &factor :
       expr.kind == ExprKind::Cross ? std::span(expr.operands) : std::span(&expr, 1))
    product.factors.push_back(set(factor));
  return product;
}

Set Evaluator::buildSet(const Expr &expr) {
  std::vector<Value> values;
  switch (expr.kind) {
  case ExprKind::SetLiteral:
    return setLiteral(expr);
  case ExprKind::Cross:
    return cross(expr);
  case ExprKind::SetOperation:
    return setOperation(expr);
  case ExprKind::If: {
    const Expr *branch = choose(expr);
    return branch ? set(*branch) : Set();
  }
  case ExprKind::Union:
    forEach(expr.operands[0], stepLimit, nullptr,
            [&] { appendMembers(set(expr.operands[1]), values, expr); });
    return Set(std::move(values), expr.arity).distinct();
  default:
    forEach(expr.operands[0], memberLimit, nullptr, [&] {
      const Tuple member = indices().last(expr.arity);
      values.insert(values.end(), member.begin(), member.end());
      if (std::ssize(values) > memberLimit.count * expr.arity)
        exceed(expr.text, memberLimit);
    });
    return {std::move(values), expr.arity};
  }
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

void Evaluator::appendMember(const Expr &expr, std::vector<Value> &values) {
  for (const Expr &part :
       expr.kind == ExprKind::Tuple ? std::span(expr.operands) : std::span(&expr, 1))
    values.push_back(constant(part));
}

void Evaluator::appendMembers(const Set &members, std::vector<Value> &values, const Expr &origin) {
  if (std::ssize(values) / members.arity() + members.size() > memberLimit.count)
    exceed(origin.text, memberLimit);
  charge(steps, members.size(), stepLimit, origin.text);
  for (Index position = 0; position < members.size(); ++position)
    members.appendMember(position, values);
}

Set Evaluator::setLiteral(const Expr &expr) {
  std::vector<Value> values;
  for (const Expr &operand : expr.operands) {
    appendMember(operand, values);
    if (std::ranges::any_of(Tuple(values).last(expr.arity),
                            [](Value v) { return std::isinf(v.number()); }))
      fail(operand.text, "a set cannot hold infinity");
  }
  Set result(values, expr.arity);
  for (Index position = 0; position < result.size(); ++position)
    if (const Tuple member = Tuple(values).subspan(position * expr.arity, expr.arity);
        result.find(member) != position)
      fail(expr.operands[position].text, strings().quoteMember(member) + " is already in this set");
  return result;
}

Set Evaluator::cross(const Expr &expr) {
  const std::vector<Set> factors = setProduct(expr).factors;
  double size = 1;
  for (const Set &factor : factors)
    size *= factor.size();
  if (size * expr.arity > 2.0 * memberLimit.count)
    exceed(expr.text, memberLimit);
  const auto count = static_cast<Index>(size);
  charge(steps, count, stepLimit, expr.text);

  std::vector<Value> values;
  for (Index position = 0; position < count; ++position)
    for (Index stride = count; const Set &factor : factors) {
      stride /= factor.size();
      factor.appendMember(position / stride % factor.size(), values);
    }
  return {std::move(values), expr.arity};
}

Set Evaluator::setOperation(const Expr &expr) {
  Set result = set(expr.operands[0]);
  for (const Expr &operand : std::span(expr.operands).subspan(1)) {
    std::vector<Value> values;
    appendMembers(result, values, expr);
    if (operand.joiner == Operator::Union) {
      appendMembers(set(operand), values, expr);
      result = Set(std::move(values), expr.arity).distinct();
      continue;
    }
    const SetProduct other = setProduct(operand);
    std::vector<Value> kept;
    for (Index position = 0; position < result.size(); ++position)
      if (other.contains(Tuple(values).subspan(position * expr.arity, expr.arity)) ==
          (operand.joiner == Operator::Intersection))
        result.appendMember(position, kept);
    result = Set(std::move(kept), expr.arity);
  }
  return result;
}

Set Evaluator::binderSet(const Expr &binder) {
  Set members = set(binder.set());
  const std::span<const Expr> pattern = binder.pattern();
  if (pattern.size() < 2)
    return members;

  std::vector<Value> wanted(pattern.size());
  Components pinned = 0;
  for (std::size_t k = 0; k < pattern.size(); ++k) {
    const bool isNew = pattern[k].kind == ExprKind::NewIndex;
    if (isNew && pattern[k].operands.empty())
      continue;
    wanted[k] = constant(isNew ? pattern[k].operands[0] : pattern[k]);
    pinned |= Components{1} << k;
  }
  if (pinned == 0)
    return members;

  std::vector<Value> values;
  for (const Index position : members.match(wanted, pinned))
    for (int k = 0; k < std::ssize(pattern); ++k)
      if (pattern[k].kind == ExprKind::NewIndex)
        values.push_back(members.at(position, k));
  return {std::move(values), binder.arity};
}

} // namespace conepass::detail::dsl
