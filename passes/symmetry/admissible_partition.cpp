#include "conepass/passes/symmetry/admissible_partition.hpp"

#include "conepass/passes/symmetry/candidates.hpp"
#include "conepass/passes/symmetry/entry_colouring.hpp"

#include <map>

namespace conepass::detail {
namespace {

/// How far a refinement has come.
struct Progress {
  std::int64_t numColours = 0;
  /// No more than the simple blocks will hold.
  double leastEntries = 0;

  Progress operator+(Progress other) const {
    return {numColours + other.numColours, leastEntries + other.leastEntries};
  }
};

/// The colours of the rows, or of the columns, and of the matrices on them.
template <RowOrCol Id>
class Colours {
public:
  Colours(const WorkingProblem &problem, std::span<const Cone> cones, std::uint64_t seed)
      : members(problem, cones, seed) {
    for (const Cone cone : cones)
      if (problem.isOnRows(cone) == std::same_as<Id, Row>)
        matrices.emplace_back(problem, cone, members);
  }

  Index count() { return members.count(numbering); }

  /// With k colours of indices, the block that holds the matrix of ones has at least the order k.
  Progress refineIndices() {
    for (EntryColouring<Id> &matrix : matrices)
      matrix.refineIndices(members);
    Progress progress{count()};
    std::map<std::uint64_t, Index> kinds;
    for (const EntryColouring<Id> &matrix : matrices)
      kinds[matrix.signature().bits()] = countIndices(matrix);
    for (const auto &[signature, numColours] : kinds)
      progress = progress + Progress{numColours, entriesInMatrix(numColours)};
    return progress;
  }

  /// Leaves alone each cone that has no copy, and no two indices alike.
  void setAsideRigidMatrices() {
    std::map<std::uint64_t, Index> copies;
    for (const EntryColouring<Id> &matrix : matrices)
      ++copies[matrix.signature().bits()];
    std::erase_if(matrices, [&](const EntryColouring<Id> &matrix) {
      return copies[matrix.signature().bits()] == 1 && countIndices(matrix) == matrix.order;
    });
  }

  /// The blocks hold an entry for each class, and few of them can have the order 1.
  Progress refineEntries() {
    double orders = 0;
    for (EntryColouring<Id> &matrix : matrices) {
      matrix.refineEntries(members);
      orders += matrix.order;
    }
    const Index numMemberColours = count();
    numberEntries();
    return {numMemberColours + numbering.size(), std::max(numbering.size() - orders, 0.0)};
  }

  Classes<Id> classes() {
    Classes<Id> result{followers()};
    numberEntries();
    for (const EntryColouring<Id> &matrix : matrices) {
      const std::size_t order = matrix.order;
      std::vector<Index> numbers(order * order);
      for (Index i = 0; i < matrix.order; ++i)
        for (Index j = 0; j <= i; ++j)
          numbers[i * order + j] = numbers[j * order + i] =
              numbering[matrix.entries[packedIndex(i, j)]];
      result.matrices.push_back({matrix.cone, matrix.order, std::move(numbers)});
    }
    result.numOfMatrices = numbering.size();
    return result;
  }

  SignedColouring<Id> members;

private:
  Index countIndices(const EntryColouring<Id> &matrix) {
    numbering.reset(matrix.indices.size());
    for (const Residue colour : matrix.indices)
      numbering[colour];
    return numbering.size();
  }

  void numberEntries() {
    std::size_t numEntries = 0;
    for (const EntryColouring<Id> &matrix : matrices)
      numEntries += matrix.entries.size();
    numbering.reset(numEntries);
    for (const EntryColouring<Id> &matrix : matrices)
      for (const Residue colour : matrix.entries)
        numbering[colour];
  }

  std::vector<FoldMatrices::Follower> followers() {
    std::vector<FoldMatrices::Follower> list;
    std::vector<Id> leaders;
    numbering.reset(members.linear().size());
    for (const Id id : members.linear()) {
      if (members[id] == Residue())
        list.push_back({indexOf(id), FoldMatrices::none, 1});
      else if (const Index k = numbering[magnitudeOf(members[id])]; k == std::ssize(leaders))
        leaders.push_back(id);
      else
        list.push_back(
            {indexOf(id), indexOf(leaders[k]), members.factor(id) / members.factor(leaders[k])});
    }
    std::ranges::stable_sort(list, {}, &FoldMatrices::Follower::leader);
    return list;
  }

  std::vector<EntryColouring<Id>> matrices;
  Numbering numbering;
};

class PartitionSearch {
public:
  PartitionSearch(Rewriter &rewriter, std::span<const Cone> cones, double mostEntries,
                  std::uint64_t seed)
      : rewriter(rewriter), mostEntries(mostEntries), columns(rewriter, cones, seed),
        rows(rewriter, cones, seed), sweepWork(std::int64_t{rewriter.numNonzeros()} +
                                               rewriter.numRows() + rewriter.numColumns()) {
    // The entries of the matrices have no scale, so what meets them is scaled first.
    const bool areOnRows = !cones.empty() && rewriter.isOnRows(cones.front());
    if (areOnRows)
      columns.members.scale(rows.members);
    rows.members.scale(columns.members);
    if (!areOnRows)
      columns.members.scale(rows.members);
    double cubes = 0;
    for (const Cone cone : cones)
      cubes += std::pow(rewriter.block(cone).order, 3);
    squaringWork = static_cast<std::int64_t>(cubes / flopsPerWork);
    // A long chain of linear constraints takes a sweep for each link, which small cones do not
    // earn.
    sweepsLeft = 30 + (100'000 + 5 * squaringWork) / (sweepWork + 1);
  }

  std::optional<AdmissiblePartition> run() && {
    const auto byIndices = [&]() -> std::optional<Progress> {
      if (!sweep())
        return std::nullopt;
      return columns.refineIndices() + rows.refineIndices();
    };
    const auto byEntries = [&]() -> std::optional<Progress> {
      if (!rewriter.spend(squaringWork))
        return std::nullopt;
      const Progress progress = columns.refineEntries() + rows.refineEntries();
      return sweepUntilStable() ? std::optional(progress) : std::nullopt;
    };
    if (!repeat(byIndices))
      return std::nullopt;
    columns.setAsideRigidMatrices();
    rows.setAsideRigidMatrices();
    if (!repeat(byEntries))
      return std::nullopt;
    return AdmissiblePartition{columns.classes(), rows.classes()};
  }

private:
  /// Takes steps until one splits no class. Returns false if the search is to be given up.
  bool repeat(const auto &step) const {
    for (std::int64_t before = -1;;) {
      const std::optional<Progress> progress = step();
      if (!progress || progress->leastEntries > mostEntries)
        return false;
      if (std::exchange(before, progress->numColours) >= progress->numColours)
        return true;
    }
  }

  bool sweep() {
    rows.members.refine(columns.members);
    columns.members.refine(rows.members);
    return --sweepsLeft >= 0 && rewriter.spend(2 * sweepWork);
  }

  bool sweepUntilStable() {
    ++sweepsLeft;
    for (Index before = columns.count() + rows.count(); sweep();)
      if (const Index now = columns.count() + rows.count(); std::exchange(before, now) >= now)
        return true;
    return false;
  }

  Rewriter &rewriter;
  const double mostEntries;
  Colours<Col> columns;
  Colours<Row> rows;
  const std::int64_t sweepWork;
  std::int64_t squaringWork;
  std::int64_t sweepsLeft;
};

} // namespace

std::optional<AdmissiblePartition> coarsestAdmissiblePartition(Rewriter &rewriter,
                                                               std::span<const Cone> cones,
                                                               double mostEntries,
                                                               std::uint64_t seed) {
  return PartitionSearch(rewriter, cones, mostEntries, seed).run();
}

} // namespace conepass::detail
