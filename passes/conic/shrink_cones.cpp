#include "conepass/passes/conic/shrink_cones.hpp"

#include "conepass/ir/cones/margin.hpp"
#include "conepass/ir/cones/measures.hpp"
#include "conepass/ir/cones/traits.hpp"
#include "conepass/ir/rewrite/row_cone_operations.hpp"
#include "conepass/ir/transforms/row_cones.hpp"

namespace conepass::detail {
namespace {

/// The constants c of the tail become the one member |c|, or none if that is zero.
void mergeConstantsOfTail(Rewriter &rewriter, Cone cone) {
  const ConeBlock &block = rewriter.block(cone);
  std::vector<Row> rows;
  std::vector<double> basis;
  for (const ConeMember &member : std::span(block.members).subspan(numSignedEntries(block)))
    if (const Row row{member.index}; rewriter.size(row) == 0) {
      rows.push_back(row);
      basis.push_back(-rewriter.coneConstant(row));
    }

  std::vector<CompressTail::NewMember> merged;
  const double norm = normOf(basis);
  if (norm > 0)
    merged.push_back({.constant = -norm});
  else
    basis.clear();
  if (merged.size() == rows.size())
    return;
  for (double &value : basis)
    value /= norm;
  rewriter.because([] { return "they are constant"; });
  rewriter.apply(CompressTail{cone, rows, Row{rewriter.numRowIds()}, basis, merged});
}

/// The sieve finds the faces of the other kinds.
std::optional<Index> zeroHead(const WorkingProblem &problem, const ConeBlock &block) {
  if (traitsOf(block.kind).numUnitGenerators(block) > 0)
    return std::nullopt;
  for (Index i = numSignedEntries(block) - 1; i >= 0; --i)
    if (const Row row{block.members[i].index};
        problem.size(row) == 0 && problem.coneConstant(row) == 0)
      return i;
  return std::nullopt;
}

/// A signed entry that is a negative constant leaves no point.
bool refute(Rewriter &rewriter, const ConeBlock &block) {
  for (const ConeMember &member : std::span(block.members).first(numSignedEntries(block)))
    if (const Entry multiplier{Row{member.index}, 1.0};
        rewriter.size(multiplier.id) == 0 &&
        rewriter.coneConstant(multiplier.id) > tolerance::verdict) {
      rewriter.proveInfeasible({&multiplier, 1});
      return true;
    }
  return false;
}

void linearize(Rewriter &rewriter, Cone cone) {
  const ConeBlock &block = rewriter.block(cone);
  const auto varies = [&](ConeMember member) { return rewriter.size(Row{member.index}) > 0; };
  const auto numVarying = std::ranges::count_if(block.members, varies);
  if (block.order == numSignedEntries(block))
    flattenCone(rewriter, cone, std::nullopt);
  else if (const std::optional<Index> zero = zeroHead(rewriter, block); zero && numVarying > 0)
    flattenCone(rewriter, cone, zero);
  else if (numVarying == 1)
    sliceCone(rewriter, cone, std::ranges::find_if(block.members, varies)->i);
}

} // namespace

void ShrinkCones::run(Rewriter &rewriter) {
  for (const Cone cone : rewriter.cones()) {
    const ConeBlock &block = rewriter.block(cone);
    if (!rewriter.isOnRows(cone) || !hasMargin(block))
      continue;
    if (!rewriter.spend(block.order) || refute(rewriter, block))
      return;
    if (boundsNorm(block))
      mergeConstantsOfTail(rewriter, cone);
    linearize(rewriter, cone);
  }
}

} // namespace conepass::detail
