// The passes that conepass ships. docs/passes.md lists the papers that their headers cite.
#pragma once

#include "conepass/passes/chordal/chordal.hpp"
#include "conepass/passes/conic/compress_norms.hpp"
#include "conepass/passes/conic/cones_to_rows.hpp"
#include "conepass/passes/conic/duplicate_cones.hpp"
#include "conepass/passes/conic/facial.hpp"
#include "conepass/passes/conic/normal_equations.hpp"
#include "conepass/passes/conic/quadratic_epigraph.hpp"
#include "conepass/passes/conic/redundant_cones.hpp"
#include "conepass/passes/conic/shrink_cones.hpp"
#include "conepass/passes/conic/sieve.hpp"
#include "conepass/passes/conic/split_cones.hpp"
#include "conepass/passes/conic/trivial_cones.hpp"
#include "conepass/passes/fold/fold.hpp"
#include "conepass/passes/integer/divide_rows.hpp"
#include "conepass/passes/integer/dual_bounds.hpp"
#include "conepass/passes/integer/dual_substitution.hpp"
#include "conepass/passes/integer/enumerate.hpp"
#include "conepass/passes/integer/implied_integers.hpp"
#include "conepass/passes/integer/integer_dominance.hpp"
#include "conepass/passes/integer/integer_stuffing.hpp"
#include "conepass/passes/integer/joint_dual_fixing.hpp"
#include "conepass/passes/integer/merge_cliques.hpp"
#include "conepass/passes/integer/probing.hpp"
#include "conepass/passes/integer/substitute_integers.hpp"
#include "conepass/passes/integer/tighten_coefficients.hpp"
#include "conepass/passes/linear/aggregate.hpp"
#include "conepass/passes/linear/cone_face.hpp"
#include "conepass/passes/linear/dependent_equations.hpp"
#include "conepass/passes/linear/dominated_columns.hpp"
#include "conepass/passes/linear/doubleton_equations.hpp"
#include "conepass/passes/linear/doubleton_singletons.hpp"
#include "conepass/passes/linear/drop_bounds.hpp"
#include "conepass/passes/linear/dual_fixing.hpp"
#include "conepass/passes/linear/duplicate_columns.hpp"
#include "conepass/passes/linear/duplicate_rows.hpp"
#include "conepass/passes/linear/empty_columns.hpp"
#include "conepass/passes/linear/empty_rows.hpp"
#include "conepass/passes/linear/fixed_columns.hpp"
#include "conepass/passes/linear/forcing_rows.hpp"
#include "conepass/passes/linear/free_singletons.hpp"
#include "conepass/passes/linear/pairwise_dominance.hpp"
#include "conepass/passes/linear/singleton_rows.hpp"
#include "conepass/passes/linear/singleton_stuffing.hpp"
#include "conepass/passes/linear/slack_columns.hpp"
#include "conepass/passes/linear/sparsify.hpp"
#include "conepass/passes/linear/tighten_bounds.hpp"
#include "conepass/passes/symmetry/symmetry.hpp"

namespace conepass::detail {

using BuiltinPasses =
    TypeList<FixedColumns, SingletonRows, ForcingRows, EmptyRows, DualFixing, EmptyColumns,
             FreeSingletons, DoubletonSingletons, DoubletonEquations, DuplicateRows,
             DuplicateColumns, DominatedColumns, Aggregate, SlackColumns, SingletonStuffing,
             BoundTightening, PairwiseDominance, Sparsify, DependentEquations, DropBounds, Folding,
             ConeFace, TrivialCones, Sieve, SplitCones, Facial, QuadraticEpigraph, ConesToRows,
             ShrinkCones, RedundantCones, DuplicateCones, CompressNorms, NormalEquations, Symmetry,
             Chordal, IntegerStuffing, IntegerDominance, TightenCoefficients, DivideRows,
             ImpliedIntegers, SubstituteIntegers, DualBounds, DualSubstitution, JointDualFixing,
             Probing, Enumerate, MergeCliques>;

} // namespace conepass::detail
