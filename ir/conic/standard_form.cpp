#include "conepass/ir/conic/standard_form.hpp"

#include "conepass/ir/cones/traits.hpp"
#include "conepass/ir/problem_builder.hpp"
#include "conepass/ir/support/interval.hpp"

#include <utility>

namespace conepass::detail {

class StandardForm::Lowering {
public:
  Lowering(StandardForm &form, Kind kind) : form(form), original(form.original), kind(kind) {}

  Problem run() && {
    lowerColumns();
    lowerRows();
    Problem &problem = builder.problem();
    problem.sense = original.sense;
    problem.offset = original.offset;
    for (const Index j : original.columns()) {
      problem.offset += original.cost[j] * form.columns[j].constant;
      for (const auto &[column, value] : form.columns[j].terms)
        problem.cost[column] += original.cost[j] * value;
    }

    if (kind == Kind::Strict && (problem.offset != 0 || problem.numRows() + links.size() == 0 ||
                                 problem.numColumns() == 0)) {
      const Index one = addScalar();
      problem.cost[one] = std::exchange(problem.offset, 0);
      links.push_back({-1, {{one, 1}}});
    }
    for (const Expression &link : links)
      addEquation(link, 0);
    if (scalars.order > 0)
      problem.columnCones.push_back(std::move(scalars));
    return std::move(builder).finish();
  }

private:
  /// The entries of a second-order cone's tail that share one matrix.
  static constexpr Index groupSize = 12;

  Index addColumn() { return builder.addColumn("", -infinity, infinity); }

  Index addScalar() {
    scalars.members.push_back({addColumn(), scalars.order++});
    return scalars.members.back().index;
  }

  Index addMember(Index i, Index j) {
    const Index column = addColumn();
    builder.problem().columnCones.back().members.push_back({column, i, j});
    return column;
  }

  void addCone(ConeKind coneKind, Index order) {
    builder.problem().columnCones.push_back({coneKind, order});
  }

  /// Completes the row under construction as  row + expression = side.
  Index addEquation(const Expression &expression, double side, double factor = 1) {
    for (const auto &[column, value] : expression.terms)
      builder.addTerm(column, factor * value);
    side -= factor * expression.constant;
    return builder.addRow("", side, side);
  }

  Expression within(Interval bounds) {
    if (bounds.isPoint())
      return {bounds.lower};
    if (bounds.isWhole())
      return kind == Kind::Strict ? Expression{0, {{addScalar(), 1}, {addScalar(), -1}}}
                                  : Expression{0, {{addColumn(), 1}}};
    const Side side = bounds.isFinite(Side::Lower) ? Side::Lower : Side::Upper;
    const Index slack = addScalar();
    if (bounds.isFinite(opposite(side)))
      links.push_back({bounds.lower - bounds.upper, {{slack, 1}, {addScalar(), 1}}});
    return {bounds[side], {{slack, -direction(side)}}};
  }

  /// In a semidefinite matrix with the corner p, the first column x and the rest of the diagonal
  /// adding up to q, pq >= |x|^2. A long x is cut into groups, with one p for all.
  std::vector<Expression> secondOrder(const ConeBlock &cone) {
    if (cone.order == 1)
      return {within({0, infinity})};
    const bool rotated = cone.kind == ConeKind::Rotated;
    std::vector<Expression> entries(2);
    Index p = -1;
    for (Index left = cone.order - 2; p < 0 || left > 0; left -= groupSize) {
      const Index size = std::clamp(left, 1, groupSize);
      addCone(ConeKind::Semidefinite, size + 1);
      const Index corner = addMember(0, 0);
      if (p >= 0)
        links.push_back({0, {{p, 1}, {corner, -1}}});
      p = corner;
      for (Index i = 1; i <= size; ++i) {
        if (left > 0)
          entries.push_back({0, {{addMember(i, 0), rotated ? 1 : 2}}});
        const Index diagonal = addMember(i, i);
        entries[1].terms.emplace_back(diagonal, rotated ? 0.5 : -1);
        if (!rotated)
          entries[0].terms.emplace_back(diagonal, 1);
      }
    }
    entries[0].terms.emplace_back(p, 1);
    if (!rotated)
      entries[1].terms.emplace_back(p, 1);
    return entries;
  }

  /// An expression for each member.
  std::vector<Expression> inside(const ConeBlock &cone) {
    if (cone.kind == ConeKind::SecondOrder || cone.kind == ConeKind::Rotated)
      return secondOrder(cone);
    std::vector<Expression> entries;
    entries.reserve(cone.members.size());
    addCone(cone.kind, cone.order);
    for (const ConeMember &member : cone.members)
      entries.push_back({0, {{addMember(member.i, member.j), 1}}});
    return entries;
  }

  void lowerColumns() {
    form.columns.resize(original.numColumns());
    for (const ConeBlock &cone : original.columnCones) {
      form.blocks.push_back(static_cast<Index>(builder.problem().columnCones.size()));
      std::vector<Expression> entries = inside(cone);
      for (std::size_t k = 0; k < entries.size(); ++k)
        form.columns[cone.members[k].index] = std::move(entries[k]);
    }
    for (const Index j : original.columns())
      if (form.columns[j].terms.empty())
        form.columns[j] = within(original.columnBounds(j));
  }

  /// The equation  row - slack = side.
  Index lowerRow(Index i, const Expression &slack, double side) {
    for (const auto [j, coefficient] : byRow[i]) {
      const Expression &column = form.columns[j];
      side -= coefficient * column.constant;
      for (const auto &[term, value] : column.terms)
        builder.addTerm(term, coefficient * value);
    }
    return form.equations[i] = addEquation(slack, side, -1);
  }

  void lowerRows() {
    form.equations.assign(original.numRows(), -1);
    for (const ConeBlock &cone : original.rowCones) {
      std::vector<Index> &entryEquations = form.entryEquations.emplace_back();
      if (!cone.isMatrix()) {
        const std::vector<Expression> entries = inside(cone);
        for (const auto [row, i, j] : cone.members)
          lowerRow(row, entries[i], original.rowLower[row]);
        continue;
      }
      addCone(cone.kind, cone.order);
      for (Index i = 0; i < cone.order; ++i)
        for (Index j = 0; j <= i; ++j) {
          const Expression entry{0, {{addMember(i, j), 1}}};
          const ConeMember *member = cone.find(i, j);
          entryEquations.push_back(
              member != nullptr ? lowerRow(member->index, entry, original.rowLower[member->index])
                                : addEquation(entry, 0, -1));
        }
    }
    for (const Index i : original.rows())
      if (const Interval sides = original.rowBounds(i); form.equations[i] < 0 && !sides.isWhole())
        lowerRow(i, within(sides), 0);
  }

  StandardForm &form;
  const Problem &original;
  const Kind kind;
  const SparseMatrix byRow = transpose(original.matrix, original.numRows());
  ProblemBuilder builder;
  ConeBlock scalars{ConeKind::Nonnegative};
  /// Expressions that must be zero. Their equations come last.
  std::vector<Expression> links;
};

bool hasOnlySymmetricCones(const Problem &problem) {
  const auto isSymmetric = [](const ConeBlock &cone) { return traitsOf(cone.kind).isSelfDual(); };
  return std::ranges::all_of(problem.columnCones, isSymmetric) &&
         std::ranges::all_of(problem.rowCones, isSymmetric);
}

StandardForm::StandardForm(const Problem &original, Kind kind) : original(original) {
  lowered = Lowering(*this, kind).run();
}

Solution StandardForm::recover(const Solution &solution) const {
  Solution result{.status = solution.status};
  const bool hasPoint = solution.status == Status::Optimal || solution.status == Status::Unbounded;
  if (hasPoint && std::ssize(solution.columns.value) == lowered.numColumns()) {
    result.columns.value = primalOf(solution.columns.value, 1);
    result.columns.matrices = primalMatrices(solution.columns.matrices);
  }
  if (!solution.columns.ray.empty()) {
    result.columns.ray = primalOf(solution.columns.ray, 0);
    result.columns.rayMatrices = primalMatrices(solution.columns.rayMatrices);
  }
  if (solution.status == Status::Optimal && std::ssize(solution.rows.dual) == lowered.numRows()) {
    result.rows.dual = dualOf(solution.rows.dual);
    result.rows.matrices = dualMatrices(solution.rows.dual);
  }
  if (!solution.rows.ray.empty()) {
    result.rows.ray = dualOf(solution.rows.ray);
    result.rows.rayMatrices = dualMatrices(solution.rows.ray);
  }
  completeSolution(original, result);
  return result;
}

std::vector<double> StandardForm::primalOf(const std::vector<double> &x,
                                           double constantWeight) const {
  std::vector<double> values;
  for (const Expression &column : columns) {
    double &value = values.emplace_back(constantWeight * column.constant);
    for (const auto &[term, coefficient] : column.terms)
      value += coefficient * x[term];
  }
  return values;
}

auto StandardForm::primalMatrices(const Matrices &matrices) const -> Matrices {
  Matrices result(blocks.size());
  for (std::size_t k = 0; k < blocks.size(); ++k)
    if (original.columnCones[k].isMatrix())
      result[k] = matrices.at(blocks[k]);
  return result;
}

std::vector<double> StandardForm::dualOf(const std::vector<double> &y) const {
  std::vector<double> duals;
  duals.reserve(equations.size());
  for (const Index equation : equations)
    duals.push_back(equation < 0 ? 0 : y[equation]);
  return duals;
}

auto StandardForm::dualMatrices(const std::vector<double> &y) const -> Matrices {
  Matrices result(entryEquations.size());
  for (std::size_t k = 0; k < result.size(); ++k)
    for (Index i = 0; original.rowCones[k].isMatrix() && i < original.rowCones[k].order; ++i)
      for (Index j = 0; j <= i; ++j)
        result[k].push_back(y[entryEquations[k][packedIndex(i, j)]] / (i == j ? 1 : 2));
  return result;
}

void completeSolution(const Problem &problem, Solution &solution) {
  if (solution.status != Status::Optimal && solution.status != Status::Unbounded)
    return;
  if (std::ssize(solution.columns.value) == problem.numColumns()) {
    solution.rows.value = problem.multiply(solution.columns.value);
    if (solution.status == Status::Optimal)
      solution.objective = problem.objectiveAt(solution.columns.value);
  }
  if (solution.status == Status::Optimal && std::ssize(solution.rows.dual) == problem.numRows())
    solution.columns.dual = problem.reducedCosts(solution.rows.dual, solution.columns.value);
}

} // namespace conepass::detail
