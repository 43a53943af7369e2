#include "conepass/ir/formats/sdpa.hpp"

#include "conepass/ir/formats/word_reader.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <tuple>

namespace conepass::detail {
namespace {

/// What follows the numbers on each of the first three lines is a remark.
void parseHeader(WordReader &reader, Index maxTotalOrder, SdpaData &data) {
  reader.expectLine("the number of constraints");
  const Index numConstraints = reader.integer("the number of constraints", 0, maxClaimedCount);
  reader.expectLine("the number of blocks");
  const Index numBlocks = reader.integer("the number of blocks", 1, maxClaimedCount);

  reader.expectLine("the orders of the blocks");
  for (Index total = 0; std::ssize(data.blocks) < numBlocks;) {
    if (reader.atEndOfLine())
      reader.expectLine("the order of each block");
    const Index order = reader.integer("the order of a block", -maxClaimedCount, maxMatrixOrder);
    total += std::abs(order);
    if (order == 0 || total > maxTotalOrder)
      reader.fail(
          fmt::format("each block needs an order, and all together at most {}", maxTotalOrder));
    data.blocks.push_back(order);
  }

  while (std::ssize(data.costs) < numConstraints) {
    if (data.costs.empty() || reader.atEndOfLine())
      reader.expectLine("the cost of each constraint");
    data.costs.push_back(reader.number("a cost"));
  }
  if (numConstraints > 0)
    reader.expectEndOfLine();
}

void parseEntries(const Source &source, WordReader &reader, SdpaData &data) {
  std::vector<std::pair<SdpaData::Entry, std::size_t>> listed;
  while (reader.nextLine()) {
    const Index matrix = reader.integer("a matrix", 0, static_cast<Index>(data.costs.size()));
    const std::size_t offset = reader.offset();
    const Index block = reader.integer("a block", 1, static_cast<Index>(data.blocks.size())) - 1;
    const Index i = reader.integer("a row", 1, std::abs(data.blocks[block])) - 1;
    const Index j = reader.integer("a column", 1, std::abs(data.blocks[block])) - 1;
    if (data.blocks[block] < 0 && i != j)
      reader.fail("this block is diagonal");
    listed.push_back(
        {{matrix, block, std::max(i, j), std::min(i, j), reader.number("a value")}, offset});
    reader.expectEndOfLine();
  }

  const auto placeOf = [](const auto &each) {
    return std::tie(each.first.block, each.first.i, each.first.j, each.first.matrix);
  };
  std::ranges::stable_sort(listed, {}, placeOf);
  if (const auto twice = std::ranges::adjacent_find(listed, {}, placeOf); twice != listed.end())
    source.fail(twice[1].second,
                "this entry is given twice; one off the diagonal stands for both triangles");
  for (const auto &[entry, offset] : listed)
    if (entry.value != 0)
      data.entries.push_back(entry);
}

} // namespace

Problem parseSdpa(const Source &source, SdpaSide side) {
  WordReader reader(source, ",{}()=", "\"*");
  SdpaData data;
  parseHeader(reader, believableCount(source), data);
  parseEntries(source, reader, data);
  return problemOf(data, side);
}

std::string printSdpa(const Problem &problem, const WarningHandler &warn) {
  if (problem.hasIntegers())
    throw Error("SDPA cannot hold integer columns; write .cbf or .cir, or use --relax");
  if (!hasOnlySymmetricCones(problem))
    throw Error("SDPA cannot hold exponential or power cones; write .cbf or .cir");
  const SdpaSide side = SdpaForm::naturalSide(problem);
  const bool negated = (side == SdpaSide::Y) != (problem.sense == Sense::Maximize);
  if (negated && warn)
    warn("warning: SDPA fixes the sense, so the file's objective is the negative of the problem's");

  const SdpaForm form(problem, side);
  SdpaData data = form.data();
  std::string text = fmt::format(
      "\"The primal is side {}{}\n{}\n{}\n", side == SdpaSide::Y ? 'y' : 'x',
      negated ? ", with its objective negated" : "", data.costs.size(), data.blocks.size());
  const auto appendAll = [&](const auto &numbers) {
    for (const double number : numbers) {
      appendLine(text, {number});
      text.back() = ' ';
    }
    text.back() = '\n';
  };
  appendAll(data.blocks);
  appendAll(data.costs);
  std::ranges::stable_sort(data.entries, {}, &SdpaData::Entry::matrix);
  for (const auto &[matrix, block, i, j, value] : data.entries)
    appendLine(text, {1.0 * matrix, block + 1.0, j + 1.0, i + 1.0, value});
  return text;
}

} // namespace conepass::detail
