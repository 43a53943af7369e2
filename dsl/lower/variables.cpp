// Lowering variables.
#include "conepass/dsl/lower/lowering.hpp"

#include <fmt/core.h>
#include <utility>

namespace conepass::detail::dsl {
namespace {

/// The subscripts of a family of matrices: those of the matrix, then of the row, then of the
/// column.
class MatrixFamily {
public:
  MatrixFamily(Set entries, int sideArity)
      : entries(std::move(entries)), side(sideArity), prefix(this->entries.arity() - 2 * side) {}

  /// The order of the matrix that begins at the entry `first`; 0 unless its rows are its columns.
  [[nodiscard]] Index orderAt(Index first) const {
    Index count = 0;
    while (first + count < entries.size() && agree(first + count, 0, first, 0, prefix))
      ++count;
    const auto order = static_cast<Index>(std::sqrt(count));
    const int column = prefix + side;
    for (Index k = 0; k < count; ++k)
      if (!agree(first + k, prefix, first + k / order, column, side) ||
          !agree(first + k, column, first + k % order, column, side))
        return 0;
    return order * order == count ? order : 0;
  }

private:
  /// Compares `count` components of two entries, each from its own offset.
  [[nodiscard]] bool agree(Index a, int offsetA, Index b, int offsetB, int count) const {
    for (int k = 0; k < count; ++k)
      if (entries.at(a, offsetA + k) != entries.at(b, offsetB + k))
        return false;
    return true;
  }

  Set entries;
  int side;
  int prefix;
};

} // namespace

void Lowering::lowerVariable(const Statement &variable, Entity &entity) {
  using enum Attribute::Kind;
  Problem &problem = emitter.builder.problem();
  entity.firstColumn = problem.numColumns();
  const Attribute *semidefinite = variable.find(Semidefinite);
  const Attribute *symmetric = semidefinite ? semidefinite : variable.find(Symmetric);
  Filler lower{variable.operandOf(Lower)};
  Filler upper{variable.operandOf(Upper)};
  Filler start{variable.operandOf(Start)};
  const bool isNumberedFirst =
      symmetric != nullptr || lower.isWhole() || upper.isWhole() || start.isWhole();
  if (isNumberedFirst)
    numberEntries(variable, entity);
  const std::vector<Index> orders =
      symmetric ? shareColumns(variable, *symmetric, entity) : std::vector<Index>();
  prepare(lower, variable, entity);
  prepare(upper, variable, entity);
  prepare(start, variable, entity);

  const bool isBinary = variable.find(Binary) != nullptr;
  const bool isInteger = isBinary || variable.find(Integer) != nullptr;
  Index entry = 0;
  forEachEntry(variable, isNumberedFirst ? nullptr : &entity, [&] {
    const Index column = entity.columnOf(entry);
    if (column == problem.numColumns())
      emitter.builder.addColumn(entryName(variable.name), isBinary ? 0 : -infinity,
                                isBinary ? 1 : infinity, 0, isInteger);
    Bounds bounds{problem.columnLower[column], problem.columnUpper[column]};
    for (const Filler *side : {&lower, &upper})
      if (side->expr)
        tighten(bounds, side == &lower ? Operator::GreaterEqual : Operator::LessEqual,
                environment.numberIn(fill(*side, entry), *side->expr), *side->expr);
    problem.columnLower[column] = bounds.lower;
    problem.columnUpper[column] = bounds.upper;
    addStart(start, entry++, column);
  });

  Declaration &declaration =
      declare(outline.variables, variable, entity.firstColumn, problem.numColumns());
  if (!symmetric)
    return;
  declaration.isSymmetric = true;
  declaration.sideArity = variable.indexing->binders().back().arity;
  if (!semidefinite)
    return;
  std::span<const Index> rest = entity.columns;
  for (const Index order : orders) {
    makeSemidefinite(rest, order);
    rest = rest.subspan(order * order);
  }
}

void Lowering::addStart(const Filler &start, Index entry, Index column) {
  if (start.expr == nullptr)
    return;
  const double value = environment.numberIn(fill(start, entry), *start.expr);
  if (std::isinf(value))
    environment.fail(start.expr->text, "a start value must be finite");
  outline.start.emplace_back(column, value);
}

/// The columns are those of the upper triangles, row by row.
std::vector<Index> Lowering::shareColumns(const Statement &variable, const Attribute &attribute,
                                          Entity &entity) {
  const MatrixFamily family(entity.domain.members(), variable.indexing->binders().back().arity);
  std::vector<Index> orders;
  std::vector<Index> &columns = entity.columns;
  for (Index next = entity.firstColumn; std::ssize(columns) < entity.numEntries;) {
    const auto first = static_cast<Index>(columns.size());
    const Index order = orders.emplace_back(family.orderAt(first));
    if (order == 0)
      environment.fail(attribute.text,
                       fmt::format("'{}' needs the same set for the rows and the columns, in the "
                                   "same order and with no entry filtered out",
                                   attribute.text));
    for (Index i = 0; i < order; ++i)
      for (Index j = 0; j < order; ++j)
        columns.push_back(j < i ? columns[first + j * order + i] : next++);
  }
  return orders;
}

/// A column in a cone has no bounds, so those become rows.
void Lowering::makeSemidefinite(std::span<const Index> columns, Index order) {
  Problem &problem = emitter.builder.problem();
  ConeBlock cone{ConeKind::Semidefinite, order};
  for (Index i = 0; i < order; ++i)
    for (Index j = 0; j <= i; ++j) {
      const Index column = columns[i * order + j];
      cone.members.push_back({column, i, j});
      Affine x;
      x.terms.push_back({column, 1});
      if (const double lower = std::exchange(problem.columnLower[column], -infinity);
          lower > -infinity)
        emitter.nonnegative(x - lower);
      if (const double upper = std::exchange(problem.columnUpper[column], infinity);
          upper < infinity)
        emitter.nonnegative(upper - x);
    }
  problem.columnCones.push_back(std::move(cone));
}

} // namespace conepass::detail::dsl
