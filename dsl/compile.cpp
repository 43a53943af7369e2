#include "conepass/dsl/compile.hpp"

#include "conepass/dsl/phases.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace conepass::detail::dsl {
namespace {

[[noreturn]] void reject(const Definition &definition, std::string_view reason) {
  throw Error(fmt::format("-D {}={}: {}", definition.name, definition.value, reason));
}

/// A parameter that the model sets to a string takes any text. Every other one takes a number.
Value readValue(const Definition &definition, const Statement &parameter, StringPool &strings) {
  if (parameter.value && parameter.value->literal.isString()) {
    if (!std::ranges::all_of(definition.value, isStringCharacter))
      reject(definition, "a string cannot hold quotes, backslashes or control characters");
    return strings.intern(definition.value);
  }
  const std::optional<double> number = parseNumber(definition.value);
  if (!number)
    reject(definition, "the value is not a number");
  return *number;
}

void define(Model &model, const Definition &definition, const Source &source) {
  const auto found = std::ranges::find(model.statements, definition.name, &Statement::name);
  if (found == model.statements.end() || found->kind != StatementKind::Parameter)
    reject(definition, fmt::format("{} has no parameter '{}'", source.name, definition.name));
  if (found->indexing)
    reject(definition, fmt::format("'{}' is indexed, and -D sets only scalars", definition.name));
  const Value value = readValue(definition, *found, model.strings);
  found->value = Expr{.kind = ExprKind::Literal, .text = found->name, .literal = value};
}

} // namespace

Problem compile(const Source &source, std::span<const Definition> definitions) {
  Model model = parse(source);
  check(source, model);
  for (const Definition &definition : definitions)
    define(model, definition, source);
  return lower(source, model);
}

} // namespace conepass::detail::dsl
