// From statements to columns and rows, in the order of declaration.
#include "conepass/dsl/evaluator.hpp"
#include "conepass/dsl/phases.hpp"
#include "conepass/ir/problem_builder.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>

namespace conepass::detail::dsl {
namespace {

struct Bounds {
  double lower = -infinity;
  double upper = infinity;
};

class Lowering {
public:
  Lowering(const Source &source, const Model &model) : model(model), evaluator(source, model) {}

  Problem run() && {
    for (Index slot = 0; slot < std::ssize(model.statements); ++slot)
      lowerStatement(model.statements[slot], evaluator.entity(slot));
    return std::move(builder).finish();
  }

private:
  void lowerStatement(const Statement &statement, Entity &entity) {
    switch (statement.kind) {
    case StatementKind::Set:
      entity.set = evaluator.set(*statement.value);
      return;
    case StatementKind::Parameter:
      return lowerParameter(statement, entity);
    case StatementKind::Variable:
      entity.firstColumn = builder.problem().numColumns();
      return forEachEntry(statement, &entity.domain, [&] { addColumn(statement); });
    case StatementKind::Minimize:
    case StatementKind::Maximize:
      return lowerObjective(statement);
    case StatementKind::Constraint:
      return forEachEntry(statement, nullptr, [&] { addRow(statement); });
    }
  }

  template <class Body>
  void forEachEntry(const Statement &statement, Domain *domain, const Body &body) {
    if (!statement.indexing)
      return body();
    evaluator.forEach(*statement.indexing, entryLimit, domain, [&] {
      if (++entryCount > entryLimit.count)
        evaluator.exceed(statement.name, entryLimit);
      body();
    });
  }

  void lowerParameter(const Statement &parameter, Entity &entity) {
    if (!parameter.value)
      evaluator.fail(parameter.name,
                     fmt::format("'{}' has no value: give it one with '='{}", parameter.name,
                                 parameter.indexing ? "" : " or with -D"));
    const Expr &value = *parameter.value;
    const bool isList = value.kind == ExprKind::List;
    if (isList)
      checkLengths(value, *parameter.indexing);
    forEachEntry(parameter, &entity.domain, [&] {
      entity.values.push_back(evaluator.constant(isList ? evaluator.select(value) : value));
    });
  }

  void checkLengths(const Expr &outermost, const Expr &indexing) {
    std::vector<const Expr *> lists{&outermost};
    for (const Expr &binder : indexing.binders()) {
      const Index size = evaluator.set(binder.operands[0]).size();
      std::vector<const Expr *> items;
      for (const Expr *list : lists) {
        if (std::ssize(list->operands) != size)
          evaluator.fail(list->text,
                         fmt::format("this list has length {}, but its index set has size {}",
                                     list->operands.size(), size));
        for (const Expr &item : list->operands)
          items.push_back(&item);
      }
      lists = std::move(items);
    }
  }

  void addColumn(const Statement &variable) {
    Bounds bounds;
    bool isInteger = false;
    for (const Attribute &attribute : variable.attributes) {
      if (attribute.kind == Attribute::Kind::Binary)
        bounds = {std::max(bounds.lower, 0.0), std::min(bounds.upper, 1.0)};
      if (attribute.bound)
        tighten(bounds,
                attribute.kind == Attribute::Kind::Lower ? Operator::GreaterEqual
                                                         : Operator::LessEqual,
                evaluator.number(*attribute.bound), *attribute.bound);
      else
        isInteger = true;
    }
    builder.addColumn(entryName(variable), bounds.lower, bounds.upper, 0, isInteger);
  }

  void lowerObjective(const Statement &objective) {
    Problem &problem = builder.problem();
    problem.objectiveName = objective.name;
    problem.sense = objective.kind == StatementKind::Minimize ? Sense::Minimize : Sense::Maximize;
    terms.clear();
    problem.offset = evaluator.affine(*objective.value, terms);
    if (std::isinf(problem.offset))
      evaluator.fail(objective.value->text, "the objective's constant cannot be infinite");
    requireFiniteTerms(*objective.value);
    for (const auto [column, coefficient] : terms)
      problem.cost[column] += coefficient;
  }

  /// The row is the left side minus the right, except that a constant left side is only a bound:
  /// `1 <= x` gives the same row, and so the same dual, as `x >= 1`.
  void addRow(const Statement &constraint) {
    const std::vector<Expr> &sides = constraint.value->operands;
    const bool boundComesFirst =
        sides.size() == 3 || (sides[0].type == Type::Constant && sides[1].type == Type::Affine);
    const std::size_t body = boundComesFirst ? 1 : 0;

    terms.clear();
    const double offset = evaluator.affine(sides[body], terms);
    Bounds bounds;
    if (boundComesFirst)
      tighten(bounds, mirror(sides[1].joiner), evaluator.number(sides[0]) - offset, sides[0]);
    if (body + 1 < sides.size()) {
      const Expr &right = sides.back();
      const std::size_t first = terms.size();
      tighten(bounds, right.joiner, evaluator.affine(right, terms) - offset, right);
      for (Term &term : std::span(terms).subspan(first))
        term.coefficient = -term.coefficient;
    }

    requireFiniteTerms(*constraint.value);
    for (const auto [column, coefficient] : terms)
      builder.addTerm(column, coefficient);
    builder.addRow(entryName(constraint), bounds.lower, bounds.upper);
  }

  static Operator mirror(Operator relation) {
    if (relation == Operator::Equal)
      return relation;
    return relation == Operator::LessEqual ? Operator::GreaterEqual : Operator::LessEqual;
  }

  void tighten(Bounds &bounds, Operator relation, double bound, const Expr &origin) const {
    if (relation != Operator::LessEqual)
      bounds.lower = std::max(bounds.lower, bound);
    if (relation != Operator::GreaterEqual)
      bounds.upper = std::min(bounds.upper, bound);
    if (std::isnan(bound) || bounds.lower == infinity || bounds.upper == -infinity)
      evaluator.fail(origin.text, "no number can meet this infinite bound");
  }

  /// If the magnitudes have a finite sum, so do the terms that merge on one column.
  void requireFiniteTerms(const Expr &origin) const {
    double magnitude = 0;
    for (const Term &term : terms)
      magnitude += std::abs(term.coefficient);
    if (!std::isfinite(magnitude))
      evaluator.fail(origin.text, "the coefficients overflow");
  }

  std::string_view entryName(const Statement &statement) {
    name = statement.name;
    evaluator.appendSubscripts(name);
    return name;
  }

  const Model &model;
  Evaluator evaluator;
  ProblemBuilder builder;
  std::int64_t entryCount = 0;

  // Reused from one entry to the next.
  std::vector<Term> terms;
  std::string name;
};

} // namespace

Problem lower(const Source &source, const Model &model) { return Lowering(source, model).run(); }

} // namespace conepass::detail::dsl
