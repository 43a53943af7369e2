#include "random_squares.hpp"

#include "conepass/ir/problem_builder.hpp"
#include "conepass/ir/tolerances.hpp"
#include "conepass/runtime/solvers/certify.hpp"
#include "conepass/runtime/solvers/choice.hpp"

#include <fmt/core.h>
#include <numeric>

namespace conepass::detail {
namespace {

/// Adds the columns and rows of `problem`, with `mark` after their names.
void append(ProblemBuilder &builder, const Problem &problem, std::string_view mark) {
  const Index first = builder.problem().numColumns();
  for (const Index j : problem.columns())
    builder.addColumn(fmt::format("x{}{}", j, mark), problem.columnLower[j], problem.columnUpper[j],
                      problem.cost[j]);
  const SparseMatrix rows = transpose(problem.matrix, problem.numRows());
  for (const Index i : problem.rows()) {
    for (const auto [j, value] : rows[i])
      builder.addTerm(first + j, value);
    builder.addRow(fmt::format("r{}{}", i, mark), problem.rowLower[i], problem.rowUpper[i]);
  }
  builder.problem().sense = problem.sense;
  builder.problem().offset += problem.offset;
}

/// One column, a few, or a row of A, which keeps parallel columns parallel.
std::vector<double> randomForm(Random &random, const Problem &problem) {
  std::vector<double> form(problem.numColumns());
  if (random.percent(25)) {
    std::vector<double> y(problem.numRows());
    y[random.between(0, problem.numRows() - 1)] = 1;
    return problem.multiplyTransposed(y);
  }
  for (int count = std::max(1, random.between(-1, 3)); count > 0; --count)
    form[random.between(0, problem.numColumns() - 1)] =
        random.between(1, 2) * (random.percent(50) ? 1 : -1);
  return form;
}

/// Adds the heads (t, 2) or their turned form, on which 2 U V is 4 t, and the cost 2 t.
std::vector<Index> addHeads(ProblemBuilder &builder, ConeKind kind, bool onRows, Random &random) {
  const double cost = 2 * sign(builder.problem().sense);
  const bool isRotated = kind == ConeKind::Rotated;
  // (t + 1)^2 - (t - 1)^2 = 4 t, whatever the sign of the second.
  const double turn = random.percent(50) ? 1 : -1;
  if (onRows) {
    const double scale = random.percent(50) ? 3 : -0.5;
    const Interval bounds = Interval{random.percent(50) ? 0 : -infinity, infinity} / scale;
    const Index t = builder.addColumn("t", bounds.lower, bounds.upper, cost * scale);
    builder.addTerm(t, scale);
    const Index first = builder.addRow("h0", isRotated ? 0 : -1, isRotated ? 0 : -1);
    builder.addTerm(t, isRotated ? 0 : turn * scale);
    return {first, builder.addRow("h1", isRotated ? -2 : turn, isRotated ? -2 : turn)};
  }
  const Index first = builder.addColumn("h0", -infinity, infinity, cost);
  const Index second = builder.addColumn("h1", -infinity, infinity);
  builder.problem().offset -= isRotated ? 0 : cost;
  builder.addTerm(first, isRotated ? 0 : 3);
  builder.addTerm(second, isRotated ? 3 : -3 * turn);
  builder.addRow("level", 6, 6);
  return {first, second};
}

} // namespace

Problem Squares::asQuadratic() const {
  Problem problem = linear;
  SparseMatrix q;
  for (const Index j : linear.columns()) {
    for (const Index k : linear.columns()) {
      double value = 0;
      for (const std::vector<double> &form : factor)
        value += form[j] * form[k];
      if (value != 0) {
        q.index.push_back(k);
        q.value.push_back(sign(linear.sense) * value);
      }
    }
    q.start.push_back(static_cast<Index>(q.index.size()));
  }
  if (!q.value.empty())
    problem.quadratic = std::move(q);
  return problem;
}

Problem Squares::asEpigraph(ConeKind kind, bool onRows, std::uint64_t seed) const {
  Random random(seed);
  ProblemBuilder builder;
  append(builder, linear, "");
  std::vector<Index> members = addHeads(builder, kind, onRows, random);
  for (const std::vector<double> &form : factor) {
    const std::string name = fmt::format("w{}", members.size());
    for (const Index j : linear.columns())
      builder.addTerm(j, form[j]);
    if (!onRows) {
      members.push_back(builder.addColumn(name, -infinity, infinity));
      builder.addTerm(members.back(), -1);
    }
    const Index row = builder.addRow(name, 0, 0);
    if (onRows)
      members.push_back(row);
  }
  if (random.percent(50))
    std::swap(members[1], kind == ConeKind::Rotated ? members.front() : members.back());

  ConeBlock block{kind, static_cast<Index>(members.size())};
  for (Index i = 0; i < block.order; ++i)
    block.members.push_back({members[i], i});
  (onRows ? builder.problem().rowCones : builder.problem().columnCones).push_back(block);
  return std::move(builder).finish();
}

Squares Squares::twinned() const {
  ProblemBuilder builder;
  append(builder, linear, "a");
  append(builder, linear, "b");
  Squares twins{std::move(builder).finish()};
  const Index n = linear.numColumns();
  for (const std::vector<double> &form : factor)
    for (const Index first : {0, n})
      std::ranges::copy(form, twins.factor.emplace_back(2 * n).begin() + first);
  for (Index j = 0; j < n; j += 3) {
    std::vector<double> &difference = twins.factor.emplace_back(2 * n);
    difference[j] = 1;
    difference[n + j] = -1;
  }
  if (optimum)
    twins.optimum = 2 * *optimum;
  return twins;
}

Squares randomSquares(std::uint64_t seed, Flavour flavour) {
  Squares model{randomProblem(seed, flavour)};
  Problem &linear = model.linear;
  Random random(~seed);
  for (int count = random.between(1, 4); count > 0; --count)
    model.factor.push_back(randomForm(random, linear));

  const Solution planted = solveCertified(chooseSolver("clp", {}), linear, {}).solution;
  if (planted.status != Status::Optimal)
    return model;
  // With c - Qx for c, the gradient at x is that of the LP, so its multipliers still hold. Some
  // models keep their costs, and so the ties among them.
  if (random.percent(30))
    return model;
  const std::vector<double> &x = planted.columns.value;
  for (const std::vector<double> &form : model.factor) {
    const double value = std::inner_product(form.begin(), form.end(), x.begin(), 0.0);
    for (const Index j : linear.columns())
      linear.cost[j] =
          tolerance::cancellingSum(linear.cost[j], -sign(linear.sense) * value * form[j]);
  }
  model.optimum = model.asQuadratic().objectiveAt(x);
  return model;
}

} // namespace conepass::detail
