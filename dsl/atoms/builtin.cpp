#include "conepass/dsl/atoms/builtin.hpp"

#include "conepass/dsl/atoms/families.hpp"

namespace conepass::detail {

std::span<const Atom> builtinAtoms() {
  using namespace dsl::atoms;
  static const std::vector<Atom> all = [] {
    std::vector<Atom> list;
    for (const auto family : {linear(), secondOrder(), exponential(), powers(), semidefinite()})
      list.insert(list.end(), family.begin(), family.end());
    list.push_back(dsl::operationNamed("piecewise"));
    return list;
  }();
  return all;
}

namespace dsl {
namespace {

const Atom *findIn(std::span<const Atom> list, std::string_view name) {
  const auto found = std::ranges::find(list, name, &Atom::name);
  return found == list.end() ? nullptr : &*found;
}

/// The atoms of one name share their `evaluate`, so any of them will do.
const Atom *findBuiltin(std::string_view name) {
  if (const Atom *operation = findIn(atoms::operations(), name))
    return operation;
  const Atom &power = powerAtom(3);
  return name == power.name ? &power : findIn(builtinAtoms(), name);
}

/// Not a number where the atom has no value.
double valueAt(const Atom &atom, std::span<const Formulas::Shape> shapes,
               std::span<const double> entries) {
  std::vector<AffineMatrix> arguments;
  auto next = entries.begin();
  for (const auto [rows, columns] : shapes)
    for (Affine &entry : arguments.emplace_back(rows, columns).entries)
      entry.constant = *next++;
  try {
    return atom.evaluate(arguments);
  } catch (const Error &) {
    return atoms::undefined;
  }
}

/// Whether arguments of these shapes, which may come from a file, suit the atom.
bool fits(const Atom &atom, std::span<const Formulas::Shape> shapes) {
  for (std::size_t k = 0; k < atom.arity(); ++k) {
    if (k == shapes.size())
      return false;
    const auto [rows, columns] = shapes[k];
    const Atom::Shape wanted = atom.parameters.at(k).shape;
    const bool isScalar = wanted == Atom::Shape::Number || wanted == Atom::Shape::Each;
    if (isScalar ? rows * columns != 1 : wanted == Atom::Shape::Symmetric && rows != columns)
      return false;
  }
  return true;
}

} // namespace

const Atom &atoms::named(std::string_view name) { return *findIn(builtinAtoms(), name); }

bool isBuiltin(const Atom &atom) {
  const Atom *builtin = findBuiltin(atom.name);
  return builtin != nullptr && builtin->evaluate == atom.evaluate;
}

void bindCalls(Formulas &formulas, std::span<const Atom> added) {
  for (Formulas::Call &call : formulas.calls) {
    const Atom *atom = call.isBuiltin ? findBuiltin(call.name) : findIn(added, call.name);
    if (atom != nullptr && fits(*atom, call.shapes))
      call.evaluate = [atom = *atom](auto shapes, auto entries) {
        return valueAt(atom, shapes, entries);
      };
  }
}

} // namespace dsl
} // namespace conepass::detail
