// Indices coming into scope, and the meaning of a name.
#include "conepass/dsl/check/checker.hpp"
#include "conepass/dsl/habits.hpp"
#include "conepass/ir/support/suggestion.hpp"

#include <utility>

namespace conepass::detail::dsl {
namespace {

/// In `(i, j) in Arcs : j == k` only the arcs into k need a visit, as if k stood in the pattern.
void pinByFilter(Expr &indexing, const Expr &condition) {
  if (condition.kind == ExprKind::And)
    for (const Expr &part : condition.operands)
      pinByFilter(indexing, part);
  const std::vector<Expr> &sides = condition.operands;
  if (condition.kind != ExprKind::Comparison || sides.size() != 2 ||
      sides[1].joiner != Operator::Equal ||
      std::ranges::count(sides, ExprKind::BoundIndex, &Expr::kind) != 2)
    return;
  const auto [outer, inner] = std::ranges::minmax(sides[0], sides[1], {}, &Expr::slot);
  for (Expr &binder : indexing.operands) {
    if (binder.kind != ExprKind::Binder || binder.slot <= outer.slot ||
        binder.operands[0].kind != ExprKind::Tuple)
      continue;
    for (Expr &item : binder.operands[0].operands)
      if (item.kind == ExprKind::NewIndex && item.slot == inner.slot) {
        item.operands = {outer};
        binder.varies = true;
      }
  }
}

Expr asMembership(Expr binder) {
  binder.kind = ExprKind::Comparison;
  Expr &set = binder.operands.back();
  set.joiner = Operator::In;
  set.joinerText = set.text;
  return binder;
}

Expr conjunctionOf(std::vector<Expr> conditions) {
  if (conditions.size() == 1)
    return std::move(conditions[0]);
  return {.kind = ExprKind::And, .text = conditions[0].text, .operands = std::move(conditions)};
}

/// x[(i, j), k] is x[i, j, k].
void spreadTuples(std::vector<Expr> &subscripts) {
  for (Expr &subscript : std::exchange(subscripts, {}))
    if (subscript.kind == ExprKind::Tuple)
      std::ranges::move(subscript.operands, std::back_inserter(subscripts));
    else
      subscripts.push_back(std::move(subscript));
}

} // namespace

void Checker::requireFresh(std::string_view name) const {
  if (declared.contains(name) || std::ranges::count(indices, name) > 0)
    fail(name, "'{}' is already declared", name);
}

void Checker::trackIndices(Expr &expr, const std::function<void()> &step) {
  const Index outside = static_cast<Index>(indices.size());
  const Index before = std::exchange(outermostUse, maxIndices);
  step();
  expr.varies = outermostUse < outside;
  outermostUse = std::min(outermostUse, before);
}

void Checker::bind(Expr &indexing) {
  std::vector<Expr> conditions;
  for (Expr &part : std::exchange(indexing.operands, {})) {
    if (!part.isBinder()) {
      conditions.push_back(std::move(part));
    } else if (!indexing.operands.empty() && pinsAll(part)) {
      conditions.push_back(asMembership(std::move(part)));
    } else {
      Expr &binder = indexing.operands.emplace_back(std::move(part));
      binder.slot = static_cast<Index>(indices.size());
      trackIndices(binder, [&] { bindPattern(binder); });
      binder.arity = static_cast<int>(indices.size()) - binder.slot;
      indexing.arity += binder.arity;
    }
  }
  if (conditions.empty())
    return;
  Expr &filter = indexing.operands.emplace_back(conjunctionOf(std::move(conditions)));
  require(Type::Condition, filter);
  pinByFilter(indexing, filter);
}

/// Such a binder brings no index, and only asks whether its tuple is a member.
bool Checker::pinsAll(const Expr &binder) const {
  return binder.kind == ExprKind::Binder && binder.operands[0].kind == ExprKind::Tuple &&
         std::ranges::all_of(binder.pattern(),
                             [&](const Expr &item) { return pinsComponent(item); });
}

void Checker::bindPattern(Expr &binder) {
  Expr &set = binder.operands.back();
  require(Type::Set, set);
  if (binder.kind == ExprKind::Axis) {
    for (int k = 0; k < std::max(set.arity, 1); ++k)
      declareIndex("", binder.text);
    return;
  }

  Expr &pattern = binder.operands[0];
  const bool isTuple = pattern.kind == ExprKind::Tuple;
  const std::span<Expr> items = isTuple ? std::span(pattern.operands) : std::span(&pattern, 1);
  if (set.arity != 0 && std::ssize(items) != set.arity)
    fail(pattern.text, "the members of this set have {} component{}, not {}", set.arity,
         set.arity == 1 ? "" : "s", items.size());
  for (Expr &item : items)
    if (isTuple && pinsComponent(item))
      require(Type::Constant, item);
    else if (item.kind == ExprKind::Name && item.operands.empty())
      item.kind = ExprKind::NewIndex;
    else
      fail(item.text, "expected the name of an index");
  for (Expr &item : items)
    if (item.kind == ExprKind::NewIndex) {
      requireFresh(item.name());
      item.slot = static_cast<Index>(indices.size());
      declareIndex(item.name(), item.text);
    }
  if (std::ssize(indices) == binder.slot)
    fail(pattern.text, "this pattern has no new index: all of its names are already declared");
}

void Checker::declareIndex(std::string_view name, std::string_view position) {
  if (indices.size() == maxIndices)
    fail(position, "more than {} indices are in scope", maxIndices);
  indices.push_back(name);
}

bool Checker::pinsComponent(const Expr &item) const {
  if (item.kind != ExprKind::Name || !item.operands.empty() ||
      std::ranges::count(indices, item.name()) > 0)
    return true;
  const auto found = declared.find(item.name());
  if (found == declared.end())
    return false;
  const Statement &statement = model.statements[found->second];
  return (statement.kind == StatementKind::Parameter || statement.kind == StatementKind::Let) &&
         !statement.indexing;
}

Type Checker::resolve(Expr &reference) {
  const std::string_view name = reference.name();
  if (const auto index = std::ranges::find(indices, name); index != indices.end()) {
    if (!reference.operands.empty())
      fail(reference.text, "'{}' is an index, and takes no subscripts", name);
    reference.kind = ExprKind::BoundIndex;
    reference.slot = static_cast<Index>(index - indices.begin());
    outermostUse = std::min(outermostUse, reference.slot);
    return Type::Constant;
  }

  if (mayRecurse && name == current->name)
    return resolveOwnEntry(reference);
  const auto found = declared.find(name);
  if (found == declared.end())
    failToResolve(name);
  const Statement &statement = model.statements[found->second];
  if (statement.isBroken)
    throw FollowOnError();
  if (statement.kind > StatementKind::Let)
    fail(name, "'{}' labels an objective or a constraint, and has no value", name);
  reference.slot = found->second;
  current->uses.push_back(reference.slot);
  checkSubscripts(reference, statement);
  if (statement.kind == StatementKind::Set) {
    reference.kind = ExprKind::NamedSet;
    reference.arity = statement.setArity;
    return Type::Set;
  }
  if (statement.kind == StatementKind::Let)
    return resolveNamedExpression(reference, statement);
  if (statement.kind == StatementKind::Parameter) {
    reference.kind = ExprKind::Parameter;
    return Type::Constant;
  }
  reference.hasUnknowns = statement.kind == StatementKind::Variable;
  reference.isPolynomial = !reference.hasUnknowns || statement.find(Attribute::Kind::Polynomial);
  reference.kind = reference.isPolynomial ? ExprKind::NamedExpression : ExprKind::Variable;
  return Type::Affine;
}

Type Checker::resolveNamedExpression(Expr &reference, const Statement &let) {
  if (let.objection && current->kind != StatementKind::Let)
    fail(let.objection->position, "{} ('{}' uses this through '{}')", let.objection->message,
         current->name, let.name);
  if (let.objection)
    allowOnlyShown(*let.objection);
  reference.kind = ExprKind::NamedExpression;
  // Each entry of an indexed one may be a matrix of its own.
  const Expr &value = *let.value;
  reference.isArray =
      reference.isArray || (value.isArray && (value.varies || reference.operands.empty()));
  reference.isPolynomial = value.isPolynomial;
  reference.hasUnknowns = value.hasUnknowns;
  return value.type;
}

Type Checker::resolveOwnEntry(Expr &reference) {
  checkSubscripts(reference, *current);
  if (reference.isArray)
    fail(reference.text, "a parameter can use its own entries only one at a time");
  reference.kind = ExprKind::Parameter;
  reference.slot = static_cast<Index>(current - model.statements.data());
  current->isRecursive = true;
  return Type::Constant;
}

void Checker::checkSubscripts(Expr &reference, const Statement &declaration) {
  const bool isSet = declaration.kind == StatementKind::Set;
  if (reference.operands.empty() && !isSet) {
    reference.isArray = declaration.arity() > 0;
    return;
  }
  spreadTuples(reference.operands);
  int numSlices = 0;
  for (Expr &subscript : reference.operands) {
    checkSubscript(subscript, isSet);
    if (subscript.type == Type::Set && ++numSlices > 2)
      fail(subscript.text, "a slice has two dimensions at most");
  }
  reference.isArray = numSlices > 0;
  // Only the data tells the shape of a named vector or matrix.
  const bool isNamedArray =
      declaration.kind >= StatementKind::Let && !declaration.indexing && declaration.value->isArray;
  if (!isNamedArray)
    countSubscripts(reference, declaration);
}

void Checker::checkSubscript(Expr &subscript, bool ofSet) {
  if (subscript.kind == ExprKind::Slice && !ofSet)
    subscript.type = Type::Set;
  else if (check(subscript) != Type::Constant && (subscript.type != Type::Set || ofSet))
    fail(subscript.text, "a subscript is a constant{}", ofSet ? "" : ", ':' or a set of constants");
  subscript.arity = std::max(subscript.arity, 1);
}

/// If the subscripts are too few, a ':' at a set of tuples stands for all of their components.
void Checker::countSubscripts(Expr &reference, const Statement &declaration) const {
  const int arity = declaration.arity();
  const bool areTooFew = std::ssize(reference.operands) < arity;
  int count = 0;
  for (Expr &subscript : reference.operands) {
    if (areTooFew && subscript.kind == ExprKind::Slice)
      for (const Expr &binder : declaration.indexing->binders())
        if (binder.slot == count)
          subscript.arity = binder.arity;
    count += subscript.arity;
  }
  if (count != arity)
    fail(reference.text, "'{}' takes {} subscript{}, not {}", reference.name(), arity,
         arity == 1 ? "" : "s", count);
}

void Checker::failToResolve(std::string_view name) const {
  if (std::ranges::count(model.statements, name, &Statement::name) > 0)
    fail(name, "'{}' is used before the end of its declaration", name);
  Suggestion suggestion(name);
  for (const std::string_view index : indices)
    suggestion.consider(index);
  for (const Statement &statement : std::span(model.statements.data(), current))
    suggestion.consider(statement.name);
  fail(name, "'{}' is not declared{}", name, suggestion.phrase(adviceOnName(name)));
}

} // namespace conepass::detail::dsl
