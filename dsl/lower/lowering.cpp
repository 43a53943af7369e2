#include "conepass/dsl/lower/lowering.hpp"

#include "conepass/dsl/atoms/builtin.hpp"
#include "conepass/ir/formats/common/text.hpp"

#include <utility>

namespace conepass::detail::dsl {
namespace {

/// That of each index, or else of its set.
std::vector<std::string> indexNamesOf(const Statement &statement) {
  std::vector<std::string> names;
  if (!statement.indexing)
    return names;
  for (const Expr &binder : statement.indexing->binders()) {
    const std::string set(binder.set().kind == ExprKind::NamedSet ? binder.set().name() : "");
    for (const Expr &item :
         binder.kind == ExprKind::Binder ? binder.pattern() : std::span<const Expr>())
      if (item.kind == ExprKind::NewIndex)
        names.emplace_back(item.name());
    for (int k = 1; binder.kind == ExprKind::Axis && k <= binder.arity; ++k)
      names.push_back(binder.arity == 1 || set.empty() ? set : set + std::to_string(k));
  }
  return names;
}

} // namespace

OutlinedProblem Lowering::run(Diagnostics &diagnostics) && {
  const auto isBroken = [&](Index slot) { return model.statements[slot].isBroken; };
  for (Index slot = 0; slot < std::ssize(model.statements); ++slot) {
    Statement &statement = model.statements[slot];
    const char *start = statement.name.data();
    line += static_cast<Index>(std::count(counted, start, '\n'));
    counted = start;
    statement.isBroken =
        std::ranges::any_of(statement.uses, isBroken) || !diagnostics.attempt(statement.name, [&] {
          emitter.beginStatement(statement.name);
          lowerStatement(statement, evaluator.beginStatement(slot));
          evaluator.piecewise.endStatement();
          emitter.endStatement();
        });
  }
  diagnostics.report();
  for (Index &term : outline.formulas.terms.index)
    if (term >= firstDual)
      term += emitter.builder.problem().numColumns() - firstDual;
  bindCalls(outline.formulas, model.atoms);
  return {std::move(emitter.builder).finish(), std::move(outline), data.paths()};
}

void Lowering::lowerStatement(const Statement &statement, Entity &entity) {
  switch (statement.kind) {
  case StatementKind::Set:
    return lowerSet(statement, entity);
  case StatementKind::Parameter:
    return lowerParameter(statement, entity);
  case StatementKind::Variable:
    return statement.find(Attribute::Kind::Polynomial) ? lowerUnknownPolynomial(statement, entity)
                                                       : lowerVariable(statement, entity);
  case StatementKind::Indeterminate:
    return lowerIndeterminate(statement, entity);
  case StatementKind::Let:
    return lowerLet(statement, entity);
  case StatementKind::Minimize:
  case StatementKind::Maximize:
    return lowerObjective(statement);
  case StatementKind::Constraint:
    return lowerConstraint(statement, entity);
  case StatementKind::Check:
    return lowerCheck(statement);
  }
}

void Lowering::lowerCheck(const Statement &check) {
  const Expr &condition = *check.value;
  forEachEntry(check, nullptr, [&] {
    if (evaluator.conditions.holds(condition))
      return;
    std::string values;
    if (condition.kind == ExprKind::Comparison && condition.operands.back().type == Type::Constant)
      for (const Expr &side : condition.operands)
        values += (values.empty() ? ": its sides are " : " and ") +
                  model.strings.quote(evaluator.constants.value(side));
    environment.fail(condition.text, "this check fails" + values);
  });
}

Declaration &Lowering::declare(std::vector<Declaration> &list, const Statement &statement,
                               Index first, Index end) {
  constexpr std::size_t longestShown = 200;
  const std::size_t at = statement.name.data() - source.text.data();
  const std::size_t before = std::min(at, longestShown);
  const std::size_t begin = at - before + (source.text.substr(at - before, before).rfind('\n') + 1);
  const std::string_view text = source.text.substr(begin, at - begin + longestShown);
  return list.emplace_back(Declaration{.name = std::string(statement.name),
                                       .line = line,
                                       .source = std::string(trim(text.substr(0, text.find('\n')))),
                                       .first = first,
                                       .count = end - first,
                                       .indexNames = indexNamesOf(statement)});
}

void Lowering::numberEntries(const Statement &statement, Entity &entity) {
  forEachEntry(statement, &entity, [] {});
  entryCount -= entity.numEntries;
}

std::string &Lowering::entryName(std::string_view stem) {
  name = stem;
  char separator = '[';
  for (const Value index : environment.indices()) {
    name += std::exchange(separator, ',');
    model.strings.appendSubscript(name, index);
  }
  if (separator == ',')
    name += ']';
  return name;
}

void Lowering::tighten(Bounds &bounds, Operator relation, double bound, const Expr &origin) const {
  if (relation != Operator::LessEqual)
    bounds.lower = std::max(bounds.lower, bound);
  if (relation != Operator::GreaterEqual)
    bounds.upper = std::min(bounds.upper, bound);
  if (std::isnan(bound) || bounds.lower == infinity || bounds.upper == -infinity)
    environment.fail(origin.text, "no number can meet this infinite bound");
}

OutlinedProblem lower(const Source &source, Model &model, const CompileOptions &options,
                      Diagnostics &diagnostics) {
  CompileOptions withoutRepeats = options;
  std::set<std::string> warnings;
  withoutRepeats.warn = [&](const std::string &warning) {
    if (options.warn && warnings.insert(warning).second)
      options.warn(warning);
  };
  for (KeySpellings spellings;; diagnostics = {}) {
    try {
      return Lowering(source, model, withoutRepeats, spellings).run(diagnostics);
    } catch (const KeysSplit &) {
      spellings.respell(model);
    }
  }
}

} // namespace conepass::detail::dsl
