// Splitting the algebra of a partition into its simple blocks.
#pragma once

#include "conepass/passes/symmetry/admissible_partition.hpp"

namespace conepass::detail {

/// The arrays of a BlockMap.
struct SimpleBlocks {
  std::vector<double> sizes;
  std::vector<BlockMap::Block> blocks;
  std::vector<BlockMap::Term> terms;

  [[nodiscard]] BlockMap map() const { return {sizes, blocks, terms}; }
};

/// Whether `map` loses nothing and takes squares to squares, tried on a random matrix. If so, the
/// classes span a Jordan algebra, and a matrix in it is semidefinite just when its blocks are.
bool isIsomorphism(const BlockMap &map, std::span<const PartitionedMatrix> matrices,
                   std::uint64_t seed);

/// One copy of each block, verified by `isIsomorphism`. A block over the complex numbers or the
/// quaternions comes as a real one of two or four times its order.
std::optional<SimpleBlocks> findSimpleBlocks(Rewriter &rewriter,
                                             std::span<const PartitionedMatrix> matrices,
                                             std::uint64_t seed);

} // namespace conepass::detail
