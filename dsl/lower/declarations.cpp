// Lowering sets and parameters.
#include "conepass/dsl/lower/lowering.hpp"

#include <fmt/core.h>
#include <utility>

namespace conepass::detail::dsl {
namespace {

using Kind = Attribute::Kind;

/// Whether `value` is lists within lists down to single values, as many as `depth`.
bool isNestedList(const Expr &value, std::size_t depth) {
  if (depth == 0)
    return value.kind != ExprKind::List;
  return value.kind == ExprKind::List && std::ranges::all_of(value.operands, [&](const Expr &item) {
           return depth == 1 ? !item.isArray : isNestedList(item, depth - 1);
         });
}

} // namespace

// Sets.

void Lowering::lowerSet(const Statement &set, Entity &entity) {
  const std::optional<LoadedTable> table = data.tableFor(set);
  if (!table && !set.value)
    environment.fail(
        set.name,
        fmt::format("'{}' has no members: give them with '=', 'from' or --data", set.name));
  forEachEntry(set, &entity, [&] {
    std::optional<SetProduct> within;
    if (const Expr *bound = set.operandOf(Kind::Within))
      within = evaluator.sets.product(*bound);
    const Set &members =
        entity.sets.emplace_back(table ? data.members(*table, within ? &*within : nullptr)
                                       : evaluator.sets.evaluate(*set.value));
    if (!within || table)
      return;
    for (const Index position : members.positions())
      if (!within->contains(members, position)) {
        std::vector<Value> member;
        members.appendMember(position, member);
        environment.fail(set.value->text,
                         model.strings.quoteMember(member) + " is not in the set after 'within'");
      }
  });
}

// Parameters.

void Lowering::lowerParameter(const Statement &parameter, Entity &entity) {
  const std::optional<LoadedTable> table = data.tableFor(parameter);
  if (table || !parameter.value)
    return loadParameter(parameter, entity, table ? &*table : nullptr);
  const Expr &value = *parameter.value;
  if (parameter.indexing && isNestedList(value, parameter.indexing->binders().size()))
    return fillFromList(parameter, entity);
  Filler filler{&value};
  const bool isNumberedFirst = filler.isWhole() || parameter.isRecursive;
  if (isNumberedFirst) {
    numberEntries(parameter, entity);
    prepare(filler, parameter, entity);
  }
  Index entry = 0;
  forEachEntry(parameter, isNumberedFirst ? nullptr : &entity,
               [&] { addValue(fill(filler, entry++), parameter, entity, value); });
}

void Lowering::loadParameter(const Statement &parameter, Entity &entity, const LoadedTable *table) {
  const Expr *fallback = parameter.operandOf(Kind::Default);
  if (!table && !fallback)
    environment.fail(parameter.name,
                     fmt::format("'{}' has no value: give it one with '=', 'from' or {}",
                                 parameter.name, parameter.indexing ? "--data" : "-D"));
  numberEntries(parameter, entity);
  const std::vector<const Cell *> cells = table ? data.distribute(*table, parameter, entity)
                                                : std::vector<const Cell *>(entity.numEntries);
  forEachEntry(parameter, nullptr, [&] {
    const Cell *cell = cells[entity.values.size()];
    if (!cell || cell->isBlank) {
      if (fallback)
        return addValue(evaluator.constants.value(*fallback), parameter, entity, *fallback);
      const std::string message = fmt::format("{} has no value for {}, and there is no default",
                                              table->source.name, entryName(parameter.name));
      if (cell)
        table->source.fail(cell->offset, message);
      environment.fail(parameter.name, message);
    }
    entity.values.push_back(data.valueOf(*table, *cell, parameter));
    if (const std::string objection = objectionTo(entity.values.back(), parameter);
        !objection.empty())
      table->source.fail(cell->offset, objection);
  });
}

void Lowering::fillFromList(const Statement &parameter, Entity &entity) {
  numberEntries(parameter, entity);
  std::vector<const Expr *> lists{&*parameter.value};
  for (const Set &axis : entity.domain.factors()) {
    std::vector<const Expr *> items;
    for (const Expr *list : lists) {
      if (std::ssize(list->operands) != axis.size())
        environment.fail(list->text,
                         fmt::format("this list has length {}, but its index set has size {}",
                                     list->operands.size(), axis.size()));
      for (const Expr &item : list->operands)
        items.push_back(&item);
    }
    lists = std::move(items);
  }
  forEachEntry(parameter, nullptr, [&] {
    const Expr &item = *lists[entity.values.size()];
    addValue(evaluator.constants.value(item), parameter, entity, item);
  });
}

void Lowering::addValue(Value value, const Statement &parameter, Entity &entity,
                        const Expr &origin) {
  entity.values.push_back(value);
  if (parameter.attributes.empty())
    return;
  if (const std::string objection = objectionTo(value, parameter); !objection.empty())
    environment.fail(origin.text, objection);
}

std::string Lowering::objectionTo(Value value, const Statement &parameter) {
  const double x = value.number();
  for (const Attribute &attribute : parameter.attributes) {
    const bool isBound = attribute.kind == Kind::Lower || attribute.kind == Kind::Upper;
    const double bound = isBound ? evaluator.constants.number(*attribute.operand) : 0;
    // A string is a NaN, and so fails each test of a number.
    if ((attribute.kind == Kind::Lower && !(x >= bound)) ||
        (attribute.kind == Kind::Upper && !(x <= bound)) ||
        (attribute.kind == Kind::Integer && x != std::floor(x)) ||
        (attribute.kind == Kind::Binary && x != 0 && x != 1) ||
        (attribute.kind == Kind::Text && !value.isString()))
      return fmt::format(
          "{} is {}, but must be {}", entryName(parameter.name), model.strings.quote(value),
          isBound ? fmt::format("{} {}", attribute.text.substr(0, 2), bound) : attribute.text);
  }
  return {};
}

void Lowering::prepare(Filler &filler, const Statement &statement, Entity &entity) {
  if (!filler.isWhole() || entity.numEntries == 0)
    return;
  Array given = evaluator.arrays.evaluate(*filler.expr);
  Array wanted = evaluator.references.shapeOf(entity, *filler.expr);
  if (!given.isNumber() && (given.rows != wanted.rows || given.columns != wanted.columns))
    environment.fail(filler.expr->text,
                     fmt::format("this is {}, but '{}' is {}", given.describeShape(),
                                 statement.name, wanted.describeShape()));
  evaluator.algebra.conform(wanted, given, filler.expr->text);
  filler.whole = std::move(given);
}

Value Lowering::fill(const Filler &filler, Index entry) {
  return filler.whole ? filler.whole->entries[entry].constant
                      : evaluator.constants.value(*filler.expr);
}

} // namespace conepass::detail::dsl
