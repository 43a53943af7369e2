// With r = Ax, the constraints are [A -I] (x, r) = 0, and B is the basic part of that matrix.
#include "conepass/runtime/diagnosis/basis_ranges.hpp"

#include "conepass/ir/check/variables.hpp"

#include <CoinFactorization.hpp>
#include <CoinIndexedVector.hpp>
#include <CoinPackedMatrix.hpp>

namespace conepass::detail {
namespace {

class BasisRanges {
public:
  BasisRanges(const Problem &lp, const Solution &vertex)
      : lp(lp), vertex(vertex), variables(lp), n(lp.numColumns()), basicAt(lp.numRows()),
        placeOf(variables.count, -1), tableauRow(variables.count), tableauTerms(variables.count) {
    factorize();
  }

  /// A change t of a basic cost takes t times its row of the tableau from the reduced costs, which
  /// must keep their signs.
  Interval costRange(Index j) {
    Interval change = Interval::whole();
    const auto keepSign = [&](Index v, double rate) {
      if (variables.bounds(v).isPoint())
        return;
      const double dual = sign(lp.sense) * partOf(v).dual[indexIn(v)];
      const BasisStatus status = partOf(v).basis[indexIn(v)];
      const Interval allowed{status == BasisStatus::Upper ? -infinity : 0,
                             status == BasisStatus::Lower ? infinity : 0};
      change = intersect(change, (allowed - Interval::point(allowed.clamp(dual))) / rate);
    };
    if (placeOf[j] < 0) {
      keepSign(j, 1);
    } else {
      solveForUnit(placeOf[j], /*isTransposed=*/true);
      forEachInTableauRow([&](Index v, double alpha) { keepSign(v, -alpha); });
    }
    return Interval::point(lp.cost[j]) + change * sign(lp.sense);
  }

  /// A change t of an active side adds t times a column of the inverse to the basic values, which
  /// must stay within their bounds.
  Interval sideRange(Index i) {
    const Interval sides = lp.rowBounds(i);
    const double value = sides.clamp(vertex.rows.value[i]);
    if (sides.isWhole())
      return sides;
    const Side side = value - sides.lower <= sides.upper - value ? Side::Lower : Side::Upper;
    if (placeOf[n + i] >= 0)
      return sides.isPoint() ? sides : between(value, direction(side) * infinity);

    Interval change = Interval::whole();
    if (!sides.isPoint())
      change[opposite(side)] = sides[opposite(side)] - sides[side];
    solveForUnit(i, /*isTransposed=*/false);
    forEachSolved([&](Index place, double rate) {
      const Index v = basicAt[place];
      const Interval bounds = variables.bounds(v);
      change = intersect(
          change, (bounds - Interval::point(bounds.clamp(partOf(v).value[indexIn(v)]))) / rate);
    });
    return Interval::point(sides[side]) + change;
  }

private:
  /// A result this small beside the largest, or beside its terms, is a rounding error.
  static constexpr double noise = 1e-11;

  [[nodiscard]] const SolutionPart &partOf(Index v) const {
    return v < n ? vertex.columns : vertex.rows;
  }
  [[nodiscard]] Index indexIn(Index v) const { return v < n ? v : v - n; }

  void factorize() {
    const Index m = lp.numRows();
    if (m == 0)
      return;
    std::vector<Index> basics;
    SparseMatrix basis;
    for (Index v = 0; v < variables.count; ++v) {
      if (partOf(v).basis[indexIn(v)] != BasisStatus::Basic)
        continue;
      basics.push_back(v);
      if (v < n)
        for (const auto [i, a] : lp.matrix[v]) {
          basis.index.push_back(i);
          basis.value.push_back(a);
        }
      else {
        basis.index.push_back(v - n);
        basis.value.push_back(-1);
      }
      basis.start.push_back(static_cast<Index>(basis.index.size()));
    }
    const CoinPackedMatrix matrix(true, m, m, basis.start.back(), basis.value.data(),
                                  basis.index.data(), basis.start.data(), nullptr);
    constexpr int outOfRoom = -99;
    constexpr double steadyPivot = 0.5;
    factor.pivotTolerance(steadyPivot);
    factor.zeroTolerance(1e-20);
    std::vector<int> places;
    int status = outOfRoom;
    for (double room = 4; status == outOfRoom; room *= 4) {
      std::vector<int> noRows(m, -1);
      places.assign(m, 1);
      status = factor.factorize(matrix, noRows.data(), places.data(), room);
    }
    if (status != 0)
      throw Error("there are no ranges: the basis is singular");
    for (Index k = 0; k < m; ++k) {
      basicAt[places[k]] = basics[k];
      placeOf[basics[k]] = places[k];
    }
    factor.goSparse();
    spare.reserve(factor.maximumRowsExtra());
    solved.reserve(factor.maximumRowsExtra());
  }

  void solveForUnit(Index k, bool isTransposed) {
    solved.clear();
    solved.insert(k, 1);
    if (isTransposed)
      factor.updateColumnTranspose(&spare, &solved);
    else
      factor.updateColumn(&spare, &solved);
  }

  void forEachSolved(auto visit) const {
    const std::span places(solved.getIndices(), solved.getNumElements());
    double largest = 0;
    for (const int place : places)
      largest = std::max(largest, std::abs(solved[place]));
    for (const int place : places)
      if (std::abs(solved[place]) > noise * largest)
        visit(place, solved[place]);
  }

  /// `solved` is a row of the inverse. Visits the nonbasic variables.
  void forEachInTableauRow(auto visit) {
    std::vector<Index> touched;
    const auto add = [&](Index v, double term) {
      if (tableauTerms[v] == 0)
        touched.push_back(v);
      tableauRow[v] += term;
      tableauTerms[v] += std::abs(term);
    };
    forEachSolved([&](Index i, double weight) {
      add(n + i, -weight);
      variables.forEachEntry(n + i, [&](Index j, double a) { add(j, weight * a); });
    });
    constexpr double cancelled = 100 * noise;
    for (const Index v : touched) {
      const double alpha = std::exchange(tableauRow[v], 0);
      if (std::abs(alpha) > cancelled * std::exchange(tableauTerms[v], 0) && placeOf[v] < 0)
        visit(v, alpha);
    }
  }

  const Problem &lp;
  const Solution &vertex;
  const Variables variables;
  const Index n;
  std::vector<Index> basicAt;
  /// -1 for a nonbasic variable.
  std::vector<Index> placeOf;
  CoinFactorization factor;
  CoinIndexedVector spare;
  CoinIndexedVector solved;
  std::vector<double> tableauRow;
  std::vector<double> tableauTerms;
};

} // namespace

bool rangeBasis(const Problem &lp, Ranging &ranging, const std::function<bool()> &shouldStop) {
  BasisRanges ranges(lp, ranging.vertex);
  for (Index j = 0; j < lp.numColumns() && !shouldStop(); ++j)
    ranging.costs.push_back(ranges.costRange(j));
  for (Index i = 0; i < lp.numRows() && !shouldStop(); ++i)
    ranging.sides.push_back(ranges.sideRange(i));
  return std::ssize(ranging.costs) == lp.numColumns() && std::ssize(ranging.sides) == lp.numRows();
}

} // namespace conepass::detail
