#include "conepass/passes/symmetry/simple_blocks.hpp"

#include "conepass/passes/symmetry/dense_square.hpp"
#include "conepass/passes/symmetry/invariant_subspaces.hpp"

#include <map>

namespace conepass::detail {
namespace {

std::vector<double> classSizes(std::span<const PartitionedMatrix> matrices) {
  std::vector<double> sizes;
  for (const PartitionedMatrix &matrix : matrices) {
    sizes.resize(std::max<std::size_t>(sizes.size(), std::ranges::max(matrix.classes) + 1));
    for (const Index k : matrix.classes)
      ++sizes[k];
  }
  return sizes;
}

std::vector<Fibre> fibresOf(const PartitionedMatrix &matrix) {
  std::map<Index, Fibre> byClass;
  for (Index i = 0; i < matrix.order; ++i)
    byClass[matrix.row(i)[i]].push_back(i);
  std::vector<Fibre> fibres;
  fibres.reserve(byClass.size());
  for (auto &[number, fibre] : byClass)
    fibres.push_back(std::move(fibre));
  return fibres;
}

class BlockBuilder {
public:
  explicit BlockBuilder(std::span<const PartitionedMatrix> matrices)
      : result{classSizes(matrices)}, sums(result.sizes.size()), isSeen(result.sizes.size()) {}

  /// Does nothing for a copy of an earlier matrix, which has the same classes.
  void add(const PartitionedMatrix &matrix, int generators, RandomValues &random) {
    if (isSeen[matrix.classes[0]])
      return;
    for (const Index k : matrix.classes)
      isSeen[k] = true;
    const std::vector<Fibre> fibres = fibresOf(matrix);
    const auto copies = static_cast<Index>(result.sizes[matrix.classes[0]]) /
                        static_cast<Index>(std::ranges::count(matrix.classes, matrix.classes[0]));
    for (const auto &[basis, multiplicity] :
         findInvariantSubspaces(matrix, fibres, generators, random)) {
      result.blocks.push_back({static_cast<Index>(basis.size()), copies * multiplicity});
      for (std::size_t a = 0; a < basis.size(); ++a)
        for (std::size_t b = 0; b <= a; ++b)
          addEntry(matrix, fibres, basis[a], basis[b]);
    }
  }

  SimpleBlocks result;

private:
  struct Sum {
    double value = 0;
    Index count = 0;
  };

  /// u'Bv, for the matrix B of each class.
  void addEntry(const PartitionedMatrix &matrix, std::span<const Fibre> fibres,
                const InvariantSubspace::Vector &u, const InvariantSubspace::Vector &v) {
    const Fibre &left = fibres[u.fibre];
    const Fibre &right = fibres[v.fibre];
    for (std::size_t a = 0; a < left.size(); ++a) {
      const std::span<const Index> row = matrix.row(left[a]);
      const double factor = u.values[a];
      for (std::size_t b = 0; b < right.size(); ++b)
        sums[row[right[b]]].value += factor * v.values[b];
    }
    // Every row of a fibre has a class equally often.
    for (const Index j : right)
      if (const Index k = matrix.row(left[0])[j]; sums[k].count++ == 0)
        touched.push_back(k);

    // Many of these numbers are whole, and above all zero, but for rounding errors.
    for (const Index k : touched) {
      const auto [value, count] = std::exchange(sums[k], {});
      const double norm = count * std::sqrt(static_cast<double>(left.size()) / std::ssize(right));
      const bool isWhole = std::abs(value - std::round(value)) <= tolerance::cancellation * norm;
      if (!isWhole || std::round(value) != 0)
        result.terms.push_back({k, numEntries, isWhole ? std::round(value) : value});
    }
    touched.clear();
    ++numEntries;
  }

  std::vector<Sum> sums;
  std::vector<Index> touched;
  std::vector<bool> isSeen;
  Index numEntries = 0;
};

bool agree(std::span<const double> expected, std::span<const double> found) {
  double largest = 0;
  for (const double value : expected)
    largest = std::max(largest, std::abs(value));
  return std::ranges::equal(expected, found,
                            [&](double a, double b) { return std::abs(a - b) <= 1e-10 * largest; });
}

std::vector<double> multiply(const PartitionedMatrix &matrix, std::span<const double> element,
                             std::span<const double> vector) {
  std::vector<double> image(matrix.order);
  for (Index i = 0; i < matrix.order; ++i)
    for (Index j = 0; j < matrix.order; ++j)
      image[i] += element[matrix.row(i)[j]] * vector[j];
  return image;
}

} // namespace

bool isIsomorphism(const BlockMap &map, std::span<const PartitionedMatrix> matrices,
                   std::uint64_t seed) {
  RandomValues random(~seed);
  const std::vector<double> element = random.draw(map.sizes.size());
  const std::vector<double> blocks = map.compress(element);
  std::vector<double> squaredBlocks;
  for (const BlockMap::Block &block : map.blocks) {
    const auto entries = std::span(blocks).subspan(squaredBlocks.size(), packedSize(block.order));
    std::ranges::copy(squareOf(entries, block.order), std::back_inserter(squaredBlocks));
  }
  const std::vector<double> square = map.restore(squaredBlocks);
  return agree(element, map.restore(blocks)) && agree(squaredBlocks, map.compress(square)) &&
         std::ranges::all_of(matrices, [&](const PartitionedMatrix &matrix) {
           const std::vector<double> probe = random.draw(matrix.order);
           return agree(multiply(matrix, element, multiply(matrix, element, probe)),
                        multiply(matrix, square, probe));
         });
}

std::optional<SimpleBlocks> findSimpleBlocks(Rewriter &rewriter,
                                             std::span<const PartitionedMatrix> matrices,
                                             std::uint64_t seed) {
  double flops = 0;
  for (const PartitionedMatrix &matrix : matrices)
    flops += 10 * std::pow(matrix.order, 3);
  RandomValues random(seed);
  for (const int generators : {1, 4, 8}) {
    if (!rewriter.spend(static_cast<std::int64_t>(flops / flopsPerWork)))
      break;
    BlockBuilder builder(matrices);
    for (const PartitionedMatrix &matrix : matrices)
      builder.add(matrix, generators, random);
    if (isIsomorphism(builder.result.map(), matrices, seed))
      return std::move(builder.result);
  }
  return std::nullopt;
}

} // namespace conepass::detail
