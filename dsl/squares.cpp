#include "conepass/dsl/squares.hpp"

#include "conepass/ir/conic/quadratic_objective.hpp"
#include "conepass/ir/problem_builder.hpp"

#include <cmath>
#include <numeric>

namespace conepass::detail::dsl {
namespace {

/// For each place, and for the end, how many before it are kept.
std::vector<Index> placesAmong(const std::vector<bool> &isKept) {
  std::vector<Index> places(isKept.size() + 1);
  std::inclusive_scan(isKept.begin(), isKept.end(), places.begin() + 1, std::plus(), Index{0});
  return places;
}

void renumber(ConeBlock &cone, std::span<const Index> places) {
  for (ConeMember &member : cone.members)
    member.index = places[member.index];
}

class SquareMover {
public:
  explicit SquareMover(OutlinedProblem &model)
      : model(model), problem(model.problem), rows(transpose(problem.matrix, problem.numRows())),
        isDeclared(problem.numColumns()), isInCone(problem.numColumns()),
        keepsColumn(problem.numColumns(), true), keepsRow(problem.numRows(), true),
        residualWeights(problem.numRows()) {
    for (const Declaration &variable : model.outline.variables)
      std::fill_n(isDeclared.begin() + variable.first, variable.count, true);
    for (const ConeBlock &cone : problem.columnCones)
      for (const ConeMember &member : cone.members)
        isInCone[member.index] = true;
  }

  void run() && {
    for (const ConeBlock &cone : problem.rowCones) {
      keepsCone.push_back(!boundsSquaresInObjective(cone));
      if (!keepsCone.back())
        dissolve(cone);
    }
    if (std::ranges::count(keepsCone, false) > 0)
      rebuild();
  }

private:
  [[nodiscard]] Index columnOf(Index row) const { return rows.index[rows.start[row]]; }
  [[nodiscard]] double coefficientOf(Index row) const { return rows.value[rows.start[row]]; }
  [[nodiscard]] bool isMultipleOfColumn(Index row) const {
    return rows[row].size() == 1 && problem.rowLower[row] == 0;
  }

  /// Whether it is (t, 1/2, ...), for a helper t that only the objective can press down.
  [[nodiscard]] bool boundsSquaresInObjective(const ConeBlock &cone) const {
    if (cone.kind != ConeKind::Rotated || cone.order < 2)
      return false;
    const Index head = cone.members[0].index;
    const Index half = cone.members[1].index;
    if (!isMultipleOfColumn(head) || coefficientOf(head) != 1 || rows[half].size() > 0 ||
        problem.rowLower[half] != -0.5)
      return false;
    const Index t = columnOf(head);
    return !isDeclared[t] && problem.matrix[t].size() == 1 &&
           sign(problem.sense) * problem.cost[t] >= 0 && std::isfinite(2 * problem.cost[t]);
  }

  void dissolve(const ConeBlock &cone) {
    const Index t = columnOf(cone.members[0].index);
    keepsColumn[t] = false;
    keepsRow[cone.members[0].index] = keepsRow[cone.members[1].index] = false;
    for (const ConeMember &member : std::span(cone.members).subspan(2))
      addSquare(member.index, problem.cost[t]);
  }

  void addSquare(Index row, double weight) {
    if (weight == 0) {
      keepsRow[row] = false;
      return;
    }
    if (isMultipleOfColumn(row) && !isInCone[columnOf(row)]) {
      constexpr double largestEntry = 1e100;
      const double value = weight * coefficientOf(row) * coefficientOf(row);
      if (value != 0 && std::abs(value) < largestEntry) {
        squares.push_back({columnOf(row), columnOf(row), value});
        keepsRow[row] = false;
        return;
      }
    }
    residualWeights[row] = weight;
  }

  void rebuild() {
    const std::vector<Index> columnPlaces = placesAmong(keepsColumn);
    const std::vector<Index> rowPlaces = placesAmong(keepsRow);
    for (QuadraticTerm &square : squares)
      square.i = square.j = columnPlaces[square.j];

    Problem result = copyKept(columnPlaces);
    result.name = problem.name;
    result.objectiveName = problem.objectiveName;
    result.sense = problem.sense;
    result.offset = problem.offset;
    result.quadratic = quadraticMatrix(std::move(squares), result.numColumns());
    for (const ConeBlock &cone : problem.columnCones)
      renumber(result.columnCones.emplace_back(cone), columnPlaces);
    for (std::size_t k = 0; k < keepsCone.size(); ++k)
      if (keepsCone[k])
        renumber(result.rowCones.emplace_back(problem.rowCones[k]), rowPlaces);
    // The duals follow the columns. A declared row is always kept.
    for (Index &term : model.outline.formulas.terms.index)
      if (term >= problem.numColumns())
        term = result.numColumns() + rowPlaces[term - problem.numColumns()];
      else if (term >= 0)
        term = columnPlaces[term];
    model.problem = std::move(result);

    const std::vector<Index> conePlaces = placesAmong(keepsCone);
    for (Declaration &variable : model.outline.variables)
      variable.first = columnPlaces[variable.first];
    for (GramMatrix &gram : model.outline.gramMatrices)
      gram.first = columnPlaces[gram.first];
    for (auto &[column, value] : model.outline.start)
      column = columnPlaces[column];
    for (Declaration &constraint : model.outline.constraints) {
      constraint.first = rowPlaces[constraint.first];
      if (constraint.cone >= 0)
        constraint.cone = conePlaces[constraint.cone];
    }
  }

  /// A residual takes the name of its row, which no other helper has.
  Problem copyKept(std::span<const Index> columnPlaces) {
    ProblemBuilder builder;
    for (const Index j : problem.columns())
      if (keepsColumn[j])
        builder.addColumn(problem.columnNames[j], problem.columnLower[j], problem.columnUpper[j],
                          problem.cost[j], problem.integer[j] != 0);
    for (const Index i : problem.rows()) {
      if (!keepsRow[i])
        continue;
      for (const auto [j, value] : rows[i])
        builder.addTerm(columnPlaces[j], value);
      if (residualWeights[i] != 0) {
        const Index residual = builder.addColumn(problem.rowNames[i], -infinity, infinity);
        builder.addTerm(residual, -1);
        squares.push_back({residual, residual, residualWeights[i]});
      }
      builder.addRow(problem.rowNames[i], problem.rowLower[i], problem.rowUpper[i]);
    }
    return std::move(builder).finish();
  }

  OutlinedProblem &model;
  const Problem &problem;
  const SparseMatrix rows;
  std::vector<bool> isDeclared;
  std::vector<bool> isInCone;
  std::vector<bool> keepsColumn;
  std::vector<bool> keepsRow;
  std::vector<bool> keepsCone;
  /// For each row, the factor of its square in the objective, if it gets a column for that.
  std::vector<double> residualWeights;
  std::vector<QuadraticTerm> squares;
};

} // namespace

void moveSquaresToObjective(OutlinedProblem &model) {
  if (!model.problem.rowCones.empty())
    SquareMover(model).run();
}

} // namespace conepass::detail::dsl
