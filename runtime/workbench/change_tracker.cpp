#include "conepass/runtime/workbench/change_tracker.hpp"

#include <bit>

namespace conepass::detail {
namespace {

std::uint64_t scramble(std::uint64_t key, double number) {
  std::uint64_t bits = (key + 1) * 0x9E3779B97F4A7C15U ^ std::bit_cast<std::uint64_t>(number + 0.0);
  bits = (bits ^ bits >> 32U) * 0xD6E8FEB86659FD93U;
  return (bits ^ bits >> 32U) * 0xD6E8FEB86659FD93U;
}

std::uint64_t fingerprintOf(Interval bounds) {
  return scramble(scramble(0, bounds.lower), bounds.upper);
}

/// A sum, so that the order of the entries does not count.
std::uint64_t fingerprintOf(const RewriteDriver &problem, Row row) {
  std::uint64_t sum = fingerprintOf(problem.statedBounds(row));
  for (const auto [col, value] : problem.entries(row))
    sum += scramble(indexOf(col), value);
  return sum | 1U;
}

} // namespace

ChangeTracker::ChangeTracker(const RewriteDriver &problem, NameFilter filter)
    : filter(std::move(filter)) {
  takeDiff(problem);
}

std::vector<std::string> ChangeTracker::takeDiff(const RewriteDriver &problem) {
  diffColumns(problem);
  diffObjective(problem);
  diffRows(problem);
  diffCones(problem);
  return std::exchange(diff, {});
}

void ChangeTracker::replace(Line &line, Line fresh) {
  if (line.text != fresh.text && (line.isShown || fresh.isShown)) {
    if (!line.text.empty())
      diff.push_back('-' + line.text);
    if (!fresh.text.empty())
      diff.push_back('+' + fresh.text);
  }
  line = std::move(fresh);
}

void ChangeTracker::diffColumns(const RewriteDriver &problem) {
  columns.resize(problem.numColumnIds());
  for (Index j = 0; j < problem.numColumnIds(); ++j) {
    const Col col{j};
    Line fresh{problem.isRemoved(col) ? 0 : fingerprintOf(problem.statedBounds(col)) | 1U};
    if (fresh.fingerprint == columns[j].fingerprint)
      continue;
    fresh.isShown = shows(problem.name(col));
    if (!problem.isRemoved(col))
      appendCirColumn(fresh.text, problem.name(col), problem.statedBounds(col),
                      problem.isInteger(col));
    replace(columns[j], std::move(fresh));
  }
}

void ChangeTracker::diffObjective(const RewriteDriver &problem) {
  costs.resize(problem.numColumnIds());
  std::array<std::vector<CirTerm>, 2> terms;
  for (Index j = 0; j < problem.numColumnIds(); ++j) {
    const double cost = problem.isRemoved(Col{j}) ? 0 : problem.statedCost(Col{j});
    const std::array versions{std::exchange(costs[j], cost), cost};
    for (std::size_t k = 0; k < 2 && versions[0] != cost && shows(problem.name(Col{j})); ++k)
      if (versions[k] != 0)
        terms[k].push_back({versions[k], problem.name(Col{j})});
  }
  std::array<double, 2> constants{std::exchange(offset, problem.statedOffset()),
                                  problem.statedOffset()};
  if (constants[0] == constants[1] || !filter.isEmpty())
    constants = {};
  for (std::size_t k = 0; k < 2; ++k) {
    if (terms[k].empty() && constants[k] == 0)
      continue;
    std::string line = std::string(k == 0 ? "-" : "+") +
                       (problem.sense() == Sense::Minimize ? "minimize " : "maximize ");
    appendCirSum(line, terms[k], constants[k]);
    diff.push_back(line + " + ...");
  }
}

void ChangeTracker::diffRows(const RewriteDriver &problem) {
  rows.resize(problem.numRowIds());
  std::vector<Entry<Col>> entries;
  std::vector<CirTerm> terms;
  for (Index i = 0; i < problem.numRowIds(); ++i) {
    const Row row{i};
    Line fresh{problem.isRemoved(row) ? 0 : fingerprintOf(problem, row)};
    if (fresh.fingerprint == rows[i].fingerprint)
      continue;
    if (!problem.isRemoved(row)) {
      entries.assign(problem.entries(row).begin(), problem.entries(row).end());
      std::ranges::sort(entries, {}, &Entry<Col>::id);
      terms.clear();
      for (const auto [col, value] : entries)
        terms.push_back({value, problem.name(col)});
      appendCirRow(fresh.text, problem.name(row), problem.statedBounds(row), terms);
      fresh.isShown = shows(problem.name(row)) ||
                      std::ranges::any_of(terms, [&](CirTerm term) { return shows(term.name); });
    }
    replace(rows[i], std::move(fresh));
  }
}

void ChangeTracker::diffCones(const RewriteDriver &problem) {
  cones.resize(problem.numConeIds());
  for (Index k = 0; k < problem.numConeIds(); ++k) {
    const bool onRows = problem.isOnRows(Cone{k});
    Line fresh;
    if (problem.block(Cone{k}).order > 0)
      appendCirCone(fresh.text, problem.block(Cone{k}), onRows, [&](Index id) {
        const std::string_view name = onRows ? problem.name(Row{id}) : problem.name(Col{id});
        fresh.isShown = fresh.isShown || shows(name);
        return name;
      });
    replace(cones[k], std::move(fresh));
  }
}

} // namespace conepass::detail
