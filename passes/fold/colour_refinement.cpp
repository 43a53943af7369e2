#include "conepass/passes/fold/colour_refinement.hpp"

#include "conepass/ir/rewrite/cone_members.hpp"
#include "conepass/passes/analysis/id_set.hpp"
#include "conepass/passes/fold/cells.hpp"

namespace conepass::detail {
namespace {

Residue withNumber(Residue hash, double value) {
  return combine(hash, std::bit_cast<std::uint64_t>(value + 0.0));
}

/// A sum that cancels is the same as none.
Residue withQuadraticSum(Residue hash, Entries<Col> terms) {
  Residue sum;
  for (const Entry<Col> &term : terms)
    sum += Residue::of(term.value);
  return sum == Residue() ? hash : combine(hash, sum.bits());
}

template <RowOrCol Id>
Residue colourInCone(const WorkingProblem &problem, const VectorConeMembers<Id> &inCones, Id id) {
  const auto [cone, role] = inCones[id];
  const ConeBlock &block = problem.block(cone);
  Residue colour = withNumber(Residue::scrambled(block.order), block.exponent);
  colour = combine(combine(colour, static_cast<std::uint64_t>(block.kind)), role);
  if constexpr (std::same_as<Id, Row>)
    return withNumber(colour, problem.coneConstant(id));
  else
    return problem.isInteger(id) ? Residue::scrambled(indexOf(id))
                                 : withNumber(colour, problem.cost(id));
}

template <RowOrCol Id>
Residue initialColour(const WorkingProblem &problem, Id id) {
  bool isAlone = problem.isPinned(id);
  Residue colour;
  if constexpr (std::same_as<Id, Col>) {
    isAlone = !problem.isContinuous(id);
    colour = withNumber(colour, problem.cost(id));
    if (problem.isQuadratic(id))
      colour = withQuadraticSum(colour, problem.quadraticTerms(id));
  }
  if (isAlone)
    return Residue::scrambled(indexOf(id));
  return withNumber(withNumber(colour, problem.bounds(id).lower), problem.bounds(id).upper);
}

/// The rows or the columns, each with a hash that all members of its final class share.
template <RowOrCol Id>
struct Colouring {
  explicit Colouring(const WorkingProblem &problem) : inCones(problem) {
    colours.resize(numIds<Id>(problem));
    for (Index i = 0; i < colours.size(); ++i)
      if (!problem.isRemoved(Id{i})) {
        members.push_back(Id{i});
        colours[Id{i}] = inCones.contains(Id{i}) ? colourInCone(problem, inCones, Id{i})
                                                 : initialColour(problem, Id{i});
      }
    open = members;
  }

  /// Mixes a random combination of each member's sums over the colours across into its own.
  void refine(const WorkingProblem &problem, const Colouring<Across<Id>> &across,
              Numbering &numbering) {
    for (const Id id : open) {
      Residue sum;
      for (const auto [other, value] : problem.entries(id))
        sum += Residue::of(value) * across.colours[other];
      colours[id] = combine(colours[id], sum.bits());
    }
    numbering.reset(open.size());
    Buffer<Index> numbers(open.size());
    std::vector<Index> sizes(open.size());
    for (std::size_t k = 0; k < open.size(); ++k)
      ++sizes[numbers[k] = numbering[colours[open[k]]]];
    count = static_cast<Index>(members.size() - open.size()) + numbering.size();

    std::size_t numOpen = 0;
    for (std::size_t k = 0; k < open.size(); ++k) {
      open[numOpen] = open[k];
      numOpen += sizes[numbers[k]] > 1 ? 1 : 0;
    }
    open.resize(numOpen);
  }

  const VectorConeMembers<Id> inCones;
  std::vector<Id> members;
  /// Those that still share their colour.
  std::vector<Id> open;
  IdArray<Id, Residue> colours;
  /// At most the number of colours.
  Index count = 0;
};

/// Splits the columns by the sums of Q over one of their cells.
void splitByQuadraticTerms(Rewriter &rewriter, std::span<const Col> splitter, Cells<Col> &columns) {
  for (const Col col : splitter) {
    rewriter.spend(std::ssize(rewriter.quadraticTerms(col)));
    for (const auto [other, value] : rewriter.quadraticTerms(col))
      columns.addWeight(other, Residue::of(value));
  }
  columns.split();
}

/// A cone counts as a star of edges, from its first member to each of the others.
template <RowOrCol Id>
void splitByCones(Rewriter &rewriter, std::span<const Id> splitter,
                  const VectorConeMembers<Id> &inCones, Cells<Id> &cells) {
  if (inCones.empty())
    return;
  for (const Id id : splitter) {
    if (!inCones.contains(id))
      continue;
    const std::span<const ConeMember> members = rewriter.block(inCones[id].cone).members;
    const Id first{members.front().index};
    if (id != first)
      cells.addWeight(first, Residue::of(1));
    else
      for (const ConeMember &member : members.subspan(1))
        cells.addWeight(Id{member.index}, Residue::of(1));
    rewriter.spend(id == first ? std::ssize(members) : 1);
  }
  cells.split();
}

/// Splits `others` by the sums over one pending cell. Returns false if there is none.
template <RowOrCol Id>
bool splitAcross(Rewriter &rewriter, const VectorConeMembers<Id> &inCones, Cells<Id> &own,
                 Cells<Across<Id>> &others) {
  const auto splitter = own.takePending();
  if (!splitter)
    return false;
  for (const Id id : *splitter) {
    rewriter.spend(rewriter.size(id));
    for (const auto [other, value] : rewriter.entries(id))
      others.addWeight(other, Residue::of(value));
  }
  others.split();
  splitByCones(rewriter, *splitter, inCones, own);
  if constexpr (std::same_as<Id, Col>)
    if (rewriter.hasQuadraticTerms())
      splitByQuadraticTerms(rewriter, *splitter, own);
  return true;
}

} // namespace

std::optional<Partition> coarsestEquitablePartition(Rewriter &rewriter, Index mostClasses) {
  // Plain sweeps are several times cheaper than splitting cells, and a few of them settle most
  // problems. They go on only while the colours multiply, so there are O(log n) of them.
  constexpr double leastGrowth = 1.05;
  Colouring<Row> rows(rewriter);
  Colouring<Col> columns(rewriter);
  Numbering numbering;
  for (Index before = -1; rows.count + columns.count > leastGrowth * before;) {
    before = rows.count + columns.count;
    rows.refine(rewriter, columns, numbering);
    if (rows.count + columns.count <= mostClasses)
      columns.refine(rewriter, rows, numbering);
    if (rows.count + columns.count > mostClasses || !rewriter.spend(rewriter.numNonzeros()))
      return std::nullopt;
  }

  Cells<Row> rowCells(rows.members, rows.colours);
  Cells<Col> columnCells(columns.members, columns.colours);
  while (splitAcross(rewriter, rows.inCones, rowCells, columnCells) ||
         splitAcross(rewriter, columns.inCones, columnCells, rowCells))
    if (rowCells.size() + columnCells.size() > mostClasses || !rewriter.spend(1))
      return std::nullopt;
  return Partition{rowCells.leaders(), columnCells.leaders()};
}

} // namespace conepass::detail
