#include "conepass/runtime/python/scs_problem.hpp"

#include <numbers>

namespace conepass::detail {
namespace {

/// Clarabel and HiGHS take 1e20 for no side. But beside a big M of that size, it is one.
double leastVoidSide(SparseView row) {
  double least = 1e20;
  for (const auto [j, value] : row)
    least = std::max(least, 1e8 * std::abs(value));
  return least;
}

/// (P + P') / 2, as entries that `complete` adds up.
SparseMatrix symmetrized(const SparseMatrix &p, Index order) {
  if (p.value.empty())
    return {};
  const SparseMatrix mirror = transpose(p, order);
  if (mirror == p)
    return p;
  SparseMatrix both;
  for (Index j = 0; j < order; ++j) {
    for (const SparseMatrix *part : {&p, &mirror})
      for (const auto [i, value] : (*part)[j]) {
        both.index.push_back(i);
        both.value.push_back(value / 2);
      }
    both.start.push_back(static_cast<Index>(both.index.size()));
  }
  return both;
}

/// The rows of A, without the zeros that CVXPY keeps for parameters.
SparseMatrix nonzeroRows(const SparseMatrix &a, Index numRows) {
  SparseMatrix rows = transpose(a, numRows);
  Index kept = 0;
  for (Index k = 0; Index & end : rows.start) {
    for (; k < end; ++k)
      if (rows.value[k] != 0) {
        rows.index[kept] = rows.index[k];
        rows.value[kept++] = rows.value[k];
      }
    end = kept;
  }
  return rows;
}

} // namespace

ScsProblem::ScsProblem(ConicData given, std::span<const Index> changingSides)
    : data(std::move(given)), scale(numSlacks(), 1), rowOf(numSlacks(), -1),
      columnOf(numSlacks(), -1) {
  const SparseMatrix rows = nonzeroRows(data.a, numSlacks());
  for (Index s = 0; s < numLinear(); ++s)
    voidSides.push_back(leastVoidSide(rows[s]));
  placeCones(rows, changingSides);
  findTwins(rows);
}

/// The cones as blocks of slacks.
std::vector<ConeBlock> ScsProblem::listCones() {
  std::vector<ConeBlock> cones;
  Index next = numLinear();
  const auto addVector = [&](ConeKind kind, Index order, double exponent = 0) {
    ConeBlock &cone = cones.emplace_back(ConeBlock{kind, order, exponent});
    for (Index i = 0; i < order; ++i)
      cone.members.push_back({next + (kind == ConeKind::Exponential ? 2 - i : i), i});
    next += order;
  };
  for (const Index size : data.secondOrderSizes)
    addVector(ConeKind::SecondOrder, size);
  for (const Index order : data.semidefiniteOrders) {
    ConeBlock &cone = cones.emplace_back(ConeBlock{ConeKind::Semidefinite, order});
    cone.members.resize(packedSize(order));
    for (Index j = 0; j < order; ++j)
      for (Index i = j; i < order; ++i) {
        scale.at(next) = i == j ? 1 : std::numbers::sqrt2;
        cone.members[packedIndex(i, j)] = {next++, i, j};
      }
  }
  for (Index k = 0; k < data.numExponential; ++k)
    addVector(ConeKind::Exponential, 3);
  for (const double exponent : data.powerExponents)
    addVector(ConeKind::Power, 3, exponent);
  if (next != numSlacks())
    throw Error("the cones do not fit the rows of A");
  return cones;
}

void ScsProblem::placeCones(const SparseMatrix &rows, std::span<const Index> changingSides) {
  std::vector<bool> isChanging(numSlacks());
  for (const Index s : changingSides)
    isChanging.at(s) = true;
  std::vector<bool> isTaken(data.c.size());
  for (Index j = 0; j + 1 < std::ssize(data.p.start); ++j)
    for (const auto [i, value] : data.p[j])
      if (value != 0)
        isTaken[i] = isTaken[j] = true;

  const auto takeVariable = [&](const ConeMember &member) {
    const Index s = member.index;
    const Index k = rows.start[s];
    if (rows.start[s + 1] != k + 1 || data.b[s] != 0 || isChanging[s] ||
        !(std::abs(rows.value[k] / scale[s] + 1) < 1e-15) || isTaken[rows.index[k]])
      return false;
    columnOf[s] = rows.index[k];
    isTaken[columnOf[s]] = true;
    return true;
  };
  for (ConeBlock &cone : listCones()) {
    const bool isOnColumns = std::ranges::all_of(cone.members, takeVariable);
    for (ConeMember &member : cone.members)
      if (isOnColumns)
        member.index = columnOf[member.index];
      else if (columnOf[member.index] >= 0)
        isTaken[std::exchange(columnOf[member.index], -1)] = false;
    (isOnColumns ? columnCones : rowCones).push_back(std::move(cone));
  }

  for (Index s = 0, row = 0; s < numSlacks(); ++s)
    rowOf[s] = columnOf[s] < 0 ? row++ : -1;
  for (ConeBlock &cone : rowCones)
    for (ConeMember &member : cone.members)
      member.index = rowOf[member.index];
}

NewValues ScsProblem::values() const {
  NewValues values{.cost = data.c};
  for (Index s = 0; s < numSlacks(); ++s)
    if (rowOf[s] >= 0) {
      const double side = -data.b[s] / scale[s];
      const bool isInequality = data.numZero <= s && s < numLinear();
      values.rowLower.push_back(isInequality && side <= -voidSides[s] ? -infinity : side);
      values.rowUpper.push_back(isInequality ? infinity : side);
    }
  return values;
}

Problem ScsProblem::problem() const {
  NewValues given = values();
  const auto n = static_cast<Index>(data.c.size());
  Problem problem{.cost = std::move(given.cost),
                  .columnLower = std::vector(n, -infinity),
                  .columnUpper = std::vector(n, infinity),
                  .integer = std::vector<std::uint8_t>(n),
                  .rowLower = std::move(given.rowLower),
                  .rowUpper = std::move(given.rowUpper),
                  .columnCones = columnCones,
                  .rowCones = rowCones,
                  .quadratic = symmetrized(data.p, n)};
  SparseMatrix &matrix = problem.matrix;
  matrix.index.reserve(data.a.index.size());
  matrix.value.reserve(data.a.index.size());
  for (const Index j : problem.columns()) {
    for (const auto [s, value] : data.a[j])
      if (rowOf[s] >= 0 && value != 0) {
        matrix.index.push_back(rowOf[s]);
        matrix.value.push_back(-value / scale[s]);
      }
    matrix.start.push_back(problem.numNonzeros());
  }
  return problem;
}

std::vector<Index> ScsProblem::rowsOf(std::vector<Index> slacks) const {
  for (Index &s : slacks)
    s = rowOf.at(s);
  return slacks;
}

std::vector<std::vector<Index>> ScsProblem::firstSlacks() const {
  std::vector<Index> ofRow;
  std::vector<Index> ofColumn(data.c.size());
  for (Index s = 0; s < numSlacks(); ++s)
    (rowOf[s] >= 0 ? ofRow.emplace_back() : ofColumn[columnOf[s]]) = s;
  const auto ofCones = [](const std::vector<ConeBlock> &cones, const std::vector<Index> &slacks) {
    std::vector<Index> first(cones.size());
    std::ranges::transform(cones, first.begin(), [&](const ConeBlock &cone) {
      return slacks[cone.members.front().index];
    });
    return first;
  };
  return {ofRow, ofCones(rowCones, ofRow), ofCones(columnCones, ofColumn)};
}

std::optional<NewValues> ScsProblem::update(ConicData given) {
  if (!given.hasMatricesOf(data) || given.b.size() != data.b.size())
    return std::nullopt;
  for (Index s = 0; s < numSlacks(); ++s)
    if (columnOf[s] >= 0 && given.b[s] != 0)
      return std::nullopt;
  data = std::move(given);
  return values();
}

void ScsProblem::findTwins(const SparseMatrix &rows) {
  std::vector<Twin> all;
  for (Index s = 0; s < numLinear(); ++s)
    if (const Index k = rows.start[s]; k < rows.start[s + 1])
      all.push_back({0, s, s < data.numZero && rows.value[k] < 0 ? -1.0 : 1.0});
  const auto precedes = [&](const Twin &a, const Twin &b) {
    if ((a.slack < data.numZero) != (b.slack < data.numZero))
      return a.slack < b.slack;
    const std::span<const Index> columnsOfA = rows[a.slack].indices();
    const std::span<const Index> columnsOfB = rows[b.slack].indices();
    for (std::size_t k = 0; k < std::min(columnsOfA.size(), columnsOfB.size()); ++k) {
      const std::pair ofA(columnsOfA[k], a.sign * rows.value[rows.start[a.slack] + k]);
      const std::pair ofB(columnsOfB[k], b.sign * rows.value[rows.start[b.slack] + k]);
      if (ofA != ofB)
        return ofA < ofB;
    }
    return columnsOfA.size() < columnsOfB.size();
  };
  std::ranges::stable_sort(all, precedes);
  for (auto first = all.begin(); first != all.end();) {
    const auto end = std::find_if(first + 1, all.end(),
                                  [&](const Twin &next) { return precedes(*first, next); });
    for (const Twin &twin : std::span(first, end - first > 1 ? end : first))
      twins.push_back({first->slack, twin.slack, twin.sign});
    first = end;
  }
}

/// Gives equal rows equal multipliers, as a solver without presolve does. A constraint on a
/// symmetric matrix has each row twice, and its dual should be symmetric too.
void ScsProblem::shareAmongTwins(std::vector<double> &y) const {
  const auto key = [&](const Twin &twin) {
    return std::pair(twin.group, twin.sign * data.b[twin.slack]);
  };
  std::vector<Twin> sorted = twins;
  std::ranges::sort(sorted, {}, key);
  for (auto first = sorted.begin(); first != sorted.end();) {
    const std::span equal(first,
                          std::ranges::upper_bound(first, sorted.end(), key(*first), {}, key));
    double sum = 0;
    for (const Twin &twin : equal)
      sum += twin.sign * y[twin.slack];
    for (const Twin &twin : equal)
      y[twin.slack] = twin.sign * sum / static_cast<double>(equal.size());
    first += std::ssize(equal);
  }
}

std::optional<std::vector<double>> ScsProblem::multipliers(const Problem &problem,
                                                           const Solution &solution) const {
  const bool isRay = solution.status == Status::Infeasible;
  const std::vector<double> &rows = isRay ? solution.rows.ray : solution.rows.dual;
  if (std::ssize(rows) != problem.numRows() || (!isRay && problem.hasIntegers()))
    return std::nullopt;
  const std::vector<double> columns =
      isRay ? problem.multiplyTransposed(rows) : solution.columns.dual;
  if (std::ssize(columns) != problem.numColumns())
    return std::nullopt;

  std::vector<double> y(numSlacks());
  for (Index s = 0; s < numSlacks(); ++s)
    y[s] = (rowOf[s] >= 0 ? rows[rowOf[s]] : (isRay ? -1 : 1) * columns[columnOf[s]]) / scale[s];
  shareAmongTwins(y);
  return y;
}

} // namespace conepass::detail
