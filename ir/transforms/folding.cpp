#include "conepass/ir/transforms/folding.hpp"

#include "conepass/ir/support/sparse_sum.hpp"
#include "conepass/ir/working/editor.hpp"

namespace conepass::detail {
namespace {

template <RowOrCol Id>
void forEachClass(std::span<const Fold::Follower<Id>> followers, auto visit) {
  for (auto first = followers.begin(); first != followers.end();) {
    const auto last = std::find_if(first, followers.end(),
                                   [&](auto follower) { return follower.leader != first->leader; });
    visit(first->leader, std::span(first, last));
    first = last;
  }
}

template <RowOrCol Id>
void spread(std::span<const Fold::Follower<Id>> all, Postsolve &solution) {
  forEachClass(all, [&](Id leader, auto followers) {
    solution[leader].dual /= static_cast<double>(followers.size() + 1);
    for (const auto &follower : followers)
      solution[follower.id] = solution[leader];
  });
}

/// An entry of the new Q is the sum of the old one over a pair of classes.
void foldQuadraticTerms(Editor &editor, std::span<const Fold::Follower<Col>> followers) {
  const WorkingProblem &problem = editor.problem();
  IdArray<Col, Col> leaders(problem.numColumnIds(), {});
  for (const Col col : problem.columns())
    leaders[col] = col;
  for (const auto [col, leader] : followers)
    leaders[col] = leader;

  SparseSum<std::pair<Col, Col>> sum;
  for (const Col col : problem.columns())
    for (const auto [other, value] : problem.quadraticTerms(col))
      if (leaders[col] <= leaders[other])
        sum.add({leaders[col], leaders[other]}, value);
  for (const Col col : problem.columns())
    editor.clearQuadraticTerms(col);
  for (const auto &term : sum.takeNonzeros(tolerance::cancellation))
    editor.insertQuadraticTerm(term.key.first, term.key.second, term.value);
}

template <RowOrCol Id>
void stretch(Entries<Id> weights, double power, Postsolve &solution) {
  for (const auto [id, weight] : weights) {
    solution[id].value *= std::pow(weight, power);
    solution[id].dual /= std::pow(weight, power);
  }
}

template <RowOrCol Id>
void releaseFromCones(Editor &editor, std::span<const Fold::Follower<Id>> followers) {
  for (const Fold::Follower<Id> &follower : followers)
    if (editor.problem().isPinned(follower.id))
      editor.release(follower.id, Interval::whole());
}

} // namespace

// Averaging a point over the classes keeps it feasible and does not raise a convex objective. At
// such a point the rows of a class agree, so one of them will do, and a class of columns is the sum
// of its members. In postsolve each member gets its leader's value, and an equal share of its
// multiplier. That point is no vertex.

void Fold::apply(Editor &editor) const {
  const WorkingProblem &problem = editor.problem();
  if (problem.hasQuadraticTerms())
    foldQuadraticTerms(editor, columns);
  for (const Follower<Row> &follower : rows)
    editor.remove(follower.id);

  SparseSum<Row> sum;
  forEachClass(columns, [&](Col leader, auto followers) {
    for (const auto [row, value] : problem.entries(leader))
      sum.add(row, value);
    for (const Follower<Col> &follower : followers) {
      for (const auto [row, value] : problem.entries(follower.id))
        sum.add(row, value);
      editor.remove(follower.id);
    }
    for (const auto &term : sum.take())
      editor.setCoefficient(term.key, leader,
                            term.cancels(tolerance::cancellation) ? 0 : term.value);
    editor.setCost(leader, problem.cost(leader) * static_cast<double>(followers.size() + 1));
  });
}

void Fold::undo(Postsolve &solution) const {
  spread(rows, solution);
  spread(columns, solution);
  solution.loseBasis();
}

void Fold::crush(Postsolve &start) const {
  for (const auto [row, leader] : rows)
    start[leader].dual += start[row].dual;
  forEachClass(columns, [&](Col leader, auto followers) {
    for (const Follower<Col> &follower : followers)
      start[leader].value += start[follower.id].value;
    start[leader].value /= static_cast<double>(followers.size() + 1);
  });
}

// A cone is convex, and the same for any order of its tail, so the average of a point stays in it.
// Equal shares of a multiplier have the norm that the weighted member had.

void FoldCones::apply(Editor &editor) const {
  const WorkingProblem &problem = editor.problem();
  for (const auto &[cone, block] : blocks)
    editor.setCone(cone, block);
  releaseFromCones(editor, linear.rows);
  releaseFromCones(editor, linear.columns);
  linear.apply(editor);

  for (const auto [row, weight] : rowWeights) {
    const std::vector entries(problem.entries(row).begin(), problem.entries(row).end());
    for (const auto [col, value] : entries)
      editor.setCoefficient(row, col, value * weight);
    editor.subtractFromSides(row, Interval::point((1 - weight) * problem.coneConstant(row)));
  }
  for (const auto [col, weight] : columnWeights) {
    const std::vector entries(problem.entries(col).begin(), problem.entries(col).end());
    for (const auto [row, value] : entries)
      editor.setCoefficient(row, col, value / weight);
    editor.setCost(col, problem.cost(col) / weight);
  }
}

void FoldCones::undo(Postsolve &solution) const {
  stretch(rowWeights, -1, solution);
  stretch(columnWeights, -1, solution);
  linear.undo(solution);
}

void FoldCones::crush(Postsolve &start) const {
  linear.crush(start);
  stretch(rowWeights, 1, start);
  stretch(columnWeights, 1, start);
}

} // namespace conepass::detail
