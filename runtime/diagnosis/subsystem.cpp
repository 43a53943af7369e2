#include "conepass/runtime/diagnosis/subsystem.hpp"

#include "conepass/ir/formats/solution/named_answer.hpp"
#include "conepass/runtime/arrays.hpp"
#include "conepass/runtime/diagnosis/inquiry.hpp"

namespace conepass::detail {

using Kind = Conflict::Kind;

Subsystems::Subsystems(const Problem &problem)
    : problem(problem), rows(transpose(problem.matrix, problem.numRows())) {}

Members Subsystems::all() const {
  Members members;
  const auto addSides = [&](Kind kind, Index index, Interval bounds) {
    for (const Side side : bothSides)
      if (bounds.isFinite(side))
        members.push_back({kind, index, side});
  };
  for (const Index j : problem.columns())
    addSides(Kind::Bound, j, problem.columnBounds(j));
  for (Index k = 0; k < std::ssize(problem.columnCones); ++k)
    members.push_back({Kind::ColumnCone, k});
  for (Index k = 0; k < std::ssize(problem.rowCones); ++k)
    members.push_back({Kind::RowCone, k});
  const std::vector<bool> isInCone = findConeRows(problem);
  for (const Index i : problem.rows())
    if (!isInCone[i])
      addSides(Kind::Row, i, problem.rowBounds(i));
  return members;
}

Part Subsystems::partOf(const Members &members) const {
  Part part;
  for (const auto &[kind, index, side, shortfall] : members) {
    const bool isOnRows = kind == Kind::Row || kind == Kind::RowCone;
    Part::Axis &axis = isOnRows ? part.rows : part.columns;
    if (kind == Kind::Row || kind == Kind::Bound) {
      axis.members.push_back(index);
      continue;
    }
    axis.cones.push_back(index);
    for (const ConeMember &member :
         (isOnRows ? problem.rowCones : problem.columnCones)[index].members)
      axis.members.push_back(member.index);
  }
  for (const Index i : part.rows.members)
    std::ranges::copy(rows[i].indices(), std::back_inserter(part.columns.members));
  for (std::vector<Index> *list :
       {&part.rows.members, &part.rows.cones, &part.columns.members, &part.columns.cones}) {
    std::ranges::sort(*list);
    list->erase(std::ranges::unique(*list).begin(), list->end());
  }
  return part;
}

Problem Subsystems::problemOf(const Members &members, const Part &part) const {
  Problem piece = extract(problem, part);
  std::ranges::fill(piece.columnLower, -infinity);
  std::ranges::fill(piece.columnUpper, infinity);
  const std::vector<bool> isInCone = findConeRows(piece);
  for (const Index i : piece.rows())
    if (!isInCone[i]) {
      piece.rowLower[i] = -infinity;
      piece.rowUpper[i] = infinity;
    }
  for (const Conflict::Member &member : members) {
    const bool isLower = member.side == Side::Lower;
    if (member.kind == Kind::Row)
      (isLower ? piece.rowLower : piece.rowUpper)[part.rows.placeOf(member.index)] = sideOf(member);
    else if (member.kind == Kind::Bound)
      (isLower ? piece.columnLower : piece.columnUpper)[part.columns.placeOf(member.index)] =
          sideOf(member);
  }
  return piece;
}

double Subsystems::sideOf(const Conflict::Member &member) const {
  return (member.kind == Kind::Row ? problem.rowBounds(member.index)
                                   : problem.columnBounds(member.index))[member.side];
}

std::vector<double> Subsystems::multipliersOf(const Members &members, const Part &part,
                                              const std::vector<double> &ray) const {
  std::vector<double> y(problem.numRows());
  for (std::size_t k = 0; k < ray.size(); ++k)
    y[part.rows.members[k]] = ray[k];
  const std::vector<double> z = boundMultipliers(problem, y);
  std::vector<double> multipliers;
  for (const auto &[kind, index, side, shortfall] : members) {
    const bool isOnRows = kind == Kind::Row || kind == Kind::RowCone;
    const std::vector<double> &all = isOnRows ? y : z;
    double &multiplier = multipliers.emplace_back();
    if (kind == Kind::Row || kind == Kind::Bound)
      multiplier = std::max(-direction(side) * all[index], 0.0);
    else
      for (const ConeMember &member :
           (isOnRows ? problem.rowCones : problem.columnCones)[index].members)
        multiplier = std::max(multiplier, std::abs(all[member.index]));
  }
  return multipliers;
}

// Each member reads g'x >= h, with its largest entry 1. A ray y >= 0 has G'y = 0 and h'y > 0.
Problem Subsystems::rayProblem(const Members &members, std::span<const double> multipliers) const {
  const Part::Axis columns = partOf(members).columns;
  const auto last = static_cast<Index>(columns.members.size());
  Problem rays{.cost = std::vector(members.size(), 1.0),
               .columnLower = std::vector(members.size(), 0.0),
               .columnUpper = std::vector(members.size(), infinity),
               .rowLower = std::vector(last + 1, 0.0)};
  double gain = 0;
  double largest = 0;
  for (std::size_t k = 0; k < members.size(); ++k) {
    const Conflict::Member &member = members[k];
    constexpr double one = 1;
    const SparseView entries =
        member.kind == Kind::Row ? rows[member.index] : SparseView(&member.index, &one, 1);
    double size = entries.size() == 0 ? 1 : 0;
    for (const auto [j, a] : entries)
      size = std::max(size, std::abs(a));
    const auto add = [&](Index row, double value) {
      rays.matrix.index.push_back(row);
      rays.matrix.value.push_back(-direction(member.side) * value / size);
    };
    for (const auto [j, a] : entries)
      add(columns.placeOf(j), a);
    add(last, sideOf(member));
    rays.matrix.start.push_back(rays.numNonzeros());
    gain -= direction(member.side) * sideOf(member) * multipliers[k];
    largest = std::max(largest, size * multipliers[k]);
  }
  rays.rowLower[last] = gain / largest;
  rays.rowUpper = rays.rowLower;
  complete(rays);
  return rays;
}

} // namespace conepass::detail
