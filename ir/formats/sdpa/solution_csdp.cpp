// CSDP's solution file: the vector x on one line, then "1 block i j value" for the matrix of side x
// and "2 block i j value" for Y.
#include "conepass/ir/check/check.hpp"
#include "conepass/ir/formats/common/word_reader.hpp"
#include "conepass/ir/formats/sdpa/sdpa.hpp"
#include "conepass/ir/repair/ray_repair.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace conepass::detail {
namespace {

std::vector<std::vector<double>> zeroBlocks(const SdpaData &data) {
  std::vector<std::vector<double>> blocks;
  blocks.reserve(data.blocks.size());
  for (const Index order : data.blocks)
    blocks.emplace_back(order < 0 ? -order : packedSize(order));
  return blocks;
}

void appendBlocks(std::string &text, double matrix, const SdpaData &data,
                  const std::vector<std::vector<double>> &blocks) {
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    const bool isDiagonal = data.blocks[block] < 0;
    for (Index i = 0; i < std::abs(data.blocks[block]); ++i)
      for (Index j = isDiagonal ? i : 0; j <= i; ++j)
        if (const double value = blocks[block][isDiagonal ? i : packedIndex(i, j)]; value != 0)
          appendLine(text, {matrix, static_cast<double>(block + 1), j + 1.0, i + 1.0, value});
  }
}

} // namespace

Solution interpret(const Problem &problem, const SdpaForm &form, SdpaPoint point) {
  point.y.resize(std::min(point.y.size(), form.data().blocks.size()));
  Solution optimum = form.recover(Status::Optimal, point);
  if (check(problem, optimum).proves())
    return optimum;
  // A point without duals may be a ray as well, and then there is no optimum.
  for (const Status status : {Status::Infeasible, Status::InfeasibleOrUnbounded})
    if (Solution ray = form.recover(status, point); repairRay(problem, ray, slightRepair))
      return ray;
  // An infeasibility that has no ray is written as zeros.
  const auto isZero = [](const std::vector<double> &values) {
    return std::ranges::count(values, 0) == std::ssize(values);
  };
  if (isZero(point.x) && std::ranges::all_of(point.y, isZero) && !check(problem, optimum).passes())
    return {.status = Status::Infeasible};
  return optimum;
}

Solution parseCsdpSolution(const Source &source, const Problem &problem) {
  if (!hasOnlySymmetricCones(problem))
    throw Error(
        fmt::format("{}: CSDP's layout cannot hold a solution to this problem", source.name));
  const SdpaSide side = SdpaForm::naturalSide(problem);
  const SdpaForm form(problem, side);
  const SdpaData data = withoutEmptyConstraints(form.data());

  WordReader reader(source, "", "");
  SdpaPoint point{.y = zeroBlocks(data)};
  reader.expectLine("the solution");
  while (!reader.atEndOfLine())
    point.x.push_back(reader.number("'Model status', or a number of CSDP's layout"));
  if (point.x.size() != data.costs.size())
    throw Error(
        fmt::format("{}: this is a solution to another problem: it has {} multipliers, not {}",
                    source.name, point.x.size(), data.costs.size()));

  std::array<bool, 3> given{};
  while (reader.nextLine()) {
    const Index matrix = reader.integer("a matrix", 1, 2);
    const Index block = reader.integer("a block", 1, static_cast<Index>(data.blocks.size())) - 1;
    const Index order = data.blocks[block];
    const Index i = reader.integer("a row", 1, std::abs(order)) - 1;
    const Index j =
        reader.integer("a column", order < 0 ? i + 1 : 1, order < 0 ? i + 1 : order) - 1;
    const double value = reader.number("a value");
    reader.expectEndOfLine();
    given.at(matrix) = true;
    if (matrix == 2)
      point.y[block][order < 0 ? i : packedIndex(i, j)] = value;
  }

  // A dual that could not be had is left out.
  if (side == SdpaSide::X && !given[2])
    point.y.clear();
  if (side == SdpaSide::Y && !given[1] && std::ranges::count(point.x, 0) == std::ssize(point.x))
    point.x.clear();
  return interpret(problem, form, std::move(point));
}

std::string printCsdpSolution(const Problem &problem, const Solution &solution) {
  const std::optional<SdpaSide> side = sdpaShapeOf(problem);
  if (!side)
    throw Error("a .sol file holds the solution to a linear or an SDPA model only; write .json");
  const SdpaForm form(problem, *side);
  const SdpaData &data = form.data();
  SdpaPoint point = sdpaPointOf(problem, *side, solution);

  std::vector<std::vector<double>> slack;
  if (!point.x.empty()) {
    slack = zeroBlocks(data);
    const double constant = solution.status == Status::Optimal ? -1 : 0;
    for (const auto &[matrix, block, i, j, value] : data.entries)
      slack[block][data.blocks[block] < 0 ? i : packedIndex(i, j)] +=
          value * (matrix == 0 ? constant : point.x.at(matrix - 1));
  }
  point.x.resize(data.costs.size());

  std::string text;
  for (const double value : point.x) {
    appendLine(text, {value});
    text.back() = ' ';
  }
  text.back() = '\n';
  appendBlocks(text, 1, data, slack);
  appendBlocks(text, 2, data, point.y);
  return text;
}

} // namespace conepass::detail
