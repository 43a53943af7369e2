#include "conepass/passes/symmetry/folded_problem.hpp"

#include "conepass/passes/symmetry/class_table.hpp"

namespace conepass::detail {
namespace {

/// Sums through the blocks carry the errors of eigenvectors.
constexpr double blockCancellation = 1e-11;

/// The rows, or the columns, of the folded problem. They are numbered as slots: first the entries
/// of the blocks, then the classes that are not of a matrix.
template <RowOrCol Id>
class FoldedSide {
public:
  FoldedSide(const WorkingProblem &problem, const Classes<Id> &classes, const SimpleBlocks &simple)
      : table(problem, classes), problem(problem), classes(classes), map(simple.map()),
        entryIds(map.numEntries(), FoldMatrices::none) {}

  /// For each slot, what it adds to the value or the multiplier of each class.
  [[nodiscard]] SparseMatrix expansion() const {
    const std::vector<double> weights = map.weights();
    SparseMatrix matrix;
    const auto add = [&](Index k, double value) {
      matrix.index.push_back(k);
      matrix.value.push_back(value);
    };
    const auto endSlot = [&] { matrix.start.push_back(static_cast<Index>(matrix.index.size())); };
    auto term = map.terms.begin();
    for (Index entry = 0; entry < std::ssize(weights); ++entry, endSlot())
      for (; term != map.terms.end() && term->entry == entry; ++term)
        add(term->source, term->value * (std::same_as<Id, Col> ? weights[entry] : 1));
    for (auto k = static_cast<Index>(map.sizes.size()); k < table.size(); ++k, endSlot())
      add(k, 1);
    return matrix;
  }

  /// What the sums over a class are divided by. It is not part of `expansion`, so that whole
  /// numbers stay whole.
  [[nodiscard]] double divisor(Index k) const { return table.isOfMatrix(k) ? map.sizes[k] : 1; }

  [[nodiscard]] bool isNew(Index slot) const { return slot < std::ssize(entryIds); }
  void markUsed(Index slot) {
    if (isNew(slot))
      entryIds[slot] = 0;
  }

  /// Lists the entries that are used or on a diagonal.
  void assignIds(Index next) {
    const std::vector<double> weights = map.weights();
    for (std::size_t entry = 0; entry < weights.size(); ++entry)
      if (entryIds[entry] != FoldMatrices::none || weights[entry] == 1)
        entryIds[entry] = next++;
  }

  [[nodiscard]] Id idOf(Index slot) const {
    return isNew(slot) ? Id{entryIds[slot]}
                       : table.leader(slot - std::ssize(entryIds) + std::ssize(map.sizes));
  }

  FoldMatrices::Part record(Index firstBlock) {
    for (const PartitionedMatrix &matrix : classes.matrices) {
      const std::vector<ConeMember> &listed = problem.block(matrix.cone).members;
      matrices.push_back({matrix.cone, matrix.order, static_cast<Index>(listed.size())});
      members.insert(members.end(), listed.begin(), listed.end());
      for (Index i = 0; i < matrix.order; ++i)
        std::ranges::copy(matrix.lowerRow(i), std::back_inserter(entryClasses));
    }
    return {classes.followers, matrices, members, entryClasses, map, Cone{firstBlock}, entryIds};
  }

  const ClassTable<Id> table;

private:
  const WorkingProblem &problem;
  const Classes<Id> &classes;
  const BlockMap map;
  std::vector<Index> entryIds;

  std::vector<FoldMatrices::Matrix> matrices;
  std::vector<ConeMember> members;
  std::vector<Index> entryClasses;
};

/// A number of the folded problem, by slots. A cost has no row, and a cone's constant no column.
struct FoldedNumber {
  Index row;
  Index col;
  double value;
};

constexpr Index noSlot = ClassTable<Row>::constant;

/// R'AC and C'c, with zeros where an old number must be overwritten.
void foldColumns(const FoldedSide<Col> &columns, const FoldedSide<Row> &rows,
                 const SparseMatrix &slotsOfRowClass, std::vector<FoldedNumber> &numbers) {
  std::vector<ClassTable<Col>::Sums> totals(columns.table.size());
  for (Index k = 0; k < columns.table.size(); ++k) {
    totals[k] = columns.table.totals(k, rows.table);
    for (auto &term : totals[k])
      term.value /= columns.divisor(k) * (term.key == noSlot ? 1 : rows.divisor(term.key));
  }

  const SparseMatrix expansion = columns.expansion();
  SparseSum<Index> sum;
  const auto take = [&] {
    auto terms = sum.take();
    for (auto &term : terms)
      term.value = term.cancels(blockCancellation) ? 0 : term.value;
    return terms;
  };
  for (Index col = 0; col + 1 < std::ssize(expansion.start); ++col) {
    for (const auto [k, share] : expansion[col])
      for (const auto &term : totals[k])
        sum.add(term.key, share * term.value);
    for (const auto &term : take()) {
      if (term.key == noSlot)
        sum.add(noSlot, term.value);
      else
        for (const auto [row, share] : slotsOfRowClass[term.key])
          sum.add(row, share * term.value);
    }
    for (const auto &term : take())
      if (term.value != 0 || !(columns.isNew(col) || (term.key != noSlot && rows.isNew(term.key))))
        numbers.push_back({term.key, col, term.value});
  }
}

/// The blocks of the constant matrices of the cones on rows.
void foldConstants(const FoldedSide<Col> &columns, const FoldedSide<Row> &rows,
                   const SparseMatrix &slotsOfRowClass, std::vector<FoldedNumber> &numbers) {
  SparseSum<Index> sum;
  for (Index k = 0; k < rows.table.size() && rows.table.isOfMatrix(k); ++k)
    for (const auto &term : rows.table.totals(k, columns.table))
      if (term.key == noSlot)
        for (const auto [row, share] : slotsOfRowClass[k])
          sum.add(row, share * (term.value / rows.divisor(k)));
  for (const auto &term : sum.takeNonzeros(blockCancellation))
    numbers.push_back({term.key, noSlot, term.value});
}

/// Also gives the new members their ids.
FoldMatrices::Data foldData(const WorkingProblem &problem, FoldedSide<Col> &columns,
                            FoldedSide<Row> &rows) {
  const SparseMatrix slotsOfRowClass = transpose(rows.expansion(), rows.table.size());
  std::vector<FoldedNumber> numbers;
  foldColumns(columns, rows, slotsOfRowClass, numbers);
  foldConstants(columns, rows, slotsOfRowClass, numbers);
  for (const auto [row, col, value] : numbers) {
    if (row != noSlot)
      rows.markUsed(row);
    if (col != noSlot)
      columns.markUsed(col);
  }
  rows.assignIds(problem.numRowIds());
  columns.assignIds(problem.numColumnIds());

  FoldMatrices::Data data;
  for (const auto [row, col, value] : numbers)
    if (row == noSlot)
      data.costs.emplace_back(columns.idOf(col), value);
    else if (col == noSlot)
      data.coneConstants.emplace_back(rows.idOf(row), value);
    else
      data.coefficients.push_back({rows.idOf(row), columns.idOf(col), value});
  return data;
}

} // namespace

bool foldMatrices(Rewriter &rewriter, const AdmissiblePartition &partition,
                  const SimpleBlocks &onColumns, const SimpleBlocks &onRows) {
  FoldedSide<Col> columns(rewriter, partition.columns, onColumns);
  FoldedSide<Row> rows(rewriter, partition.rows, onRows);
  if (!columns.table.isEquitable(rows.table) || !rows.table.isEquitable(columns.table))
    return false;

  const FoldMatrices::Data data = foldData(rewriter, columns, rows);
  const Index first = rewriter.numConeIds();
  rewriter.apply(FoldMatrices{columns.record(first),
                              rows.record(first + static_cast<Index>(onColumns.blocks.size())),
                              &data});
  for (Index k = first; k < rewriter.numConeIds(); ++k)
    if (rewriter.block(Cone{k}).order == 1)
      rewriter.splitCone(Cone{k}, std::array{0});
  return true;
}

} // namespace conepass::detail
