#include "conepass/dsl/compile.hpp"

#include "conepass/dsl/phases.hpp"
#include "conepass/ir/support/suggestion.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace conepass::detail::dsl {
namespace {

[[noreturn]] void reject(const Definition &definition, std::string_view reason) {
  throw Error(fmt::format("-D {}={}: {}", definition.name, definition.value, reason));
}

Value readValue(const Definition &definition, const Statement &parameter, StringPool &strings) {
  if (parameter.holdsText()) {
    if (!std::ranges::all_of(definition.value, isStringCharacter))
      reject(definition, "a string cannot hold control characters");
    return strings.intern(definition.value);
  }
  if (const std::optional<double> infinite = parseInfinity(definition.value))
    return *infinite;
  const std::optional<double> number = parseNumber(definition.value);
  if (!number)
    reject(definition, "the value is not a number");
  return *number;
}

void define(Model &model, const Definition &definition, const Source &source) {
  const auto found = std::ranges::find(model.statements, definition.name, &Statement::name);
  if (found == model.statements.end() || found->kind != StatementKind::Parameter) {
    Suggestion suggestion(definition.name);
    for (const Statement &statement : model.statements)
      if (statement.kind == StatementKind::Parameter)
        suggestion.consider(statement.name);
    reject(definition, fmt::format("{} has no parameter '{}'{}", source.name, definition.name,
                                   suggestion.phrase()));
  }
  if (found->indexing)
    reject(definition, fmt::format("'{}' is indexed, and -D sets only scalars", definition.name));
  const Value value = readValue(definition, *found, model.strings);
  found->value = Expr{.kind = ExprKind::Literal, .text = found->name, .literal = value};
}

/// An added atom hides a built-in atom or function of its name, so that a tool goes on working when
/// the language gains one.
std::vector<Atom> allAtoms(std::span<const Atom> added) {
  std::vector<Atom> atoms(builtinAtoms().begin(), builtinAtoms().end());
  for (const Atom &atom : added) {
    if (atom.name == "sum" || std::ranges::count(added, atom.name, &Atom::name) > 1)
      throw Error(fmt::format("the language already has a function '{}'", atom.name));
    std::erase_if(atoms, [&](const Atom &builtin) { return builtin.name == atom.name; });
    atoms.push_back(atom);
  }
  return atoms;
}

} // namespace

OutlinedProblem compile(const Source &source, const CompileOptions &options) {
  Diagnostics diagnostics;
  Model model = parse(source, diagnostics);
  model.atoms = allAtoms(options.atoms);
  check(source, model, diagnostics);
  diagnostics.report();
  if (model.statements.empty())
    throw Error(fmt::format("{}: the model is empty", source.name));
  for (const Definition &definition : options.definitions)
    define(model, definition, source);
  return lower(source, model, options, diagnostics);
}

} // namespace conepass::detail::dsl
