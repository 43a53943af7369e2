// Name resolution and typing: everything that can be decided without the data.
#pragma once

#include "conepass/dsl/limits.hpp"
#include "conepass/dsl/phases.hpp"

#include <fmt/core.h>
#include <unordered_map>

namespace conepass::detail::dsl {

class Checker {
public:
  Checker(const Source &source, Model &model) : source(source), model(model) {}

  void run(Diagnostics &diagnostics);

private:
  template <class... Args>
  [[noreturn]] void fail(std::string_view position, fmt::format_string<Args...> message,
                         Args &&...args) const {
    failAt(source, position, fmt::format(message, std::forward<Args>(args)...));
  }

  // statements.cpp
  void checkStatement(Statement &statement);
  void checkAttribute(const Statement &statement, Attribute &attribute);
  void checkSource(const Statement &statement, Expr &from);
  void checkSet(Statement &set);
  void checkParameter(Statement &parameter);
  void checkVariable(const Statement &variable) const;
  void checkMonomials(Expr &list);

  // constraints.cpp
  void checkConstraint(Expr &constraint);
  void checkRelation(Expr &relation);
  void requireRelation(const Expr &relation) const;
  /// Gives each part of it the type Condition, or Affine if that part holds variables.
  Type checkLogic(Expr &formula);
  Type checkAlternative(Expr &comparison);
  Type inferDual(Expr &call);

  // scope.cpp
  void requireFresh(std::string_view name) const;
  /// Brings the indices of `indexing` into scope, for the caller to drop.
  void bind(Expr &indexing);
  void bindPattern(Expr &binder);
  void declareIndex(std::string_view name, std::string_view position);
  [[nodiscard]] bool pinsComponent(const Expr &item) const;
  [[nodiscard]] bool pinsAll(const Expr &binder) const;
  Type resolve(Expr &reference);
  Type resolveOwnEntry(Expr &reference);
  Type resolveNamedExpression(Expr &reference, const Statement &let);
  void checkSubscripts(Expr &reference, const Statement &declaration);
  void checkSubscript(Expr &subscript, bool ofSet);
  void countSubscripts(Expr &reference, const Statement &declaration) const;
  [[noreturn]] void failToResolve(std::string_view name) const;
  /// Runs `step`, and records in `expr` whether that used an index from outside.
  void trackIndices(Expr &expr, const std::function<void()> &step);

  // expressions.cpp
  Type check(Expr &expr);
  void require(Type type, Expr &expr);
  Type arithmetic(Expr &expr);
  /// A number, a string or a tuple. Returns how many components it has.
  int member(Expr &expr);
  /// Makes `arity`, which is zero if still unknown, agree with that of `expr`.
  void unify(int &arity, int found, const Expr &expr) const;
  Type infer(Expr &expr);
  Type inferArithmetic(Expr &chain);
  void checkOperator(Expr &chain, const Expr *unknownFactor, bool isAffine, const Expr &operand);
  /// Fails, except in a named expression, which then can only be shown.
  void allowOnlyShown(Objection objection);
  void refusePolynomials(std::span<const Expr> arguments, std::string_view function) const;
  Type inferQuantifier(Expr &quantifier);
  Type inferFunction(Expr &call);
  Type inferPolynomialCall(Expr &call);
  Type inferComparison(Expr &comparison);
  Type inferConditional(Expr &conditional);
  Type inferSet(Expr &set);
  Type inferReduction(Expr &reduction);
  Type inferCall(Expr &call);
  Type inferOrdinal(Expr &call);
  Type inferAtom(Expr &call, Index slot);
  [[nodiscard]] Index findAtom(const Expr &call) const;
  Type inferArguments(Expr &call);
  [[noreturn]] void failToCall(const Expr &call) const;

  const Source &source;
  Model &model;
  Statement *current = nullptr;
  std::unordered_map<std::string_view, Index> declared;
  /// The names of the indices in scope, by slot.
  std::vector<std::string_view> indices;
  /// The lowest slot that the expression being checked has used.
  Index outermostUse = maxIndices;
  /// Set while the value of an indexed parameter is checked.
  bool mayRecurse = false;
  bool hasObjective = false;
};

} // namespace conepass::detail::dsl
