#include "conepass/dsl/evaluate/atom_calls.hpp"

#include "conepass/dsl/atoms/builtin.hpp"

#include <fmt/core.h>
#include <utility>

namespace conepass::detail::dsl {
namespace {

bool isPiecewise(const Atom &atom) { return atom.name == "piecewise" && isBuiltin(atom); }

} // namespace

Array AtomEvaluator::call(const Expr &call) {
  const Atom &atom = environment.atom(call.slot);
  std::vector<Array> arguments;
  arguments.reserve(atom.arity());
  for (std::size_t k = 0; k < atom.arity(); ++k)
    arguments.push_back(argumentOf(call, k));
  if (atom.parameters[0].shape == Atom::Shape::Each)
    return applyToEach(atom, call.text, std::move(arguments));

  std::vector<AffineMatrix> matrices;
  matrices.reserve(arguments.size());
  // The values of a piecewise-linear function pair up with its points.
  const std::optional<Labels> leading = arguments[isPiecewise(atom) ? 1 : 0].rowLabels;
  for (std::size_t k = 0; k < arguments.size(); ++k) {
    algebra.alignRows(leading, arguments[k], call.operands[k].text);
    if (atom.parameters.at(k).shape == Atom::Shape::Symmetric)
      algebra.alignSquare(arguments[k], call.operands[k].text);
    matrices.push_back(std::move(arguments[k]));
  }
  return single(applyOnce(atom, call.text, matrices));
}

Array AtomEvaluator::power(const Expr &expr) {
  Array base = arrays.evaluate(expr.operands[0]);
  const Expr &operand = expr.operands[1];
  if (base.rows > 1 && base.columns > 1 && !operand.joinsEntrywise())
    environment.fail(operand.joinerText,
                     "'^' of a matrix is ambiguous; use '*', or '.^' for each entry");
  if (operand.type == Type::Affine) {
    const Affine exponent = arrays.entryOf(operand);
    for (Affine &entry : base.entries)
      arithmetic.apply(entry, operand, exponent);
    return base;
  }
  const double exponent = constants.number(operand);
  if (expr.isPolynomial) {
    for (Affine &entry : base.entries)
      entry = polynomials.power(entry, exponent, operand.joinerText);
    return base;
  }
  if (expr.type == Type::Constant) {
    for (Affine &entry : base.entries)
      entry.constant = arithmetic.apply(entry.constant, operand, exponent);
    return base;
  }
  if (exponent == 0)
    std::ranges::fill(base.entries, Affine(1));
  if (exponent == 0 || exponent == 1)
    return base;

  const Atom &atom = powerAtom(exponent);
  std::vector<Array> arguments;
  arguments.push_back(std::move(base));
  if (atom.arity() == 2)
    arguments.push_back(single(exponent));
  return applyToEach(atom, expr.text, std::move(arguments));
}

Array AtomEvaluator::argumentOf(const Expr &call, std::size_t k) {
  const Atom &atom = environment.atom(call.slot);
  const Atom::Shape shape = atom.parameters.at(k).shape;
  const Expr &argument = call.operands[k];
  if (shape == Atom::Shape::Number)
    return single(arrays.entryOf(argument));
  if (shape != Atom::Shape::Entries) {
    Array matrix = arrays.evaluate(argument);
    if (shape == Atom::Shape::Symmetric)
      algebra.requireSymmetric(matrix, argument.text, fmt::format("'{}'", atom.name));
    return matrix;
  }

  Array all(0, 1);
  const auto gather = [&](const Expr &part) {
    Array next = arrays.evaluate(part);
    if (atom.arity() > 1 && (next.rows == 1 || next.columns == 1))
      all.rowLabels = next.columns == 1 ? next.rowLabels : next.columnLabels;
    std::ranges::move(next.entries, std::back_inserter(all.entries));
    all.rows = all.size();
    if (all.rows > matrixLimit.count)
      budget.exceed(call.text, matrixLimit);
  };
  if (argument.kind == ExprKind::Indexing)
    loops.forEach(argument, matrixLimit, nullptr, [&] { gather(call.operands[1]); });
  else
    std::ranges::for_each(atom.arity() == 1 ? std::span(call.operands) : std::span(&argument, 1),
                          gather);
  return all;
}

Array AtomEvaluator::applyToEach(const Atom &atom, std::string_view position,
                                 std::vector<Array> arguments) {
  // The first round finds the shape, and the second gives it to all.
  for (int round = 0; round < 2; ++round)
    for (Array &other : std::span(arguments).subspan(1))
      algebra.conform(arguments[0], other, position);
  std::vector<AffineMatrix> scalars(arguments.size(), AffineMatrix(1, 1));
  for (Index entry = 0; entry < arguments[0].size(); ++entry) {
    for (std::size_t k = 0; k < arguments.size(); ++k)
      scalars[k](0, 0) = std::move(arguments[k].entries[entry]);
    arguments[0].entries[entry] = applyOnce(atom, position, scalars);
  }
  return std::move(arguments[0]);
}

Affine AtomEvaluator::applyOnce(const Atom &atom, std::string_view position,
                                Atom::Arguments arguments) {
  Affine result;
  try {
    result = std::ranges::all_of(arguments, &AffineMatrix::isConstant)
                 ? Affine(atom.evaluate(arguments))
                 : replace(atom, position, arguments);
  } catch (const SourceError &) {
    throw;
  } catch (const Error &error) {
    environment.fail(position, fmt::format("cannot use '{}' here: {}", atom.name, error.what()));
  }
  if (std::isnan(result.constant))
    environment.fail(position, fmt::format("'{}' is undefined here", atom.name));
  return result;
}

/// What is only shown need not be convex, so the rules wait until a deferred atom is used.
Affine AtomEvaluator::replace(const Atom &atom, std::string_view position,
                              Atom::Arguments arguments) {
  std::optional<Breakpoints> graph;
  if (isPiecewise(atom))
    graph = breakpointsOf(arguments);
  if (emitter.defersAtoms)
    return emitter.defer(atom, position, arguments);
  if (atom.name == "*")
    return products.multiply(arguments[0](0, 0), arguments[1](0, 0), position);
  if (atom.name == "power" && isBuiltin(atom))
    warnOfHiddenBound(position, arguments);
  convexity.requireComposition(atom, arguments);
  return graph ? piecewise.add(arguments[0](0, 0), std::move(*graph))
               : emitter.expand(atom, position, arguments);
}

void AtomEvaluator::warnOfHiddenBound(std::string_view position, Atom::Arguments arguments) {
  const double exponent = arguments[1](0, 0).constant;
  if (isWhole(exponent) && (exponent < 0 || modulo(exponent, 2) != 0) &&
      !convexity.isNonnegative(arguments[0](0, 0)))
    environment.warn(position,
                     fmt::format("x^{} is taken only for x >= 0, so it keeps its base from being "
                                 "negative; give the base that bound, or write abs(x)^p for p > 1",
                                 exponent));
}

std::set<Index> AtomEvaluator::pendingIn(const Affine &value) const {
  std::set<Index> pending;
  for (std::vector<const Affine *> open{&value}; !open.empty();) {
    const Affine &next = *open.back();
    open.pop_back();
    for (const Term &term : next.terms) {
      const Index k = Formulas::flip(term.column);
      if (k < 0 || emitter.deferred[k].value || !pending.insert(k).second)
        continue;
      for (const AffineMatrix &argument : emitter.deferred[k].arguments)
        for (const Affine &entry : argument.entries)
          open.push_back(&entry);
    }
  }
  return pending;
}

void AtomEvaluator::expandDeferred(Affine &value) {
  if (emitter.defersAtoms || emitter.deferred.empty())
    return;
  const auto putColumns = [&](Affine &entry) {
    for (const Term &term : std::exchange(entry.terms, {})) {
      if (term.column >= 0) {
        entry.terms.push_back(term);
        continue;
      }
      const Affine &expanded = *emitter.deferred[Formulas::flip(term.column)].value;
      entry.add(expanded, term.coefficient);
      emitter.numAtomUses += std::ranges::count_if(
          expanded.terms, [&](Term part) { return convexity.isBound(part.column); });
    }
  };
  for (const Index k : pendingIn(value)) {
    DeferredAtom &found = emitter.deferred[k];
    std::vector<AffineMatrix> arguments = found.arguments;
    for (AffineMatrix &argument : arguments)
      std::ranges::for_each(argument.entries, putColumns);
    found.value = applyOnce(*found.atom, found.position, arguments);
  }
  putColumns(value);
}

} // namespace conepass::detail::dsl
