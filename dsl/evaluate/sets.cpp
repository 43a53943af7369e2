#include "conepass/dsl/evaluate/sets.hpp"

#include "conepass/dsl/evaluate/conditions.hpp"

#include <fmt/core.h>
#include <numeric>
#include <range/v3/range/conversion.hpp>
#include <range/v3/view/filter.hpp>
#include <range/v3/view/transform.hpp>

namespace conepass::detail::dsl {

namespace {

/// The operands of a chain of this kind; any other expression is a chain of one.
std::span<const Expr> partsOf(const Expr &expr, ExprKind kind) {
  return expr.kind == kind ? std::span(expr.operands) : std::span(&expr, 1);
}

} // namespace

Set SetEvaluator::evaluate(const Expr &expr) {
  if (expr.kind == ExprKind::NamedSet)
    return environment.entity(expr.slot).sets[constants.locate(expr)];
  if (expr.kind == ExprKind::Range && expr.operands.size() == 2)
    return range(expr);
  if (expr.varies)
    return build(expr);
  if (const auto found = invariantSets.find(&expr); found != invariantSets.end())
    return found->second;
  return invariantSets[&expr] = loops.once([&] { return build(expr); });
}

SetProduct SetEvaluator::product(const Expr &expr) {
  return {partsOf(expr, ExprKind::Cross) |
          ranges::views::transform([this](const Expr &factor) { return evaluate(factor); }) |
          ranges::to_vector};
}

Set SetEvaluator::build(const Expr &expr) {
  std::vector<Value> values;
  switch (expr.kind) {
  case ExprKind::SetLiteral:
    return literal(expr);
  case ExprKind::Range:
    return range(expr);
  case ExprKind::Cross:
    return cross(expr);
  case ExprKind::SetOperation:
    return operation(expr);
  case ExprKind::If: {
    const Expr *branch = conditions.choose(expr);
    return branch ? evaluate(*branch) : Set();
  }
  case ExprKind::Union:
    loops.forEach(expr.operands[0], stepLimit, nullptr,
                  [&] { appendMembers(evaluate(expr.operands[1]), values, expr); });
    return Set(std::move(values), expr.arity).distinct();
  default:
    loops.forEach(expr.operands[0], memberLimit, nullptr, [&] {
      const Tuple member = environment.indices().last(expr.arity);
      values.insert(values.end(), member.begin(), member.end());
      if (std::ssize(values) > memberLimit.count * expr.arity)
        budget.exceed(expr.text, memberLimit);
    });
    return {std::move(values), expr.arity};
  }
}

Set SetEvaluator::range(const Expr &expr) {
  const auto whole = [this](const Expr &end) {
    const double value = constants.number(end);
    if (!isWhole(value))
      environment.fail(end.text,
                       fmt::format("a range needs whole numbers within 1e15, not {}", value));
    return value;
  };
  const double first = whole(expr.operands[0]);
  const double last = whole(expr.operands[1]);
  const double step = expr.operands.size() > 2 ? whole(expr.operands[2]) : 1;
  if (step == 0)
    environment.fail(expr.operands[2].text, "the step of a range cannot be 0");
  const double size = std::max(std::floor((last - first) / step) + 1, 0.0);
  if (size > static_cast<double>(stepLimit.count))
    budget.exceed(expr.text, stepLimit);
  Set consecutive(first, static_cast<Index>(size));
  if (step == 1)
    return consecutive;
  chargeMembers(0, consecutive, expr);
  std::vector<Value> values;
  for (const Index k : consecutive.positions())
    values.emplace_back(first + k * step);
  return {std::move(values), 1};
}

void SetEvaluator::appendMember(const Expr &expr, std::vector<Value> &values) {
  for (const Expr &part : partsOf(expr, ExprKind::Tuple))
    values.push_back(constants.value(part));
}

/// They are to follow `before` others in one set.
void SetEvaluator::chargeMembers(std::int64_t before, const Set &members, const Expr &origin) {
  if (before + members.size() > memberLimit.count)
    budget.exceed(origin.text, memberLimit);
  budget.chargeSteps(members.size(), origin.text);
}

void SetEvaluator::appendMembers(const Set &members, std::vector<Value> &values,
                                 const Expr &origin) {
  chargeMembers(std::ssize(values) / members.arity(), members, origin);
  for (const Index position : members.positions())
    members.appendMember(position, values);
}

Set SetEvaluator::literal(const Expr &expr) {
  std::vector<Value> values;
  for (const Expr &operand : expr.operands) {
    appendMember(operand, values);
    if (std::ranges::any_of(Tuple(values).last(expr.arity),
                            [](Value v) { return std::isinf(v.number()); }))
      environment.fail(operand.text, "a set cannot hold infinity");
  }
  Set result(values, expr.arity);
  for (const Index position : result.positions())
    if (const Tuple member = Tuple(values).subspan(position * expr.arity, expr.arity);
        result.find(member) != position)
      environment.fail(expr.operands[position].text,
                       environment.strings().quoteMember(member) + " is already in this set");
  return result;
}

Set SetEvaluator::cross(const Expr &expr) {
  const std::vector<Set> factors = product(expr).factors;
  double size = 1;
  for (const Set &factor : factors)
    size *= factor.size();
  if (size * expr.arity > 2.0 * memberLimit.count)
    budget.exceed(expr.text, memberLimit);
  budget.chargeSteps(static_cast<Index>(size), expr.text);
  if (size == 0)
    return {std::vector<Value>(), expr.arity};
  return std::accumulate(factors.begin() + 1, factors.end(), factors[0], std::mem_fn(&Set::cross));
}

Set SetEvaluator::operation(const Expr &expr) {
  Set result = evaluate(expr.operands[0]);
  for (const Expr &operand : std::span(expr.operands).subspan(1)) {
    if (operand.joiner == Operator::Union) {
      std::vector<Value> values;
      appendMembers(result, values, expr);
      appendMembers(evaluate(operand), values, expr);
      result = Set(std::move(values), expr.arity).distinct();
      continue;
    }
    chargeMembers(0, result, expr);
    const SetProduct other = product(operand);
    const auto isKept = [&](Index position) {
      return other.contains(result, position) == (operand.joiner == Operator::Intersection);
    };
    result = result.subset(result.positions() | ranges::views::filter(isKept), expr.arity);
  }
  return result;
}

Set SetEvaluator::ofBinder(const Expr &binder) {
  Set members = evaluate(binder.set());
  const std::span<const Expr> pattern = binder.pattern();
  if (pattern.size() < 2)
    return members;

  std::vector<Value> wanted(pattern.size());
  Components pinned = 0;
  for (std::size_t k = 0; k < pattern.size(); ++k) {
    const bool isNew = pattern[k].kind == ExprKind::NewIndex;
    if (isNew && pattern[k].operands.empty())
      continue;
    wanted[k] = constants.value(isNew ? pattern[k].operands[0] : pattern[k]);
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
