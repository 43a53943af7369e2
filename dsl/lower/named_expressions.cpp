// Lowering `let`. It adds nothing to the problem: each use copies its terms, and the outline gets
// the formulas that give its values in an answer.
#include "conepass/dsl/atoms/builtin.hpp"
#include "conepass/dsl/lower/lowering.hpp"

namespace conepass::detail::dsl {
namespace {

/// Its answer and its subscripts go by whatever labels it has.
Array asDefinition(Array value) {
  std::ranges::for_each(value.entries, mergeTerms);
  for (std::optional<Labels> *labels : {&value.rowLabels, &value.columnLabels})
    if (*labels)
      (*labels)->namesRows = true;
  return value;
}

void append(Formulas &formulas, std::string_view name, const Affine &value) {
  formulas.names.append(name);
  formulas.constants.push_back(value.constant);
  for (const auto [column, coefficient] : value.terms) {
    formulas.terms.index.push_back(column);
    formulas.terms.value.push_back(coefficient);
  }
  formulas.terms.start.push_back(static_cast<Index>(formulas.terms.index.size()));
}

} // namespace

void Lowering::lowerLet(const Statement &let, Entity &entity) {
  emitter.defersAtoms = true;
  const Index first = outline.formulas.size();
  if (!let.indexing && let.value->isArray)
    defineWhole(let, entity);
  else
    defineEntries(let, entity);
  declare(outline.expressions, let, first, outline.formulas.size()).isPolynomial =
      let.value->isPolynomial;
  addCalls();
}

void Lowering::defineWhole(const Statement &let, Entity &entity) {
  keepWhole(entity, asDefinition(evaluator.arrays.evaluate(*let.value)));
  evaluator.budget.charge(entryCount, entity.whole->size(), entryLimit, let.name);
  addFormulas(let, *entity.whole);
}

void Lowering::keepWhole(Entity &entity, Array value) {
  std::size_t numAxes = 0;
  const auto addAxis = [&](const std::optional<Labels> &labels, Index size) {
    const Set members = labels ? labels->members : Set(1, size);
    entity.domain.enter(numAxes++, members, members.arity(), false);
  };
  const bool hasColumns = value.columns != 1 || value.columnLabels;
  if (!hasColumns || value.rows != 1 || value.rowLabels)
    addAxis(value.rowLabels, value.rows);
  if (hasColumns)
    addAxis(value.columnLabels, value.columns);
  entity.numEntries = value.size();
  entity.formulas = value.entries;
  entity.whole = std::move(value);
}

void Lowering::defineEntries(const Statement &let, Entity &entity) {
  numberEntries(let, entity);
  Filler filler{&*let.value};
  prepare(filler, let, entity);
  forEachEntry(let, nullptr, [&] {
    const std::size_t entry = entity.formulas.size();
    Array value = asDefinition(filler.whole ? single(std::move(filler.whole->entries[entry]))
                                            : evaluator.arrays.evaluate(*let.value));
    addFormulas(let, value);
    keepEntry(entity, std::move(value));
  });
}

void Lowering::keepEntry(Entity &entity, Array value) {
  const auto entry = static_cast<Index>(entity.formulas.size());
  if (value.isNumber())
    return entity.formulas.push_back(std::move(value(0, 0)));
  entity.formulas.emplace_back();
  entity.arrays.emplace(entry, std::move(value));
}

void Lowering::keepDuals(const Statement &constraint, Entity &entity, Array shape, Index first) {
  for (Index k = 0; k < shape.size(); ++k)
    shape.entries[k] = columnValue(firstDual + first + k);
  shape.bareInnerProduct = nullptr;
  const bool isWhole = !constraint.indexing && constraint.value->isArray;
  (isWhole ? keepWhole : keepEntry)(entity, asDefinition(std::move(shape)));
}

void Lowering::addFormulas(const Statement &let, const Array &value) {
  const std::string stem = entryName(let.name);
  for (Index k = 0; k < value.size(); ++k) {
    name = stem;
    value.appendPlace(name, k, model.strings);
    if (!let.value->isPolynomial) {
      append(outline.formulas, name, value.entries[k]);
      continue;
    }
    Coefficients coefficients = evaluator.polynomials.coefficientsOf(value.entries[k]);
    if (coefficients.empty())
      coefficients[{}] = 0;
    for (const auto &[monomial, coefficient] : coefficients)
      append(outline.formulas, coefficientName(name, monomial), coefficient);
  }
}

/// The bound that stands for an atom need not be tight, so an answer works its value out afresh.
void Lowering::addCalls() {
  Formulas &formulas = outline.formulas;
  for (const DeferredAtom &deferred : std::span(emitter.deferred).subspan(formulas.calls.size())) {
    const Atom &atom = *deferred.atom;
    Formulas::Call call{std::string(atom.name), isBuiltin(atom), formulas.size()};
    for (const AffineMatrix &argument : deferred.arguments) {
      call.shapes.push_back({argument.rows, argument.columns});
      for (const Affine &entry : argument.entries)
        append(formulas, "", entry);
    }
    formulas.calls.push_back(std::move(call));
  }
}

} // namespace conepass::detail::dsl
