#include "conepass/dsl/evaluate/emitter.hpp"

#include <cmath>
#include <fmt/core.h>

namespace conepass::detail::dsl {

bool hasFiniteTerms(std::span<const Term> terms) {
  double magnitude = 0;
  for (const Term &term : terms)
    magnitude += std::abs(term.coefficient);
  return std::isfinite(magnitude);
}

void mergeTerms(Affine &value) {
  std::ranges::stable_sort(value.terms, {}, &Term::column);
  std::vector<Term> merged;
  for (const Term &term : value.terms)
    if (!merged.empty() && merged.back().column == term.column)
      merged.back().coefficient += term.coefficient;
    else
      merged.push_back(term);
  value.terms = std::move(merged);
}

Affine simplified(Affine value) {
  mergeTerms(value);
  std::erase_if(value.terms, [](Term term) { return term.coefficient == 0; });
  return value;
}

void Emitter::beginStatement(std::string_view name) {
  owner = name;
  defersAtoms = false;
  stem = name;
  numStems = 0;
  numNamed = 0;
  rows.clear();
  cones.clear();
}

void Emitter::endStatement() {
  const Index first = builder.problem().numRows();
  for (const WaitingRow &row : rows)
    addRow(row.name, row.value, 0, row.upper);
  for (ConeBlock &block : cones) {
    for (ConeMember &member : block.members)
      member.index += first;
    builder.problem().rowCones.push_back(std::move(block));
  }
}

Affine Emitter::expand(const Atom &atom, std::string_view position, Atom::Arguments arguments) {
  ++numAtomUses;
  const Index column = builder.addColumn(beginHelpers(atom.name), -infinity, infinity);
  atomColumns.push_back({column, &atom, position});
  atom.expand(*this, columnValue(column), arguments);
  return columnValue(column);
}

Affine Emitter::defer(const Atom &atom, std::string_view position, Atom::Arguments arguments) {
  deferred.push_back({&atom, position, {arguments.begin(), arguments.end()}});
  return columnValue(Formulas::flip(static_cast<Index>(deferred.size()) - 1));
}

const std::string &Emitter::beginHelpers(std::string_view kind) {
  resumeHelpers(fmt::format("{}.{}.{}", owner, kind, ++numStems));
  return stem;
}

void Emitter::resumeHelpers(std::string name) {
  stem = std::move(name);
  numNamed = 0;
}

const AtomColumn *Emitter::atomAt(Index column) const {
  const auto found = std::ranges::lower_bound(atomColumns, column, {}, &AtomColumn::column);
  return found != atomColumns.end() && found->column == column ? &*found : nullptr;
}

Index Emitter::addRow(std::string_view name, const Affine &value, double lower, double upper) {
  for (const auto [column, coefficient] : value.terms)
    builder.addTerm(column, coefficient);
  return builder.addRow(name, lower - value.constant, upper - value.constant);
}

std::string Emitter::nextName() { return fmt::format("{}.{}", stem, ++numNamed); }

Affine Emitter::variable(Interval bounds, bool isInteger) {
  return columnValue(builder.addColumn(nextName(), bounds.lower, bounds.upper, 0, isInteger));
}

Index Emitter::wait(Affine value, double upper) {
  if (!std::isfinite(value.constant) || !hasFiniteTerms(value.terms))
    throw Error("its arguments must be finite");
  rows.push_back({nextName(), std::move(value), upper});
  return static_cast<Index>(rows.size()) - 1;
}

void Emitter::nonnegative(Affine value) { wait(std::move(value), infinity); }

void Emitter::cone(ConeKind kind, std::vector<Affine> entries, double exponent) {
  ConeBlock block{kind, static_cast<Index>(entries.size()), exponent};
  for (Index i = 0; i < block.order; ++i)
    block.members.push_back({wait(std::move(entries[i]), 0), i});
  cones.push_back(std::move(block));
}

void Emitter::semidefinite(const AffineMatrix &matrix) {
  ConeBlock block{ConeKind::Semidefinite, matrix.rows};
  for (Index i = 0; i < matrix.rows; ++i)
    for (Index j = 0; j <= i; ++j)
      if (!isZero(matrix(i, j)))
        block.members.push_back({wait(matrix(i, j), 0), i, j});
  if (!block.members.empty())
    cones.push_back(std::move(block));
}

} // namespace conepass::detail::dsl
