#include "conepass/runtime/solvers/csdp_call.hpp"

#include "conepass/runtime/solvers/child_process.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <csdp/declarations.h>
#include <deque>
#include <ranges>
#include <utility>

namespace {

/// What the run on this thread shares with the callback.
struct CsdpWatch {
  const std::function<bool()> &shouldStop;
  int iterations = 0;
  bool hasDiverged = false;
};
thread_local CsdpWatch *csdpWatch = nullptr;

/// CSDP's searches for a step never end once a product has overflowed.
bool isModerate(blockmatrix matrix) { return Fnorm(matrix) < 1e70; }

} // namespace

/// CSDP calls this at each iteration, and lets the program define it.
extern "C" [[gnu::visibility("default")]] int
user_exit(int /*n*/, int /*k*/, blockmatrix /*c*/, double * /*a*/,
          double /*dobj*/, // NOLINT(readability-identifier-naming)
          double /*pobj*/, double /*offset*/, constraintmatrix * /*constraints*/, blockmatrix x,
          double * /*y*/, blockmatrix z, paramstruc /*parameters*/) {
  if (csdpWatch == nullptr)
    return 0;
  ++csdpWatch->iterations;
  csdpWatch->hasDiverged = !isModerate(x) || !isModerate(z);
  return csdpWatch->hasDiverged || (csdpWatch->shouldStop && csdpWatch->shouldStop()) ? 1 : 0;
}

namespace conepass::detail {
namespace {

// CSDP counts from 1 in every array but its matrices.

/// Owns all that CSDP is given pointers to.
class Workspace {
public:
  explicit Workspace(const std::vector<Index> &orders) : orders(orders) {}

  double *vector(std::size_t size) { return numbers.emplace_back(size + 1).data(); }

  blockmatrix matrix(blockcat category = MATRIX) {
    const auto sizeOf = [&](Index order) -> std::size_t {
      return order < 0            ? 1 - order
             : category == MATRIX ? static_cast<std::size_t>(order) * order
                                  : packedSize(order);
    };
    std::size_t total = 0;
    for (const Index order : orders)
      total += sizeOf(order);
    double *next = vector(total);
    std::vector<blockrec> &blocks = records.emplace_back(1);
    for (const Index order : orders)
      blocks.push_back({{std::exchange(next, next + sizeOf(order))},
                        order < 0 ? DIAG : category,
                        std::abs(order)});
    return {static_cast<int>(orders.size()), blocks.data()};
  }

private:
  const std::vector<Index> &orders;
  std::deque<std::vector<double>> numbers;
  std::deque<std::vector<blockrec>> records;
};

double &entryOf(const blockrec &block, Index i, Index j) {
  return block.blockcategory == DIAG
             ? block.data.vec[i + 1]
             : block.data.mat[static_cast<std::size_t>(j) * block.blocksize + i];
}

/// The constraints, as lists of sparse blocks that are linked by constraint and by block.
class Constraints {
public:
  std::vector<constraintmatrix> byConstraint;
  std::vector<sparseblock *> byBlock;

  explicit Constraints(const SdpaData &data)
      : byConstraint(data.costs.size() + 1), byBlock(data.blocks.size() + 1) {
    std::vector<SdpaData::Entry> entries = data.entries;
    std::erase_if(entries, [](const SdpaData::Entry &entry) { return entry.matrix == 0; });
    std::ranges::sort(entries, {}, [](const SdpaData::Entry &e) {
      return std::tuple(e.matrix, e.block, e.j, e.i);
    });
    values.reserve(entries.size() + 1);
    rows.reserve(entries.size() + 1);
    columns.reserve(entries.size() + 1);
    for (const auto &[matrix, block, i, j, value] : entries) {
      if (blocks.empty() || blocks.back().constraintnum != matrix ||
          blocks.back().blocknum != block + 1)
        blocks.push_back({nullptr, nullptr, &values.back(), &rows.back(), &columns.back(), 0,
                          block + 1, std::abs(data.blocks[block]), matrix, 1});
      ++blocks.back().numentries;
      values.push_back(value);
      rows.push_back(j + 1);
      columns.push_back(i + 1);
    }

    for (sparseblock &block : std::views::reverse(blocks)) {
      block.next = std::exchange(byConstraint[block.constraintnum].blocks, &block);
      block.nextbyblock = std::exchange(byBlock[block.blocknum], &block);
      // Dense products cost the cube of the order; sparse ones the entries squared, for each
      // partner.
      const double count = block.numentries;
      const bool isDense =
          data.blocks[block.blocknum - 1] > 0 && count > 5 &&
          8 * static_cast<double>(data.costs.size()) * count * count > std::pow(block.blocksize, 3);
      block.issparse = isDense ? 0 : 1;
    }
  }

private:
  std::deque<sparseblock> blocks;
  std::vector<double> values{0};
  std::vector<int> rows{0};
  std::vector<int> columns{0};
};

/// The pattern of all the data, which CSDP allocates.
struct Fill : constraintmatrix {
  Fill() : constraintmatrix{nullptr} {}
  Fill(const Fill &) = delete;
  Fill &operator=(const Fill &) = delete;
  ~Fill() {
    while (blocks != nullptr) {
      std::free(blocks->entries);
      std::free(blocks->iindices);
      std::free(blocks->jindices);
      std::free(std::exchange(blocks, blocks->next));
    }
  }
};

/// Multiples of the identity that are large against the data, as in Borchers's paper on CSDP.
void setStartingPoint(const SdpaData &data, int order, blockmatrix x, blockmatrix z) {
  std::vector<double> norms(data.costs.size() + 1);
  for (const auto &[matrix, block, i, j, value] : data.entries)
    norms[matrix] += (i == j ? 1 : 2) * value * value;
  double primal = 0;
  for (std::size_t k = 0; k < data.costs.size(); ++k)
    primal =
        std::max(primal, order * (1 + std::abs(data.costs[k])) / (1 + std::sqrt(norms[k + 1])));
  const double dual = (1 + std::sqrt(std::ranges::max(norms))) / std::sqrt(order);
  for (int block = 1; block <= x.nblocks; ++block)
    for (Index i = 0; i < x.blocks[block].blocksize; ++i) {
      entryOf(x.blocks[block], i, i) = 10 * primal;
      entryOf(z.blocks[block], i, i) = 10 * dual;
    }
}

std::vector<std::vector<double>> packed(blockmatrix matrix) {
  std::vector<std::vector<double>> blocks(matrix.nblocks);
  for (int k = 0; k < matrix.nblocks; ++k) {
    const blockrec &block = matrix.blocks[k + 1];
    for (Index i = 0; i < block.blocksize; ++i)
      for (Index j = block.blockcategory == DIAG ? i : 0; j <= i; ++j)
        blocks[k].push_back(entryOf(block, j, i));
  }
  return blocks;
}

Status statusOf(int code) {
  constexpr int stopped = 10;
  return code == 1         ? Status::Infeasible
         : code == 2       ? Status::InfeasibleOrUnbounded
         : code == stopped ? Status::Limit
                           : Status::Optimal;
}

SolveResult runHere(const SdpaData &data, const CsdpOptions &options, SdpaPoint &point) {
  const auto k = static_cast<int>(data.costs.size());
  int n = 0;
  for (const Index order : data.blocks)
    n += std::abs(order);

  Workspace space(data.blocks);
  const blockmatrix objective = space.matrix();
  for (const auto &[matrix, block, i, j, value] : data.entries)
    if (matrix == 0)
      entryOf(objective.blocks[block + 1], i, j) = entryOf(objective.blocks[block + 1], j, i) =
          value;
  double *sides = space.vector(k);
  std::ranges::copy(data.costs, sides + 1);
  Constraints constraints(data);

  const blockmatrix x = space.matrix();
  const blockmatrix z = space.matrix();
  double *y = space.vector(k);
  setStartingPoint(data, n, x, z);
  const auto matrix = [&] { return space.matrix(); };
  const auto triangle = [&] { return space.matrix(PACKEDMATRIX); };
  const auto vector = [&] { return space.vector(std::max(n, k)); };
  const std::size_t stride = k % 2 == 0 ? k + 1 : k;
  double *schur = space.vector(stride * stride);

  // CSDP exits if it cannot allocate the pattern, so have that much memory refused here first.
  const blockmatrix scratch = matrix();
  std::vector<std::byte>().reserve(64 * (data.entries.size() + n + data.blocks.size()));
  Fill fill;
  makefill(k, objective, constraints.byConstraint.data(), &fill, scratch, 0);

  const CsdpParameters &given = options.parameters;
  const paramstruc parameters{.axtol = given.axtol,
                              .atytol = given.atytol,
                              .objtol = given.objtol,
                              .pinftol = given.pinftol,
                              .dinftol = given.dinftol,
                              .maxiter = given.maxiter,
                              .minstepfrac = given.minstepfrac,
                              .maxstepfrac = given.maxstepfrac,
                              .minstepp = 1e-8,
                              .minstepd = 1e-8,
                              .usexzgap = 1,
                              .tweakgap = 0,
                              .affine = 0,
                              .perturbobj = given.perturbobj,
                              .fastmode = 0};
  double primalObjective = 0;
  double dualObjective = 0;
  CsdpWatch watch{options.shouldStop};
  csdpWatch = &watch;
  const int code =
      sdp(n, k, objective, sides, 0, constraints.byConstraint.data(), constraints.byBlock.data(),
          fill, x, y, z, triangle(), triangle(), &primalObjective, &dualObjective, scratch,
          matrix(), matrix(), vector(), vector(), vector(), vector(), vector(), vector(), vector(),
          vector(), vector(), triangle(), vector(), triangle(), matrix(), schur, vector(), matrix(),
          matrix(), vector(), vector(), vector(), given.printlevel, parameters);
  csdpWatch = nullptr;
  if (watch.hasDiverged)
    return {};
  point = {{y + 1, y + 1 + k}, packed(x)};
  return {.solution = {statusOf(code)}, .effort = {watch.iterations}};
}

SolveResult runCsdpInChild(const SdpaData &data, const CsdpOptions &options, SdpaPoint &point,
                           std::unique_lock<std::timed_mutex> turn) {
  const auto work = [&] {
    const SolveResult result = runHere(data, {options.parameters}, point);
    return Parcel::of(result.solution.status, result.effort, point.x, point.y);
  };
  ChildEnding ending = computeInChild(work, options.shouldStop, std::move(turn));
  if (SolveResult result; ending.answer && ending.answer->unpack(result.solution.status,
                                                                 result.effort, point.x, point.y))
    return result;
  return ending.withoutAnswer("CSDP");
}

} // namespace

SolveResult runCsdp(const SdpaData &data, const CsdpOptions &options, SdpaPoint &point) {
  // Eliminations may have made numbers that the problem itself did not have.
  const auto isInRange = [](double value) { return std::abs(value) < 1e40; };
  if (!std::ranges::all_of(data.costs, isInRange) ||
      !std::ranges::all_of(data.entries, isInRange, &SdpaData::Entry::value))
    return {};

  static std::timed_mutex mutex;
  std::unique_lock turn(mutex, std::defer_lock);
  while (!turn.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(20)))
    if (options.shouldStop && options.shouldStop())
      return {{Status::Limit}};
  return options.inChildProcess ? runCsdpInChild(data, options, point, std::move(turn))
                                : runHere(data, options, point);
}

double csdpBytes(const SdpaData &data) {
  constexpr double numMatrices = 14;
  double numbers = std::pow(static_cast<double>(data.costs.size()), 2);
  for (const double order : data.blocks)
    numbers += numMatrices * (order < 0 ? -order : order * order);
  return sizeof(double) * numbers;
}

double csdpFlops(const SdpaData &data) {
  constexpr double numIterations = 25;
  // Work outside BLAS runs at about this fraction of its speed.
  constexpr double sparsePenalty = 20;
  std::vector<double> counts(data.blocks.size());
  for (const SdpaData::Entry &entry : data.entries)
    ++counts[entry.block];
  const auto m = static_cast<double>(data.costs.size());
  double flops = m * m * m / 3;
  for (std::size_t block = 0; block < counts.size(); ++block) {
    const double cube = data.blocks[block] > 0 ? std::pow(data.blocks[block], 3) : 0;
    const double count = counts[block];
    flops += 40 * cube + std::min(sparsePenalty * count * count,
                                  std::min(m, count) * (4 * cube + sparsePenalty * count));
  }
  return numIterations * flops;
}

} // namespace conepass::detail
