#include "conepass/ir/transforms/matrix_folding.hpp"

#include "conepass/ir/working/editor.hpp"

namespace conepass::detail {
namespace {

using FoldedPart = FoldMatrices::Part;

/// Calls `visit(leader, followers)`, also for the leader `none`.
void forEachLeader(const FoldedPart &part, auto visit) {
  for (auto first = part.followers.begin(); first != part.followers.end();) {
    const auto last = std::find_if(first, part.followers.end(),
                                   [&](auto follower) { return follower.leader != first->leader; });
    visit(first->leader, std::span(first, last));
    first = last;
  }
}

/// Calls `visit(matrix, members, classes)`.
void forEachMatrix(const FoldedPart &part, auto visit) {
  std::span<const ConeMember> members = part.members;
  std::span<const Index> classes = part.classes;
  for (const FoldMatrices::Matrix &matrix : part.matrices) {
    visit(matrix, members.first(matrix.numMembers), classes.first(packedSize(matrix.order)));
    members = members.subspan(matrix.numMembers);
    classes = classes.subspan(packedSize(matrix.order));
  }
}

/// A record may come from a damaged file.
void verifyRecord(const FoldedPart &part, const Postsolve &solution) {
  const auto require = [](bool holds) {
    if (!holds)
      throw Error("a record of the undo log does not fit its matrices");
  };
  const auto isBelow = [](Index k, std::size_t end) { return std::cmp_less(k, end) && k >= 0; };
  std::size_t numMembers = 0;
  std::size_t numEntries = 0;
  for (const FoldMatrices::Matrix &matrix : part.matrices) {
    solution.checkOrder(matrix.order);
    require(matrix.numMembers >= 0);
    numMembers += matrix.numMembers;
    numEntries += packedSize(matrix.order);
  }
  for (const BlockMap::Block &block : part.map.blocks)
    solution.checkOrder(block.order);
  require(numMembers == part.members.size() && numEntries == part.classes.size() &&
          part.entryIds.size() == part.map.numEntries());
  for (const Index k : part.classes)
    require(isBelow(k, part.map.sizes.size()));
  for (const BlockMap::Term &term : part.map.terms)
    require(isBelow(term.source, part.map.sizes.size()) &&
            isBelow(term.entry, part.entryIds.size()));
  forEachMatrix(part, [&](const auto &matrix, auto members, auto /*classes*/) {
    for (const ConeMember &member : members)
      require(isBelow(member.i, matrix.order) && isBelow(member.j, matrix.order));
  });
}

template <RowOrCol Id>
void replaceMatrices(const FoldedPart &part, Editor &editor) {
  constexpr bool onRows = std::same_as<Id, Row>;
  for (const FoldMatrices::Follower &follower : part.followers)
    editor.remove(Id{follower.id});
  for (const ConeMember &member : part.members) {
    editor.release(Id{member.index}, Interval::whole());
    editor.remove(Id{member.index});
  }
  for (const FoldMatrices::Matrix &matrix : part.matrices)
    editor.setCone(matrix.cone, {});

  auto id = part.entryIds.begin();
  for (const BlockMap::Block &block : part.map.blocks) {
    ConeBlock cone{ConeKind::Semidefinite, block.order};
    for (Index i = 0; i < block.order; ++i)
      for (Index j = 0; j <= i; ++j)
        if (*id++ != FoldMatrices::none)
          cone.members.push_back(
              {onRows ? indexOf(editor.addConeRow()) : indexOf(editor.addConeColumn()), i, j});
    editor.addCone(std::move(cone), onRows);
  }
}

/// Of a column's value and multiplier, the fold chooses the value from a subspace, and the
/// multiplier is a sum that follows from the choice for the rows. For a row it is the reverse.
template <RowOrCol Id>
struct Roles {
  static constexpr bool isRow = std::same_as<Id, Row>;
  static constexpr auto chosen = isRow ? &Postsolve::Variable::dual : &Postsolve::Variable::value;
  static constexpr auto summed = isRow ? &Postsolve::Variable::value : &Postsolve::Variable::dual;

  /// A multiplier is the entry of its matrix times the weight of that entry.
  static double chosenScale(double weight) { return isRow ? weight : 1; }
  static double summedScale(double weight) { return isRow ? 1 : weight; }
};

template <RowOrCol Id>
void unfoldFollowers(const FoldedPart &part, Postsolve &solution) {
  using R = Roles<Id>;
  forEachLeader(part, [&](Index leader, auto followers) {
    Postsolve::Variable common;
    if (leader != FoldMatrices::none) {
      solution[Id{leader}].*R::summed /= static_cast<double>(followers.size() + 1);
      common = solution[Id{leader}];
    }
    for (const FoldMatrices::Follower &follower : followers) {
      solution[Id{follower.id}].*R::chosen = common.*R::chosen * follower.factor;
      solution[Id{follower.id}].*R::summed = common.*R::summed / follower.factor;
    }
  });
}

template <RowOrCol Id>
void unfoldMatrices(const FoldedPart &part, Postsolve &solution) {
  using R = Roles<Id>;
  std::vector<double> chosen;
  for (std::int64_t id = indexOf(part.firstBlock); const BlockMap::Block &block : part.map.blocks) {
    const std::vector<double> &packed = solution.matrix(static_cast<Cone>(id++), block.order);
    chosen.insert(chosen.end(), packed.begin(), packed.end());
  }
  std::vector<double> summed(chosen.size());
  const std::vector<double> weights = part.map.weights();
  for (std::size_t entry = 0; entry < chosen.size(); ++entry)
    if (const Index id = part.entryIds[entry]; id != FoldMatrices::none) {
      chosen[entry] = solution[Id{id}].*R::chosen / R::chosenScale(weights[entry]);
      summed[entry] = solution[Id{id}].*R::summed / R::summedScale(weights[entry]);
    }

  chosen = part.map.average(chosen);
  summed = part.map.restore(summed);
  forEachMatrix(part, [&](const auto &matrix, auto members, auto classes) {
    std::ranges::transform(classes, solution.matrix(matrix.cone, matrix.order).begin(),
                           [&](Index k) { return chosen[k]; });
    for (const auto [id, i, j] : members) {
      const Index k = classes[packedIndex(i, j)];
      solution[Id{id}].*R::chosen = chosen[k] * R::chosenScale(i == j ? 1 : 2);
      solution[Id{id}].*R::summed = summed[k] * R::summedScale(i == j ? 1 : 2);
    }
  });
}

template <RowOrCol Id>
void crushPart(const FoldedPart &part, Postsolve &start) {
  using R = Roles<Id>;
  verifyRecord(part, start);
  forEachLeader(part, [&](Index leader, auto followers) {
    if (leader == FoldMatrices::none)
      return;
    double &mean = start[Id{leader}].*R::chosen;
    for (const FoldMatrices::Follower &follower : followers)
      mean += start[Id{follower.id}].*R::chosen / follower.factor;
    mean /= static_cast<double>(followers.size() + 1);
  });

  std::vector<double> means(part.map.sizes.size());
  forEachMatrix(part, [&](const auto & /*matrix*/, auto members, auto classes) {
    for (const auto [id, i, j] : members) {
      const Index k = classes[packedIndex(i, j)];
      means[k] += start[Id{id}].*R::chosen * R::summedScale(i == j ? 1 : 2) / part.map.sizes[k];
    }
  });
  const std::vector<double> blocks = part.map.timesMultiplicities(part.map.compress(means));
  const std::vector<double> weights = part.map.weights();
  for (std::size_t entry = 0; entry < blocks.size(); ++entry)
    if (const Index id = part.entryIds[entry]; id != FoldMatrices::none)
      start[Id{id}].*R::chosen = blocks[entry] * R::chosenScale(weights[entry]);
}

} // namespace

// With x = C x' and y = R y', the new problem has the matrix R'AC, the costs C'c and the sides R'b.
// On a matrix, C or R is BlockMap::average. The reduced costs and the rows' values then lie in the
// algebra too, and the new problem holds their blocks, from which BlockMap::restore recovers them.

void FoldMatrices::apply(Editor &editor) const {
  replaceMatrices<Col>(columns, editor);
  replaceMatrices<Row>(rows, editor);
  forEachLeader(rows, [&](Index leader, auto followers) {
    if (leader == none)
      return;
    const Row row{leader};
    const auto count = static_cast<double>(followers.size() + 1);
    for (const Side side : bothSides)
      editor.setSide(row, side, count * editor.problem().bounds(row)[side],
                     count * editor.problem().roundoff(row, side));
  });
  for (const auto [row, col, value] : data->coefficients)
    editor.setCoefficient(row, col, value);
  for (const auto [col, cost] : data->costs)
    editor.setCost(col, cost);
  for (const auto [row, constant] : data->coneConstants)
    editor.subtractFromSides(row, Interval::point(-constant));
}

void FoldMatrices::undo(Postsolve &solution) const {
  verifyRecord(columns, solution);
  verifyRecord(rows, solution);
  unfoldFollowers<Col>(columns, solution);
  unfoldFollowers<Row>(rows, solution);
  unfoldMatrices<Col>(columns, solution);
  unfoldMatrices<Row>(rows, solution);
  solution.loseBasis();
}

void FoldMatrices::crush(Postsolve &start) const {
  crushPart<Col>(columns, start);
  crushPart<Row>(rows, start);
}

} // namespace conepass::detail
