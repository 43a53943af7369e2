// The transforms behind the rewriter's own operations.
#pragma once

#include "conepass/ir/transforms/bounds.hpp"
#include "conepass/ir/transforms/cliques.hpp"
#include "conepass/ir/transforms/cones.hpp"
#include "conepass/ir/transforms/elimination.hpp"
#include "conepass/ir/transforms/epigraph.hpp"
#include "conepass/ir/transforms/faces.hpp"
#include "conepass/ir/transforms/folding.hpp"
#include "conepass/ir/transforms/integer.hpp"
#include "conepass/ir/transforms/matrix_folding.hpp"
#include "conepass/ir/transforms/merging.hpp"
#include "conepass/ir/transforms/quadratic.hpp"
#include "conepass/ir/transforms/removal.hpp"
#include "conepass/ir/transforms/row_cones.hpp"
#include "conepass/ir/transforms/squares.hpp"

namespace conepass::detail {

using BuiltinTransforms =
    TypeList<FixColumn, DropRow, DriveToInfinity, TightenBounds, DropColumnBound, DropRowSide,
             MakeTight, LimitDual, Pivot, AddEquation, MergeRows, MergeColumns, AbsorbSlack,
             AddConeMember, ExpressColumn, ReleaseRow, ShrinkCone, RaiseDual, SplitCone, BoundHead,
             Fold, FixQuadraticColumn, SquareRows, SquareColumns, MoveConeToRows, DropCone,
             RaiseHead, SliceCone, FlattenCone, CompressTail, FoldMatrices, DecomposeCone,
             MoveConeToColumns, ExpandSquares, FoldCones, RestateRow, AddRow, NarrowBounds,
             SetIntegrality>;

} // namespace conepass::detail
