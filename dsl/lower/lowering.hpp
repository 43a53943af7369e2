// From statements to columns and rows, in the order of declaration.
#pragma once

#include "conepass/dsl/lower/data_loader.hpp"
#include "conepass/dsl/phases.hpp"

namespace conepass::detail::dsl {

class Lowering {
public:
  Lowering(const Source &source, Model &model, const CompileOptions &options,
           KeySpellings &spellings)
      : source(source), model(model), evaluator(source, model, emitter, options.warn),
        data(source, model, options, evaluator, spellings) {}

  OutlinedProblem run(Diagnostics &diagnostics) &&;

private:
  struct Bounds {
    double lower = -infinity;
    double upper = infinity;
  };

  /// An expression that gives each entry of a declaration a value: by being evaluated for each, or
  /// as one vector or matrix of the declaration's shape.
  struct Filler {
    const Expr *expr = nullptr;
    std::optional<Array> whole;

    [[nodiscard]] bool isWhole() const { return expr != nullptr && expr->isArray && !expr->varies; }
  };

  /// The sides of a constraint or of one half of it, and the name of its rows.
  struct Relation {
    std::string name;
    const Expr &comparison;
    std::span<const Expr> sides;
  };

  // lowering.cpp
  void lowerStatement(const Statement &statement, Entity &entity);
  void lowerCheck(const Statement &check);
  /// Records the rows or columns from `first` on.
  Declaration &declare(std::vector<Declaration> &list, const Statement &statement, Index first,
                       Index end);
  std::string &entryName(std::string_view stem);
  void tighten(Bounds &bounds, Operator relation, double bound, const Expr &origin) const;

  template <class Body>
  void forEachEntry(const Statement &statement, Entity *entity, const Body &body);
  /// Gives `entity` its domain and its size, ahead of the loop that fills it.
  void numberEntries(const Statement &statement, Entity &entity);

  // declarations.cpp
  void lowerSet(const Statement &set, Entity &entity);
  void lowerParameter(const Statement &parameter, Entity &entity);
  void loadParameter(const Statement &parameter, Entity &entity, const LoadedTable *table);
  void fillFromList(const Statement &parameter, Entity &entity);
  /// What is wrong with a value, by the parameter's attributes.
  std::string objectionTo(Value value, const Statement &parameter);
  void addValue(Value value, const Statement &parameter, Entity &entity, const Expr &origin);
  /// Evaluates a whole vector or matrix, in the order of the entries of `entity`.
  void prepare(Filler &filler, const Statement &statement, Entity &entity);
  Value fill(const Filler &filler, Index entry);

  // variables.cpp
  void lowerVariable(const Statement &variable, Entity &entity);
  /// Gives mirror images one column, and returns the order of each matrix.
  std::vector<Index> shareColumns(const Statement &variable, const Attribute &attribute,
                                  Entity &entity);
  void addStart(const Filler &start, Index entry, Index column);
  void makeSemidefinite(std::span<const Index> columns, Index order);

  // polynomials.cpp
  void lowerIndeterminate(const Statement &statement, Entity &entity);
  void lowerUnknownPolynomial(const Statement &variable, Entity &entity);
  /// The monomials that the attribute `polynomial` asks for.
  std::vector<Monomial> basisOf(const Expr &list);
  void lowerPolynomialConstraint(const Statement &constraint);
  void subtractSquares(Coefficients &coefficients, const std::string &stem,
                       std::string_view position);
  /// Adds a row for each, which says that it is zero.
  void matchCoefficients(const Coefficients &coefficients, const std::string &stem,
                         std::string_view position);
  std::string coefficientName(std::string stem, const Monomial &monomial);

  // named_expressions.cpp
  void lowerLet(const Statement &let, Entity &entity);
  void defineWhole(const Statement &let, Entity &entity);
  void defineEntries(const Statement &let, Entity &entity);
  /// Makes `value` what the name of `entity` stands for, or its next entry.
  static void keepWhole(Entity &entity, Array value);
  static void keepEntry(Entity &entity, Array value);
  /// Lets the name of a constraint stand for the duals of its rows from `first` on, in this shape.
  static void keepDuals(const Statement &constraint, Entity &entity, Array shape, Index first);
  /// Adds the entries of `value` to the outline, under the name of `let` and their places.
  void addFormulas(const Statement &let, const Array &value);
  void addCalls();

  // constraints.cpp
  void lowerObjective(const Statement &objective);
  void lowerConstraint(const Statement &constraint, Entity &entity);
  void lowerLogic(const Statement &constraint);
  void lowerRelation(const Statement &constraint, const Relation &relation, Entity &entity);
  void addRow(const Relation &relation);
  /// Gives the shape and the labels of the rows.
  Array addRows(const Relation &relation);
  void addMatrixInequality(const Statement &constraint, std::size_t left);
  Bounds collectRow(std::span<const Expr> sides,
                    const std::function<double(std::size_t)> &evaluate);
  /// Adds the row that `terms` and `name` hold.
  void finishRow(const Expr &comparison, Bounds bounds);
  void requireSide(std::span<const Term> side, std::span<const Expr> sides,
                   std::size_t place) const;

  const Source &source;
  Model &model;
  Emitter emitter;
  Evaluator evaluator;
  const Environment &environment = evaluator.environment;
  DataLoader data;
  Outline outline{std::string(source.name)};
  std::int64_t entryCount = 0;
  std::int64_t gramCount = 0;
  /// The line of a statement is counted on from that of the one before.
  Index line = 1;
  const char *counted = source.text.data();

  // Reused from one entry to the next.
  std::vector<Term> terms;
  std::string name;
};

/// `entity`, if given, learns how the entries are numbered. During `body` its `numEntries` is the
/// number of the present one.
template <class Body>
void Lowering::forEachEntry(const Statement &statement, Entity *entity, const Body &body) {
  const auto visit = [&] {
    evaluator.budget.charge(entryCount, 1, entryLimit, statement.name);
    body();
    if (entity)
      ++entity->numEntries;
  };
  if (!statement.indexing)
    return visit();
  evaluator.loops.forEach(*statement.indexing, entryLimit, entity ? &entity->domain : nullptr,
                          visit);
  if (entity)
    entity->domain.complete(statement.indexing->binders().size());
}

} // namespace conepass::detail::dsl
