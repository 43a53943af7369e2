// Evaluating the expressions of a checked model.
#pragma once

#include "conepass/dsl/limits.hpp"
#include "conepass/dsl/lower/emitter.hpp"
#include "conepass/dsl/lower/index_set.hpp"

#include <cmath>

namespace conepass::detail::dsl {

/// What a statement has evaluated to.
struct Entity {
  Domain domain;
  Index numEntries = 0;
  std::vector<Set> sets;
  std::vector<Value> values;
  Index firstColumn = 0;
  /// The order of a symmetric matrix, which has columns for its upper triangle only.
  Index symmetricOrder = 0;

  [[nodiscard]] Index columnOf(Index entry) const {
    if (symmetricOrder == 0)
      return firstColumn + entry;
    const auto [i, j] = std::minmax({entry / symmetricOrder, entry % symmetricOrder});
    return firstColumn + i * symmetricOrder - i * (i + 1) / 2 + j;
  }
};

/// A matrix, with the sets that index it where they are known. Those name a constraint's rows.
struct Array : AffineMatrix {
  using AffineMatrix::AffineMatrix;

  [[nodiscard]] bool isNumber() const { return size() == 1; }
  [[nodiscard]] std::string describeShape() const;

  std::optional<Set> rowLabels;
  std::optional<Set> columnLabels;
};

enum class Curvature : std::int8_t { Concave = -1, Affine = 0, Convex = 1 };

/// A set that is only asked for its members, so that a product need not be listed.
struct SetProduct {
  std::vector<Set> factors;

  [[nodiscard]] bool contains(Tuple member) const;
};

/// There is one function for each type of expression. Errors name the values of the indices.
class Evaluator {
public:
  Evaluator(const Source &source, const Model &model, Emitter &emitter)
      : source(source), model(model), emitter(emitter), entities(model.statements.size()) {}

  /// The caller fills in the statement's entity before it evaluates the statements after it.
  Entity &beginStatement(Index slot);
  [[nodiscard]] const StringPool &strings() const { return model.strings; }

  /// Most operands are leaves, so those are inline.
  Value constant(const Expr &expr) {
    if (expr.kind == ExprKind::BoundIndex)
      return indexValues[expr.slot];
    return expr.kind == ExprKind::Literal ? expr.literal : compound(expr);
  }
  double number(const Expr &expr) { return numberIn(constant(expr), expr); }
  [[nodiscard]] double numberIn(Value value, const Expr &origin) const {
    if (value.isString())
      failOnString(origin, value);
    return value.number();
  }
  bool condition(const Expr &expr);
  Set set(const Expr &expr);
  SetProduct setProduct(const Expr &expr);
  /// Appends the terms of `expr`, which is a single number, and returns its constant part.
  double affine(const Expr &expr, std::vector<Term> &terms);
  Array array(const Expr &expr);

  /// Repeats a number to fill the shape of the other, or fails if the shapes differ.
  void conform(Array &left, Array &right, std::string_view position);
  void requireSymmetric(const Array &matrix, std::string_view position,
                        std::string_view what) const;
  /// `rule` says why the terms need this curvature.
  void requireCurvature(std::span<const Term> terms, Curvature wanted, std::string_view rule) const;

  /// Calls `body` with each combination of the indices bound. `limit` caps what the calls make, and
  /// `domain`, if given, learns how they are numbered.
  template <class Body>
  void forEach(const Expr &indexing, const Limit &limit, Domain *domain, const Body &body) {
    loop({indexing, limit, domain}, 0, body);
  }

  /// The values of the indices in scope.
  [[nodiscard]] Tuple indices() const { return Tuple(indexValues).first(depth); }
  /// The number of the entry with these subscripts, or `absent`.
  [[nodiscard]] static Index find(const Domain &domain, Tuple subscripts);
  /// Why there is none.
  [[nodiscard]] std::string describeMissing(std::string_view name, const Domain &domain,
                                            Tuple subscripts) const;

  [[noreturn]] void fail(std::string_view position, std::string_view message) const;
  /// Adds `amount` to a running `total`, which must stay within `limit`.
  void charge(std::int64_t &total, std::int64_t amount, const Limit &limit,
              std::string_view position) const {
    total += amount;
    if (total > limit.count)
      exceed(position, limit);
  }
  [[noreturn]] void exceed(std::string_view position, const Limit &limit) const;

private:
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
  void chargeTerms(std::int64_t count, const Expr &origin) {
    charge(termCount, count, termLimit, origin.text);
  }

  // evaluator.cpp
  Value compound(const Expr &expr);
  /// The branch that holds, or null for a missing `else`.
  const Expr *choose(const Expr &conditional);
  [[nodiscard]] double apply(double left, const Expr &operand, double right) const;
  /// Joins `right` to `left` by the operand's joiner. One of them is constant, unless they add.
  void apply(Affine &left, const Expr &operand, const Affine &right);
  void requireFiniteFactor(double factor, const Expr &operand) const;
  [[nodiscard]] bool compare(Value left, const Expr &operand, Value right) const;
  double affineProduct(const Expr &product, std::vector<Term> &terms);

  // sets.cpp
  Set buildSet(const Expr &expr);
  Set range(const Expr &expr);
  Set setLiteral(const Expr &expr);
  Set cross(const Expr &expr);
  Set setOperation(const Expr &expr);
  /// What the new indices of a binder run over.
  Set binderSet(const Expr &binder);
  void appendMember(const Expr &expr, std::vector<Value> &values);
  void appendMembers(const Set &members, std::vector<Value> &values, const Expr &origin);

  // arrays.cpp
  Array makeArray(std::int64_t rows, std::int64_t columns, const Expr &origin);
  /// The single entry of an expression that is evaluated as a matrix.
  Affine entryOf(const Expr &expr);
  Affine elementAt(const Expr &reference, Index entry);
  Array whole(const Expr &reference);
  Array slice(const Expr &reference);
  Array stack(const Expr &list, bool isRow);
  Array sumOver(const Expr &reduction);
  Array chain(std::span<const Expr> operands);
  void combine(Array &left, const Expr &operand, Array right);
  Array multiply(Array left, const Expr &operand, const Array &right, bool diagonalOnly);
  void requireSameLabels(const std::optional<Set> &a, const std::optional<Set> &b,
                         std::string_view position) const;

  // calls.cpp
  Array power(const Expr &expr);
  Array call(const Expr &expr);
  Affine trace(const Expr &call);
  Array diag(const Expr &call);
  Array filled(const Expr &call);
  Array atomCall(const Expr &call);
  Array applyToEach(const Atom &atom, const Expr &call, Array argument);
  Affine applyAtom(const Atom &atom, const Expr &call, Atom::Arguments arguments);
  AffineMatrix atomArgument(const Expr &call, std::size_t k);
  [[nodiscard]] bool isNonnegative(const Affine &value) const;

  [[noreturn]] void failOnString(const Expr &expr, Value value) const;
  [[noreturn]] void failToApply(double left, const Expr &operand, double right) const;

  const Source &source;
  const Model &model;
  Emitter &emitter;
  std::vector<Entity> entities;
  /// The sets that are built inside a loop but do not depend on it.
  std::map<const Expr *, Set> invariantSets;

  // By slot. Positions and binders are kept for the first slot of each binder.
  std::array<Value, maxIndices> indexValues{};
  std::array<Index, maxIndices> positions{};
  std::array<const Expr *, maxIndices> binders{};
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

  const Expr &binder = nest.indexing.operands[axis];
  binders[binder.slot] = &binder;
  depth = binder.slot + binder.arity;
  for (Index position = 0; position < members.size(); ++position) {
    positions[binder.slot] = position;
    for (int k = 0; k < binder.arity; ++k)
      indexValues[binder.slot + k] = members.at(position, k);
    if (!isInnermost)
      loop(nest, axis + 1, body);
    else if (!isFiltered || passesFilter(nest))
      body();
  }
  depth = binder.slot;
  repeats = outerRepeats;
}

/// Up to here a double counts in steps of one.
inline constexpr double maxWhole = 1e15;

inline bool isWhole(double x) {
  return std::abs(x) <= maxWhole && x == static_cast<double>(static_cast<std::int64_t>(x));
}

} // namespace conepass::detail::dsl
