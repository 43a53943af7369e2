// Evaluating the expressions of a checked model.
#pragma once

#include "conepass/dsl/index_set.hpp"
#include "conepass/dsl/limits.hpp"
#include "conepass/dsl/syntax.hpp"

#include <array>

namespace conepass::detail::dsl {

/// What a statement has evaluated to.
struct Entity {
  Set set;
  Domain domain;
  std::vector<Value> values;
  Index firstColumn = 0;
};

struct Term {
  Index column;
  double coefficient;
};

/// There is one function for each type of expression. Errors name the values of the indices.
class Evaluator {
public:
  Evaluator(const Source &source, const Model &model)
      : source(source), strings(model.strings), entities(model.statements.size()) {}

  /// The caller fills in each statement's entity before it evaluates the statements after it.
  Entity &entity(Index slot) { return entities[slot]; }

  /// Most operands are leaves, so those are inline.
  Value constant(const Expr &expr) {
    if (expr.kind == ExprKind::BoundIndex)
      return bindings[expr.slot].value;
    return expr.kind == ExprKind::Literal ? expr.literal : compound(expr);
  }
  double number(const Expr &expr) {
    const Value value = constant(expr);
    if (value.isString())
      failOnString(expr, value);
    return value.number();
  }
  bool condition(const Expr &expr);
  Set set(const Expr &expr);
  /// Appends the terms of `expr` and returns its constant part.
  double affine(const Expr &expr, std::vector<Term> &terms);

  /// Calls `body` with each combination of the indices bound. `limit` caps what the calls make, and
  /// `domain`, if given, learns how they are numbered.
  template <class Body>
  void forEach(const Expr &indexing, const Limit &limit, Domain *domain, const Body &body) {
    loop({indexing, limit, domain}, 0, body);
  }

  /// Appends "[a,b]" for the indices in scope, if there are any.
  void appendSubscripts(std::string &name) const;
  /// The item of a nested `list` that the indices in scope point at.
  [[nodiscard]] const Expr &select(const Expr &list) const;

  [[noreturn]] void fail(std::string_view position, std::string_view message) const;
  [[noreturn]] void exceed(std::string_view position, const Limit &limit) const;

private:
  struct Binding {
    const Expr *binder = nullptr;
    Value value;
    Index position = 0;
  };

  struct Loop {
    const Expr &indexing;
    const Limit &limit;
    Domain *domain;
  };

  template <class Body>
  void loop(const Loop &nest, std::size_t axis, const Body &body);
  /// Evaluates the set of an axis, and charges its size against the limits.
  Set enterAxis(const Loop &nest, std::size_t axis);
  bool passesFilter(const Loop &nest);

  /// The number, within its declaration, of the entry that `reference` names.
  Index locate(const Expr &reference);

  Value compound(const Expr &expr);
  [[nodiscard]] double apply(double left, const Expr &operand, double right) const;
  [[nodiscard]] bool compare(Value left, const Expr &operand, Value right) const;
  double affineProduct(const Expr &product, std::vector<Term> &terms);
  Set range(const Expr &expr);
  Set setLiteral(const Expr &expr);

  [[noreturn]] void failOnString(const Expr &expr, Value value) const;
  [[noreturn]] void failToApply(double left, const Expr &operand, double right) const;
  [[noreturn]] void failToLocate(const Expr &reference, const Expr *subscript);

  const Source &source;
  const StringPool &strings;
  std::vector<Entity> entities;

  std::array<Binding, maxIndices> bindings;
  int depth = 0;

  /// How often the enclosing loops are known to reach this point. It lets a huge product of sets be
  /// refused on its first pass.
  std::int64_t repeats = 1;
  std::int64_t steps = 0;
  std::int64_t termCount = 0;
};

template <class Body>
void Evaluator::loop(const Loop &nest, std::size_t axis, const Body &body) {
  const std::int64_t outerRepeats = repeats;
  const Set members = enterAxis(nest, axis);
  const bool isInnermost = axis + 1 == nest.indexing.binders().size();
  const bool isFiltered = nest.indexing.filter() != nullptr;
  if (isInnermost && isFiltered)
    repeats = 1;

  Binding &binding = bindings[depth++];
  for (Index position = 0; position < members.size(); ++position) {
    binding = {&nest.indexing.operands[axis], members[position], position};
    if (!isInnermost)
      loop(nest, axis + 1, body);
    else if (!isFiltered || passesFilter(nest))
      body();
  }
  --depth;
  repeats = outerRepeats;
}

} // namespace conepass::detail::dsl
