// One step of facial reduction, for any inner approximation of the cones' duals.
#pragma once

#include "conepass/ir/rewrite/rewriter.hpp"

namespace conepass {

/// Lists rays of the dual of a cone. The approximation is all that they combine to. It is asked
/// again after each step, for the smaller cone.
using GeneratorSource = std::function<std::vector<Generator>(const WorkingProblem &, Cone)>;

/// The unit vectors; for a second-order cone, its heads.
std::vector<Generator> diagonalGenerators(const WorkingProblem &problem, Cone cone);
/// Those, and the sums and differences of two unit vectors.
std::vector<Generator> dominantGenerators(const WorkingProblem &problem, Cone cone);

/// Finds, by one LP, the certificate that uses the most generators and linear inequalities, and
/// restricts the problem to its face. Returns whether there was one.
bool reduceFace(Rewriter &rewriter, const GeneratorSource &generators,
                std::int64_t workLimit = unlimitedWork);

namespace detail {

/// The same for sums of semidefinite matrices that each fill `width` rows, by a conic problem.
bool reduceFaceByWidth(Rewriter &rewriter, Index width, std::int64_t workLimit);

} // namespace detail
} // namespace conepass
