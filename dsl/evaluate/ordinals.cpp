#include "conepass/dsl/evaluate/ordinals.hpp"

#include "conepass/dsl/functions.hpp"

#include <fmt/core.h>

namespace conepass::detail::dsl {

Value OrdinalEvaluator::evaluate(const Expr &call) {
  using enum Function::Kind;
  const Function::Kind kind = functions.at(call.slot).kind;
  const Set members = setOf(call);
  if (kind == First || kind == Last) {
    if (members.size() == 0)
      environment.fail(call.text, fmt::format("an empty set has no {} member", call.name()));
    return members.at(kind == First ? 0 : members.size() - 1);
  }

  const Expr &argument = call.operands[0];
  const Value member = constants.value(argument);
  const Index hint =
      argument.kind == ExprKind::BoundIndex ? environment.positionOf(argument.slot) : 0;
  const Index position = members.find({&member, 1}, hint);
  if (position == absent)
    environment.fail(argument.text, environment.strings().quote(member) + " is not in this set");
  if (kind == Ord)
    return position + 1;

  if (kind == PrevWrapping || kind == NextWrapping)
    return members.at((position + (kind == NextWrapping ? 1 : members.size() - 1)) %
                      members.size());

  const Index neighbour = position + (kind == Prev ? -1 : 1);
  if (neighbour < 0 || neighbour == members.size())
    environment.fail(
        call.text, fmt::format("{0} is the {1} member of its set; leave it out with 'if', or name "
                               "a larger set, as in {2}(m, S); {2}w goes round in a circle",
                               environment.strings().quote(member), kind == Prev ? "first" : "last",
                               call.name()));
  return members.at(neighbour);
}

Set OrdinalEvaluator::setOf(const Expr &call) {
  const Expr &last = call.operands.back();
  if (last.type == Type::Set)
    return sets.evaluate(last);
  if (last.kind == ExprKind::Ordinal)
    return setOf(last);
  const Set *members = environment.setOf(last.slot);
  if (members == nullptr)
    environment.fail(last.text,
                     fmt::format("this index is part of a tuple, so name its set, as in {}({}, S)",
                                 call.name(), last.text));
  return *members;
}

} // namespace conepass::detail::dsl
