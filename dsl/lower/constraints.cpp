// Lowering the objective and the constraints.
#include "conepass/dsl/lower/logic.hpp"
#include "conepass/dsl/lower/lowering.hpp"

#include <fmt/core.h>

namespace conepass::detail::dsl {
namespace {

Operator mirror(Operator relation) {
  if (relation == Operator::Equal)
    return relation;
  return relation == Operator::LessEqual ? Operator::GreaterEqual : Operator::LessEqual;
}

/// A row is the left side minus the right, except that a constant left side is only a bound:
/// `1 <= x` gives the same row, and so the same dual, as `x >= 1`.
std::size_t bodyOf(std::span<const Expr> sides) {
  return sides.size() == 3 || (sides[0].type == Type::Constant && sides[1].type == Type::Affine)
             ? 1
             : 0;
}

void negate(std::span<Term> terms) {
  for (Term &term : terms)
    term.coefficient = -term.coefficient;
}

constexpr std::array<std::string_view, 2> halfNames{".left", ".right"};

} // namespace

void Lowering::lowerObjective(const Statement &objective) {
  Problem &problem = emitter.builder.problem();
  const bool minimises = objective.kind == StatementKind::Minimize;
  problem.objectiveName = objective.name;
  problem.sense = minimises ? Sense::Minimize : Sense::Maximize;
  terms.clear();
  problem.offset = evaluator.affines.append(*objective.value, terms);
  if (std::isinf(problem.offset))
    environment.fail(objective.value->text, "the objective's constant cannot be infinite");
  if (!hasFiniteTerms(terms))
    environment.fail(objective.value->text, "the coefficients overflow");
  evaluator.convexity.requireCurvature(terms, minimises ? Curvature::Convex : Curvature::Concave,
                                       minimises ? "what is minimised must be convex"
                                                 : "what is maximised must be concave");
  for (const auto [column, coefficient] : terms)
    problem.cost[column] += coefficient;
}

void Lowering::lowerConstraint(const Statement &constraint, Entity &entity) {
  const Expr &comparison = *constraint.value;
  if (comparison.kind == ExprKind::Call ||
      (comparison.kind == ExprKind::Comparison && comparison.isPolynomial))
    return lowerPolynomialConstraint(constraint);
  if (comparison.kind != ExprKind::Comparison)
    return lowerLogic(constraint);
  const Operator relation = comparison.operands[1].joiner;
  if (relation == Operator::MatrixLess || relation == Operator::MatrixGreater)
    return forEachEntry(constraint, nullptr, [&] {
      for (std::size_t left = 0; left + 1 < comparison.operands.size(); ++left)
        addMatrixInequality(constraint, left);
    });

  const std::span<const Expr> sides = comparison.operands;
  const std::string stem(constraint.name);
  if (sides.size() == 2 || (sides[0].type == Type::Constant && sides[2].type == Type::Constant))
    return lowerRelation(constraint, {stem, comparison, sides}, entity);
  // With variables on the outside it is no range, but two constraints.
  for (std::size_t left = 0; left < 2; ++left)
    lowerRelation(constraint,
                  {stem + std::string(halfNames.at(left)), comparison, sides.subspan(left, 2)},
                  entity);
}

/// Its rows hold a big M, so their values are not those of the modeller's expressions.
void Lowering::lowerLogic(const Statement &constraint) {
  const Problem &problem = emitter.builder.problem();
  const Index first = problem.numRows();
  forEachEntry(constraint, nullptr, [&] {
    const Index before = problem.numRows();
    LogicLowering(evaluator, entryName(constraint.name)).enforce(*constraint.value, 0);
    evaluator.budget.charge(entryCount, problem.numRows() - before, entryLimit, constraint.name);
  });
  declare(outline.constraints, constraint, first, problem.numRows()).hasAtoms = true;
}

void Lowering::lowerRelation(const Statement &constraint, const Relation &relation,
                             Entity &entity) {
  const Problem &problem = emitter.builder.problem();
  const Index first = problem.numRows();
  const std::int64_t usesBefore = emitter.numAtomUses;
  forEachEntry(constraint, constraint.isPriced ? &entity : nullptr, [&] {
    const Index row = problem.numRows();
    std::optional<Array> shape;
    if (relation.comparison.isArray)
      shape = addRows(relation);
    else
      addRow(relation);
    if (constraint.isPriced)
      keepDuals(constraint, entity, std::move(shape).value_or(Array(1, 1)), row);
  });
  if (entity.whole)
    entity.numEntries = entity.whole->size();
  Declaration &declaration = declare(outline.constraints, constraint, first, problem.numRows());
  declaration.name = relation.name;
  declaration.hasAtoms = emitter.numAtomUses > usesBefore;
}

void Lowering::requireSide(std::span<const Term> side, std::span<const Expr> sides,
                           std::size_t place) const {
  const Operator relation = sides[1].joiner;
  if (sides.size() == 3)
    evaluator.convexity.requireCurvature(side, Curvature::Affine,
                                         "the middle of a two-sided constraint must be affine");
  else if (relation == Operator::Equal)
    evaluator.convexity.requireCurvature(side, Curvature::Affine, "an equation must be affine");
  else if ((relation == Operator::LessEqual) == (place == 0))
    evaluator.convexity.requireCurvature(side, Curvature::Convex,
                                         "the smaller side of an inequality must be convex");
  else
    evaluator.convexity.requireCurvature(side, Curvature::Concave,
                                         "the greater side of an inequality must be concave");
}

void Lowering::finishRow(const Expr &comparison, Bounds bounds) {
  if (!hasFiniteTerms(terms))
    environment.fail(comparison.text, "the coefficients overflow");
  for (const auto [column, coefficient] : terms)
    emitter.builder.addTerm(column, coefficient);
  emitter.builder.addRow(name, bounds.lower, bounds.upper);
}

/// `evaluate(place)` appends the terms of that side, and returns its constant.
Lowering::Bounds Lowering::collectRow(std::span<const Expr> sides,
                                      const std::function<double(std::size_t)> &evaluate) {
  const std::size_t body = bodyOf(sides);
  terms.clear();
  const double offset = evaluate(body);
  requireSide(terms, sides, body);
  Bounds bounds;
  if (body == 1)
    tighten(bounds, mirror(sides[1].joiner), evaluate(0) - offset, sides[0]);
  if (body + 1 < sides.size()) {
    const std::size_t first = terms.size();
    tighten(bounds, sides.back().joiner, evaluate(body + 1) - offset, sides.back());
    requireSide(std::span(terms).subspan(first), sides, body + 1);
    negate(std::span(terms).subspan(first));
  }
  return bounds;
}

void Lowering::addRow(const Relation &relation) {
  const Bounds bounds = collectRow(relation.sides, [&](std::size_t place) {
    return evaluator.affines.append(relation.sides[place], terms);
  });
  entryName(relation.name);
  finishRow(relation.comparison, bounds);
}

/// A row for each entry, whose labels follow the constraint's own subscripts.
Array Lowering::addRows(const Relation &relation) {
  std::vector<Array> sides;
  sides.reserve(relation.sides.size());
  for (const Expr &side : relation.sides)
    sides.push_back(evaluator.arrays.evaluate(side));
  // The outer sides of a range each pair up with its middle.
  if (sides.size() == 3) {
    evaluator.algebra.conform(sides[1], sides[0], relation.sides[1].joinerText);
    evaluator.algebra.conform(sides[1], sides[2], relation.sides[2].joinerText);
  }
  evaluator.algebra.conform(sides[0], sides[1], relation.sides[1].joinerText);

  const Array &shape = sides[0];
  evaluator.budget.charge(entryCount, shape.size(), entryLimit, relation.comparison.text);
  const std::string stem = entryName(relation.name);
  for (Index k = 0; k < shape.size(); ++k) {
    const Bounds bounds = collectRow(relation.sides, [&](std::size_t place) {
      const Affine &entry = sides[place].entries[k];
      terms.insert(terms.end(), entry.terms.begin(), entry.terms.end());
      return entry.constant;
    });
    name = stem;
    shape.appendPlace(name, k, model.strings);
    finishRow(relation.comparison, bounds);
  }
  return std::move(sides[0]);
}

/// Each is a declaration of its own, with a row for each entry of the upper triangle but the zeros.
void Lowering::addMatrixInequality(const Statement &constraint, std::size_t left) {
  const std::vector<Expr> &sides = constraint.value->operands;
  const Expr &right = sides[left + 1];
  Array gap = evaluator.arrays.evaluate(sides[left]);
  Array other = evaluator.arrays.evaluate(right);
  if (gap.isNumber() != other.isNumber() && !isZero((gap.isNumber() ? gap : other)(0, 0)))
    environment.fail(right.joinerText,
                     "a matrix compares with 0 or with a matrix; for a multiple of "
                     "the identity, write t * identity(n)");
  evaluator.algebra.conform(gap, other, right.joinerText);
  for (Index k = 0; k < gap.size(); ++k) {
    Affine &entry = gap.entries[k];
    evaluator.convexity.requireCurvature(entry.terms, Curvature::Affine,
                                         "a matrix inequality must be affine");
    evaluator.convexity.requireCurvature(other.entries[k].terms, Curvature::Affine,
                                         "a matrix inequality must be affine");
    entry = (right.joiner == Operator::MatrixGreater ? 1 : -1) * (entry - other.entries[k]);
    if (!std::isfinite(entry.constant) || !hasFiniteTerms(entry.terms))
      environment.fail(right.joinerText, "the entries of a matrix inequality must be finite");
  }
  evaluator.algebra.requireSymmetric(gap, sides[left].text, "a matrix inequality");

  Problem &problem = emitter.builder.problem();
  const std::string stem =
      entryName(constraint.name).append(sides.size() == 2 ? "" : halfNames.at(left));
  const Index first = problem.numRows();
  ConeBlock cone{ConeKind::Semidefinite, gap.rows};
  for (Index i = 0; i < gap.rows; ++i)
    for (Index j = 0; j <= i; ++j)
      if (!isZero(gap(i, j)))
        cone.members.push_back(
            {emitter.addRow(fmt::format("{}[{},{}]", stem, j + 1, i + 1), gap(i, j), 0, 0), i, j});
  if (cone.members.empty())
    return;
  Declaration &declaration = declare(outline.constraints, constraint, first, problem.numRows());
  declaration.name = stem;
  declaration.isSymmetric = true;
  const bool isSwapped = bodyOf(std::span(sides).subspan(left, 2)) == 1;
  declaration.isNegated = (right.joiner == Operator::MatrixLess) != isSwapped;
  declaration.cone = static_cast<Index>(problem.rowCones.size());
  problem.rowCones.push_back(std::move(cone));
}

} // namespace conepass::detail::dsl
