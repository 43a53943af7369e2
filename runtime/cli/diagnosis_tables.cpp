#include "conepass/runtime/cli/diagnosis_tables.hpp"

#include "conepass/ir/cones/traits.hpp"
#include "conepass/ir/formats/solution/named_answer.hpp"
#include "conepass/runtime/cli/text_table.hpp"
#include "conepass/runtime/diagnosis/families.hpp"

#include <fmt/core.h>
#include <set>

namespace conepass::detail::cli {
namespace {

using ConflictKind = Conflict::Kind;

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// The two sides of a row count as one.
std::size_t countConstraints(std::span<const Conflict::Member> members) {
  std::set<std::pair<ConflictKind, Index>> constraints;
  for (const Conflict::Member &member : members)
    if (member.kind != ConflictKind::Bound)
      constraints.emplace(member.kind, member.index);
  return constraints.size();
}

/// Null for a helper, and for a model that has no outline.
const Declaration *declarationOf(const Problem &problem, const Outline &outline,
                                 const Conflict::Member &member) {
  const Index place = placeOf(problem, member);
  for (const Declaration &declaration : member.isOnRows() ? outline.constraints : outline.variables)
    if (declaration.first <= place && place < declaration.first + declaration.count)
      return &declaration;
  return nullptr;
}

std::vector<std::string> describe(const Problem &problem, const Conflict::Member &member) {
  const std::string name = "  " + std::string(nameOf(problem, member));
  if (member.kind == ConflictKind::RowCone || member.kind == ConflictKind::ColumnCone) {
    const ConeBlock &cone =
        (member.kind == ConflictKind::RowCone ? problem.rowCones
                                              : problem.columnCones)[member.index];
    return {fmt::format("{} and the rest of its {} cone", name, traitsOf(cone.kind).names().word)};
  }
  const bool isLower = member.side == Side::Lower;
  const Interval sides = member.kind == ConflictKind::Row ? problem.rowBounds(member.index)
                                                          : problem.columnBounds(member.index);
  return {name, fmt::format("{} {}", isLower ? ">=" : "<=", cellFor(sides[member.side] + 0.0)),
          member.shortfall ? fmt::format("would have to {} by {}", isLower ? "fall" : "rise",
                                         cellFor(member.shortfall))
                           : ""};
}

void printFamily(const Problem &problem, const Outline &outline,
                 std::span<const Conflict::Member> family, std::size_t mostMembers) {
  const Conflict::Member &first = family.front();
  const std::string count =
      first.kind == ConflictKind::Bound
          ? counted(family.size(), "bound")
          : counted(countConstraints(family), first.kind == ConflictKind::Row ? "row" : "cone");
  if (const Declaration *declaration = declarationOf(problem, outline, first))
    fmt::print("\n{}:{}: {}  ({})\n", outline.file, declaration->line, declaration->source, count);
  else
    fmt::print("\n{}  ({})\n", familyOf(nameOf(problem, first)), count);
  Lines lines;
  for (const Conflict::Member &member : family.first(std::min(family.size(), mostMembers)))
    lines.push_back(describe(problem, member));
  if (family.size() > mostMembers)
    lines.push_back({fmt::format("  and {} more", family.size() - mostMembers)});
  printAligned(lines);
}

/// The first few of `places`, and how many are left.
void printTable(std::vector<std::string> header, std::span<const Index> places,
                const auto &lineOf) {
  constexpr std::size_t mostLines = 40;
  if (places.empty())
    return;
  Lines lines{std::move(header)};
  for (const Index place : places.first(std::min(places.size(), mostLines)))
    lines.push_back(lineOf(place));
  if (places.size() > mostLines)
    lines.push_back(
        {fmt::format("  and {} more; --solution FILE has them all", places.size() - mostLines)});
  fmt::print("\n");
  printAligned(lines);
}

/// Without the helpers.
std::vector<Index> placesToShow(const Outline &outline, std::span<const Declaration> declarations,
                                Index count, const auto &isShown) {
  const std::vector<bool> isHelper =
      outline.empty() ? std::vector<bool>(count) : findHelpers(declarations, count);
  std::vector<Index> places;
  for (Index k = 0; k < count; ++k)
    if (!isHelper[k] && isShown(k))
      places.push_back(k);
  return places;
}

} // namespace

void printConflict(const Problem &problem, const Outline &outline, const Conflict &conflict) {
  std::vector<Conflict::Member> members = conflict.members;
  if (!outline.empty())
    std::erase_if(members, [&](const Conflict::Member &member) {
      return declarationOf(problem, outline, member) == nullptr;
    });
  const auto numBounds = static_cast<std::size_t>(
      std::ranges::count(members, ConflictKind::Bound, &Conflict::Member::kind));
  fmt::print("conflict   {} and {} cannot all hold{}\n",
             counted(countConstraints(members), "constraint"), counted(numBounds, "bound"),
             conflict.problem.hasIntegers() ? " in whole numbers" : "");
  fmt::print("{}\n", conflict.isIrreducible
                         ? "it is irreducible: without any one of them, the rest can"
                         : "it may not be irreducible: this is the smallest set so far");

  constexpr std::size_t mostFamilies = 40;
  constexpr std::size_t fewMembers = 40;
  const auto familyKey = [&](const Conflict::Member &member) {
    return std::pair(member.kind, familyOf(nameOf(problem, member)));
  };
  auto first = members.begin();
  for (std::size_t count = 0; first != members.end() && count < mostFamilies; ++count) {
    const auto end = std::find_if(first, members.end(), [&](const Conflict::Member &member) {
      return familyKey(member) != familyKey(*first);
    });
    printFamily(problem, outline, {first, end}, members.size() <= fewMembers ? fewMembers : 5);
    first = end;
  }
  if (first != members.end())
    fmt::print("\nand {} more; -o FILE has them all\n", members.end() - first);
}

void printSensitivity(const Problem &problem, const Outline &outline, const Solution &solution,
                      const Sensitivity &sensitivity, bool showsPrices) {
  using Line = std::vector<std::string>;
  const auto &[costRanges, sideRanges, violations] = sensitivity;
  const auto rowsWhere = [&](const auto &isShown) {
    return placesToShow(outline, outline.constraints, problem.numRows(), isShown);
  };
  const auto rowName = [&](Index i) { return "  " + std::string(problem.rowNames[i]); };
  const auto activeSide = [&](Index i) {
    const Interval sides = problem.rowBounds(i);
    const double value = solution.rows.value[i];
    return cellFor(value - sides.lower <= sides.upper - value ? sides.lower : sides.upper);
  };

  if (!violations.empty()) {
    std::vector<Index> rows = rowsWhere([&](Index i) { return violations[i] != 0; });
    std::ranges::stable_sort(rows, {}, [&](Index i) { return -std::abs(violations[i]); });
    if (rows.empty())
      fmt::print("\nno row had to give\n");
    else
      fmt::print("\n{} had to give, by {} in all\n", counted(rows.size(), "row"),
                 cellFor(sensitivity.totalViolation()));
    printTable({"row", "side", "value", "violation"}, rows, [&](Index i) {
      return Line{rowName(i), activeSide(i), cellFor(solution.rows.value[i]),
                  cellFor(violations[i])};
    });
  }
  if (showsPrices && sideRanges.empty() && !solution.rows.dual.empty())
    printTable(
        {"row", "side", "price"}, rowsWhere([&](Index i) { return solution.rows.dual[i] != 0; }),
        [&](Index i) { return Line{rowName(i), activeSide(i), cellFor(solution.rows.dual[i])}; });
  if (!costRanges.empty())
    printTable({"variable", "value", "cost", "from", "to"},
               placesToShow(outline, outline.variables, problem.numColumns(),
                            [&](Index j) { return problem.integer[j] == 0; }),
               [&](Index j) {
                 return Line{"  " + std::string(problem.columnNames[j]),
                             cellFor(solution.columns.value[j] + 0.0), cellFor(problem.cost[j]),
                             cellFor(costRanges[j].lower), cellFor(costRanges[j].upper)};
               });
  if (!sideRanges.empty()) {
    std::vector<Index> rows = rowsWhere([&](Index i) { return !problem.rowBounds(i).isWhole(); });
    std::ranges::stable_partition(rows, [&](Index i) { return solution.rows.dual[i] != 0; });
    printTable({"constraint", "dual", "side", "from", "to"}, rows, [&](Index i) {
      return Line{rowName(i), cellFor(solution.rows.dual[i] + 0.0), activeSide(i),
                  cellFor(sideRanges[i].lower), cellFor(sideRanges[i].upper)};
    });
  }
}

} // namespace conepass::detail::cli
